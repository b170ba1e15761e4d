// Where the switch does other than the source's step of the same name.
#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/lang/bmv2/programs.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"

namespace leapcert::testing {
namespace {

const Flags kErrors = {"--claim", "errors"};

std::string a_in_bits() { return binary(field("a", "v"), "<<", hexstr("0x3")); }

std::string is_negative(const std::string& number) {
  return unary("b2d", binary(number, "<", hexstr("0x0")));
}

std::string copy_union(const std::string& target, const std::string& source) {
  return primitive("assign_union", {named("header_union", target), named("header_union", source)});
}

std::string with_signed_bytes(const std::string& json) {
  return replaced(json, "['v', 8]", "['v', 8, true]");
}

}  // namespace

TEST_CASE("extract_VL needs room for the length that the header had before") {
  const std::vector twice = {extract("a"), extract_variable("v", a_in_bits()), extract("a"),
                             extract_variable("v", a_in_bits())};
  CHECK(run_operations(twice, "0107aa0107bb").end == "PacketTooShort");
  CHECK(run_operations(twice, "0107aa0107bb").offset == 32);
  CHECK(run_operations(twice, "0107aa0107bbcc").fields.at("hdr.v.data") == "0xbb");
  CHECK(run_operations(twice, "0107aa0107bbcc").offset == 48);
  CHECK(run_operations(twice, "0207aaaa0107bbcc").end == "PacketTooShort");
  CHECK(run_operations(twice, "0207aaaa0107bbccdd").end == "HeaderTooShort");
  CHECK(run_operations(twice, "00070207bbbb").end == "accept");
  const std::string once = "pkt.extract(h.a); pkt.extract(h.v, (bit<32>)h.a.v << 3);";
  CHECK_FALSE(proves(p4_doing(once + once), doing(twice)));
  CHECK(proves(p4_doing(once), doing({twice[0], twice[1]})));
}

TEST_CASE("a write to a fixed field gives a header no earlier length") {
  const std::string json =
      doing({extract("a"), set(field("v", "tag"), hexstr("0x1")),
             set(meta("wide"), field("a", "v")), extract_variable("v", meta("wide"))});
  CHECK(proves(p4_doing("pkt.extract(h.a); h.v.tag = 1; m.wide = (bit<32>)h.a.v;"
                        "pkt.extract(h.v, m.wide);"),
               json, kErrors));
}

TEST_CASE("a length outlasts its header's validity, and comes with a copy, a pop or a loop") {
  const std::string two = hexstr("0x10");
  const std::string fill = extract_variable("v", two);
  const std::string remove = primitive("remove_header", {header("v")});
  const std::string plenty = "07aaaa07bbbbcccccc";
  CHECK(run_operations({fill, remove, fill}, plenty).end == "HeaderTooShort");
  CHECK(run_operations({fill, remove, primitive("add_header", {header("v")})}, plenty)
            .fields.at("hdr.v.data") == "0x0000");
  for (const std::string& copy : {primitive("assign_header", {header("w"), header("v")}),
                                  set(field("w", "data"), field("v", "data"))}) {
    CHECK(run_operations({fill, copy, extract_variable("w", two)}, plenty).end == "HeaderTooShort");
  }
  CHECK(run_json(program({state("start", {fill}, {}, {otherwise("start")})}), plenty).end ==
        "HeaderTooShort");
  const auto in_stack = [&](const std::string& between) {
    const std::string next = operation("extract_VL", {named("stack", "vs"), wrapped(two)});
    return replaced(doing({next, between, next}), "'header_stacks': [",
                    "'header_stacks': [{'name': 'vs', 'id': 2, 'header_type': 'var_t', "
                    "'header_ids': [5, 6]},");
  };
  CHECK(run_json(in_stack(primitive("pop", {stack("vs"), hexstr("0x0")})), plenty).end == "accept");
  CHECK(run_json(in_stack(primitive("pop", {stack("vs"), hexstr("0x2")})), plenty).end ==
        "HeaderTooShort");
}

TEST_CASE("a length that is huge or negative fails as it does in the switch") {
  const auto with_length = [](const std::string& bits) {
    return run_operations({extract_variable("v", hexstr(bits))}, "07").end;
  };
  CHECK(with_length("0x7ffffff8") == "PacketTooShort");
  CHECK(with_length("0x80000000") == "ParserInvalidArgument");
  CHECK(with_length("0x100000000") == "ParserInvalidArgument");
  CHECK(with_length("-0x3") == "ParserInvalidArgument");
  CHECK(with_length("-0x8") == kAbort);
  CHECK(with_length("-0x10") == "PacketTooShort");
  CHECK(run_operations({operation("advance", {hexstr("0x100000000")})}, "").end ==
        "PacketTooShort");
  CHECK(run_operations({operation("advance", {hexstr("0x100000001")})}, "").end ==
        "ParserInvalidArgument");
}

TEST_CASE("headers are equal if their variable fields are as numbers") {
  const std::vector operations = {
      extract_variable("v", hexstr("0x8")), extract_variable("w", hexstr("0x10")),
      set(meta("x"), unary("b2d", binary(header("v"), "==", header("w"))))};
  CHECK(run_operations(operations, "07aa0700aa").fields.at("meta.x") == "0x01");
  CHECK(run_operations(operations, "07aa07aa00").fields.at("meta.x") == "0x00");
}

TEST_CASE("a union that comes round in a stack stays valid") {
  const std::string next = operation("extract", {"{'type': 'union_stack', 'value': ['us', 'x']}"});
  for (const std::string op : {"push", "pop"}) {
    const std::string json =
        doing({next, primitive(op, {named("header_union_stack", "us"), hexstr("0x1")})});
    CHECK(run_json(json, "07").fields.at("hdr.us[0].x.v") == "0x07");
    CHECK_FALSE(proves(p4_doing("pkt.extract(h.us.next.x); h.us." + op + "_front(1);"), json));
  }
}

TEST_CASE("a pop may go past the size of its stack") {
  CHECK(proves(p4_doing("pkt.extract(h.s.next); h.s.pop_front(5);"),
               doing({extract_next("s"), primitive("pop", {stack("s"), hexstr("0x5")})})));
}

TEST_CASE("a union is copied with zero for each field that no operand names") {
  const std::string p4 = p4_doing("pkt.extract(h.u.x); h.us[0] = h.u;");
  const std::string json = doing({extract("u.x"), copy_union("us[0]", "u")});
  CHECK(run_json(json, "07").fields.at("hdr.us[0].x.v") == "0x00");
  CHECK_FALSE(proves(p4, json));
  CHECK(contains(compare(p4, json).warnings.at(0), "copies zero from each field of 'u.x'"));
  CHECK(proves(p4, with_action(json, operation("assign", {meta("x"), field("u.x", "v")}))));
  CHECK(proves(p4, with_action(json, operation("remove_header", {header("u.x")}))));
  CHECK(proves(p4, replaced(json, "'deparsers'", "'force_arith': [['u.x', 'v']], 'deparsers'")));
  const std::string as_key =
      program({state("start", {extract("u.x"), copy_union("us[0]", "u")}, {field("u.x", "v")})});
  CHECK_FALSE(proves(p4, as_key));
  const std::string back =
      doing({extract("u.x"), copy_union("us[0]", "u"), copy_union("u", "us[0]")});
  CHECK(contains(input_error_of([&] { run_json(back, ""); }), "what was last copied into it"));
}

TEST_CASE("a signed field keeps a number that fits its bits without a sign") {
  const auto sign_after = [](const std::string& source) {
    return run_operations(
               {set(meta("signed"), source), set(meta("x"), is_negative(meta("signed")))}, "ff80")
        .fields.at("meta.x");
  };
  CHECK(sign_after(hexstr("0x80")) == "0x00");
  CHECK(sign_after(hexstr("0xff")) == "0x00");
  CHECK(sign_after(hexstr("0x180")) == "0x01");
  CHECK(sign_after(hexstr("-0x80")) == "0x01");
  CHECK(sign_after(lookahead(0, 8)) == "0x01");
  CHECK(sign_after(lookahead(1, 9)) == "0x01");
  CHECK(run_operations({set(meta("signed"), lookahead(0, 9)), set(meta("wide"), meta("signed"))},
                       "7f80")
            .fields.at("meta.wide") == "0x000000ff");

  const std::string p4 = p4_doing("pkt.extract(h.a); m.signed = (int<8>)h.a.v;");
  const std::string lost = doing({extract("a"), set(meta("signed"), field("a", "v"))});
  const std::string kept = doing(
      {extract("a"), set(meta("signed"), binary(field("a", "v"), "two_comp_mod", hexstr("0x8")))});
  const std::string later = operation("assign", {meta("wide"), meta("signed")});
  CHECK(proves(p4, lost));
  CHECK_FALSE(proves(p4, with_action(lost, later)));
  CHECK(proves(p4, with_action(kept, later)));
}

TEST_CASE("such a number moves with its header, and goes with an extraction") {
  const auto sign_of = [](const std::string& name, const std::string& operation) {
    return run_json(
               with_signed_bytes(doing({extract_next("s"), set(field("s[0]", "v"), hexstr("0x80")),
                                        operation, set(meta("x"), is_negative(field(name, "v")))})),
               "8080")
        .fields.at("meta.x");
  };
  CHECK(sign_of("a", set(field("a", "v"), field("s[0]", "v"))) == "0x00");
  CHECK(sign_of("a", primitive("assign_header", {header("a"), header("s[0]")})) == "0x00");
  CHECK(sign_of("s[1]", primitive("push", {stack("s"), hexstr("0x1")})) == "0x00");
  CHECK(sign_of("s[0]", primitive("remove_header", {header("s[0]")})) == "0x00");
  CHECK(sign_of("s[0]", extract("s[0]")) == "0x01");
}

TEST_CASE("a write to $valid$ changes that field, and not the header's validity") {
  const auto make = [](const std::string& name, const std::string& bit) {
    return set(field(name, "$valid$"), hexstr(bit));
  };
  const std::string read = set(meta("x"), field("a", "$valid$"));
  const Outcome made = run_operations({make("a", "0x1"), read}, "");
  CHECK(made.fields.at("hdr.a") == "invalid");
  CHECK(made.fields.at("meta.x") == "0x01");
  const Outcome cleared = run_operations({extract("a"), make("a", "0x0"), read}, "07");
  CHECK(cleared.fields.at("hdr.a") == "valid");
  CHECK(cleared.fields.at("meta.x") == "0x00");
  const std::string remove = primitive("remove_header", {header("a")});
  CHECK(run_operations({make("a", "0x1"), remove, read}, "").fields.at("meta.x") == "0x01");
  CHECK(run_operations({make("a", "0x1"), extract("a"), read}, "07").fields.at("meta.x") == "0x01");

  CHECK_FALSE(proves(p4_doing("h.a.setValid();"), doing({make("a", "0x1")})));
  CHECK_FALSE(proves(p4_doing(""), doing({make("a", "0x1")})));
  CHECK(proves(p4_doing("h.a.setValid(); pkt.extract(h.a);"),
               doing({make("a", "0x1"), extract("a")})));
  CHECK(proves(p4_doing("byte_t t; t.setValid(); t.v = 3; m.x = t.v;"),
               doing({make("local_0", "0x1"), set(field("local_0", "v"), hexstr("0x3")),
                      set(meta("x"), field("local_0", "v"))})));
}

TEST_CASE("a false assert or assume aborts the switch, on either side") {
  const std::string is_set = unary("d2b", field("a", "v"));
  for (const std::string name : {"assert", "assume"}) {
    const std::string p4 = p4_doing("pkt.extract(h.a); " + name + "(h.a.v != 0);");
    const std::string json = doing({extract("a"), primitive(name, {unary("b2d", is_set)})});
    CHECK(run_json(json, "00").end == kAbort);
    CHECK(run_json(json, "01").end == "accept");
    CHECK(proves(p4, json, kErrors));
    CHECK_FALSE(proves(p4, doing({extract("a")})));
    CHECK_FALSE(proves(p4_doing("pkt.extract(h.a);"), json));
    CHECK_FALSE(
        proves(p4_doing("pkt.extract(h.a); verify(h.a.v != 0, error.Odd);"), json, kErrors));
  }
}

TEST_CASE("the last element of an empty stack aborts the switch, where the source fails") {
  const std::string json =
      doing({primitive("assign", {meta("x"), "{'type': 'stack_field', 'value': ['s', 'v']}"})});
  CHECK(proves(p4_doing("m.x = h.s.last.v;"), json));
  CHECK_FALSE(proves(p4_doing("m.x = h.s.last.v;"), json, kErrors));
}

TEST_CASE("to fail with NoError is to accept, and the switch numbers the errors that it adds") {
  const auto failing_with = [](const std::string& error) {
    return doing(
        {extract("a"), operation("verify", {unary("d2b", hexstr("0x0")), error}), extract("b")});
  };
  CHECK(run_json(failing_with(field("a", "v")), "0102").end == "accept");
  CHECK(run_json(failing_with(field("a", "v")), "0102").offset == 8);
  CHECK(run_json(failing_with(field("a", "v")), "0902").end == "StackOutOfBounds");
  CHECK(run_json(failing_with(field("a", "v")), "6302").end == kAbort);
  CHECK_FALSE(proves(p4_doing("verify(false, error.Odd);"), failing_with(hexstr("0x1"))));
}

TEST_CASE("log_msg aborts the switch if its format does not fit its values") {
  const auto logging = [](const std::string& format) {
    const std::string values = "{'type': 'parameters_vector', 'value': [" + meta("x") + "]}";
    return run_operations({primitive("log_msg", {named("string", format), values})}, "").end;
  };
  CHECK(logging("x is {}") == "accept");
  for (const char* format : {"x", "x is {", "x is {} or {}", "{} is x"}) {
    CHECK(logging(format) == kAbort);
  }
}

TEST_CASE("a lookahead that the switch does not check is refused where that may matter") {
  const auto p4 = [](const std::string& then) {
    return source(
        "state start { transition select(pkt.lookahead<bit<16>>()) { 0: one; default: two; } }"
        "state one { pkt.extract(h.p); transition accept; }"
        "state two { " +
        then + " transition accept; }");
  };
  const auto json = [](const std::vector<std::string>& then) {
    return program({state("start", {}, {lookahead(0, 16)}, {on("0x0000", "one"), otherwise("two")}),
                    state("one", {extract("p")}), state("two", then)});
  };
  const auto refusal = [&](const std::string& then, const std::string& compiled,
                           const Flags& flags) {
    return input_error_of([&] { compare(p4(then), compiled, flags); });
  };
  CHECK(proves(p4("pkt.extract(h.p);"), json({extract("p")}), kErrors));
  const std::string both = "pkt.extract(h.a); pkt.extract(h.b);";
  CHECK(proves(p4(both), json({extract("a"), extract("b")})));
  CHECK(contains(refusal(both, json({extract("a"), extract("b")}), kErrors), "so how it fails"));
  CHECK(contains(refusal("pkt.extract(h.a);", json({extract("a")}), {}), "so whether it accepts"));
  CHECK(proves(p4("pkt.extract(h.a);"), json({extract("a")}), {"--claim", "inclusion"}));
  CHECK(
      contains(refusal("", doing({set(meta("x"), lookahead(8, 8))}), {}), "so whether it accepts"));
}

TEST_CASE("run shows no parser error on a packet that is accepted") {
  const ScratchDir scratch;
  for (const auto& [file, name] :
       {std::pair(scratch.write("a.json", doing({})), "standard_metadata.parser_error"),
        std::pair(scratch.write("a.p4", p4_doing("")), "sm.parser_error")}) {
    const Finished run = run_program({"leapcert", "run", file, "--hex", "00", "--json"});
    CHECK(nlohmann::json::parse(run.out)["fields"][name] == "NoError");
  }
}

}  // namespace leapcert::testing
