// JSON against its source, and against other JSON.
#include "tests/tools/support/proving.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "tests/lang/bmv2/programs.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {

TEST_CASE("headers and metadata pair up across the back end's renaming") {
  const std::string p4 = p4_doing(
      "pkt.extract(h.s.next); pkt.extract(h.u.y); m.inner.port = h.s[0].v + m.x;"
      "m.wide = (bit<32>)sm.ingress_port;");
  const std::string json =
      doing({extract_next("s"), extract("u.y"),
             set(meta("_inner_port3"), binary(field("s[0]", "v"), "+", meta("x"))),
             set(meta("wide"), field("standard_metadata", "ingress_port"))});
  CHECK(proves(p4, json));
  CHECK(compare(p4, json).claim == ClaimKind::outputs);
  CHECK(compare(p4, json).unit == 8);
  for (const char* mode : {"arbitrary", "initial", "zero"}) {
    CHECK(proves(p4, json, {"--claim", "errors", "--undefined", mode}));
  }
  CHECK_FALSE(proves(p4, replaced(json, "'+'", "'-'")));
  CHECK_FALSE(proves(p4, replaced(json, "'value': 's'", "'value': 't'")));
}

TEST_CASE("storage that the source lacks may be written only if nothing reads it later") {
  const std::string p4 = p4_doing("pkt.advance(8);");
  const std::string json = doing({extract("local_0"), set(field("scalars", "tmp"), hexstr("0x1"))});
  CHECK(proves(p4, json));
  CHECK(contains(compare(p4, json).assumptions.at(0), "'local_0' is a local"));
  CHECK_FALSE(proves(p4, replaced(json, "'order': ['a']", "'order': ['local_0']")));
  CHECK_FALSE(proves(p4, replaced(json, "'deparsers'",
                                  "'actions': [" + field("scalars", "tmp") + "], 'deparsers'")));
  CHECK_FALSE(proves(p4, doing({extract("b")})));
  CHECK_FALSE(
      proves(p4_doing(""), doing({set(field("standard_metadata", "drop"), hexstr("0x1"))})));
}

TEST_CASE("a header under another name differs until it is mapped") {
  const std::string json =
      replaced(doing({extract("renamed")}), "'name': 'b'", "'name': 'renamed'");
  CHECK_FALSE(proves(p4_doing("pkt.extract(h.b);"), json));
  CHECK(proves(p4_doing("pkt.extract(h.b);"), json, {"--map", "h.b=h.renamed"}));
}

TEST_CASE("errors and enums are compared by name") {
  const std::string p4 =
      p4_doing("m.kind = kind_t.Large; m.why = error.Odd; sm.parser_error = m.why;");
  const auto json = [](const std::string& kind, const std::string& why) {
    return doing({set(meta("kind"), hexstr(kind)), set(meta("why"), hexstr(why)),
                  set(field("standard_metadata", "parser_error"), meta("why"))});
  };
  CHECK(proves(p4, json("0x1", "0x7")));
  CHECK_FALSE(proves(p4, json("0x0", "0x7")));
  CHECK_FALSE(proves(p4, json("0x10001", "0x7")));
  for (const char* wrong : {"0x0", "0x1", "0x2", "0x3", "0x4", "0x5", "0x6", "0x8", "0x9", "0xa"}) {
    CHECK_FALSE(proves(p4, json("0x1", wrong), {"--claim", "outputs"}));
  }
  const std::string is_small = binary(meta("kind"), "==", hexstr("0x0"));
  const std::string checks = p4_doing("verify(m.kind == kind_t.Small, error.Even);");
  CHECK(proves(checks, doing({operation("verify", {is_small, hexstr("0x8")})}),
               {"--claim", "errors"}));
  CHECK(proves(checks, doing({operation("verify", {is_small, hexstr("0x7")})})));
  CHECK_FALSE(proves(checks, doing({operation("verify", {is_small, hexstr("0x7")})}),
                     {"--claim", "errors"}));
}

TEST_CASE("a number in the JSON is no code of an error or an enum") {
  const std::string p4 = p4_doing("m.kind = kind_t.Small;");
  for (const char* number : {"0x0", "0x1"}) {
    const std::string json = doing({set(meta("kind"), hexstr(number))});
    CHECK_FALSE(proves(p4, replaced(json, "kind', 32", "kind', 16")));
  }
  const std::string numbered =
      replaced(p4, "enum kind_t { Small, Large }", "enum bit<16> kind_t { Small = 1, Large = 0 }");
  CHECK_FALSE(proves(numbered, doing({set(meta("kind"), hexstr("0x0"))})));
}

TEST_CASE("between two JSON files, a local of either side is named") {
  const std::string with = doing({extract("local_0")});
  const std::string without =
      replaced(doing({operation("shift", {"1"})}), "'name': 'local_0'", "'name': 'other'");
  for (const ParserResult& result :
       {prove_texts(".json", with, without), prove_texts(".json", without, with)}) {
    CHECK(result.verdict == Verdict::proved);
    CHECK(contains(result.assumptions.at(0), "'local_0' is a local"));
  }
}

TEST_CASE("scalars that are used as a whole are no locals") {
  const std::string json = doing({set(field("scalars", "tmp"), hexstr("0x1"))});
  CHECK(proves(p4_doing(""), json));
  CHECK_FALSE(proves(p4_doing(""), replaced(json, "'order': ['a']", "'order': ['scalars']")));
}

TEST_CASE("metadata that is emitted is valid whatever the parser does") {
  const std::string json = replaced(doing({}), "2, 'header_type': 'byte_t', 'metadata': false",
                                    "2, 'header_type': 'byte_t', 'metadata': true");
  CHECK_FALSE(proves(p4_doing(""), json));
  CHECK(proves(p4_doing(""), replaced(json, "'order': ['a']", "'order': []")));
}

TEST_CASE("metadata that is declared a header cannot hide a write") {
  const auto refusal = [](const std::string& type, const std::string& target) {
    const std::string json =
        replaced(doing({set(target, hexstr("0x1"))}), "'" + type + "', 'metadata': true",
                 "'" + type + "', 'metadata': false");
    return input_error_of([&] { compare(p4_doing(""), json); });
  };
  CHECK(contains(refusal("standard_metadata", field("standard_metadata", "drop")), "a header"));
  CHECK(contains(refusal("scalars_0", meta("x")), "a header"));
}

TEST_CASE("one header does not pair with parts of two parameters") {
  const std::string p4 =
      replaced(replaced(p4_doing("m.b.more = 1; h.b.setValid(); h.b.v = 0;"), "struct meta_t {",
                        "struct b_t { bit<8> more; } struct meta_t {"),
               "error why;", "error why; b_t b;");
  const std::string json = replaced(
      replaced(
          doing({primitive("add_header", {header("b")}), set(field("b", "more"), hexstr("0x1"))}),
          "3, 'header_type': 'byte_t'", "3, 'header_type': 'two_t'"),
      "'header_types': [",
      "'header_types': [{'id': 5, 'name': 'two_t', 'fields': [['v', 8], ['more', 8]]},");
  CHECK_FALSE(proves(p4, json));
}

TEST_CASE("an error number that is not listed draws a warning, and is no error of the source") {
  const std::string p4 = p4_doing("verify(m.x != 0, error.Odd);");
  const std::string json = doing({operation("verify", {unary("d2b", meta("x")), hexstr("10")})});
  CHECK(proves(p4, json));
  CHECK(contains(compare(p4, json).warnings.at(0), "error number 16"));
  CHECK_FALSE(proves(p4, json, {"--claim", "errors"}));
}

TEST_CASE("a state with no matching transition accepts where the source fails") {
  const std::string p4 =
      source("state start { pkt.extract(h.a); transition select(h.a.v) { 0: accept; } }");
  const std::string json =
      program({state("start", {extract("a")}, {field("a", "v")}, {on("0x00", "")})});
  CHECK(proves(p4, json, {"--claim", "inclusion"}));
  const Explanation example = compare(p4, json).counterexample.value();
  CHECK(example.traces.left.error == "NoMatch");
  CHECK(example.traces.right.accepted);
  CHECK(example.traces.right.steps.back().state == "start");
  CHECK(example.traces.right.steps.back().branch == "no transition matches");
}

TEST_CASE("a value set holds the same entries on both sides") {
  const std::string p4 = source(R"(value_set<bit<12>>(3) ports;
    state start { pkt.extract(h.p); transition select(h.p.low) { ports: more; default: accept; } }
    state more { pkt.extract(h.a); transition accept; })");
  const auto json = [](const std::string& mask) {
    return program(
        {state("start", {extract("p")}, {field("p", "low")}, {on_set("Parse.ports", "more", mask)}),
         state("more", {extract("a")})});
  };
  CHECK(proves(p4, json("")));
  CHECK(proves(p4, json("0x0fff")));
  CHECK_FALSE(proves(p4, json("0x0ffe")));
  CHECK(prove_texts(".json", json(""), json("0xffff")).verdict == Verdict::proved);
  CHECK(prove_texts(".json", json(""), json("0x0000")).verdict == Verdict::refuted);
  const std::string two_sets =
      replaced(json(""), "'parse_vsets': [",
               "'parse_vsets': [{'name': 'Other.ports', 'id': 1, 'compressed_bitwidth': 12},");
  CHECK(proves(p4, two_sets));
  CHECK_FALSE(proves(p4, replaced(two_sets, "'value': 'Parse.ports'", "'value': 'Other.ports'")));
  const std::string foreign =
      replaced(json(""), "'value': 'Parse.ports'", "'value': 'Other.ports'");
  CHECK_FALSE(proves(p4, replaced(foreign, "{'name': 'Parse.ports',",
                                  "{'name': 'Parse.more', 'id': 1}, {'name': 'Other.ports',")));
  const std::string in_parts =
      replaced(replaced(replaced(p4, "value_set<bit<12>>", "value_set<tuple<bit<4>, bit<8>>>"),
                        "select(h.p.low)", "select(h.p.low[11:8], h.p.low[7:0])"),
               "(3)", "(12)");
  CHECK(proves(in_parts, json("")));
  const std::string inexact =
      replaced(replaced(p4, "value_set<bit<12>>", "value_set<entry_t>"), "parser Parse",
               "struct entry_t { @match(ternary) bit<12> port; } parser Parse");
  CHECK(contains(input_error_of([&] { compare(inexact, json("")); }),
                 "holds exact values of 12 bits"));
}

TEST_CASE("filters and requirements take the source's names or the JSON's") {
  const std::string p4 = p4_doing("pkt.extract(h.a);");
  const std::string json = doing({extract("a")});
  CHECK(proves(p4, json, {"--left-filter", "h.a.v == 1", "--right-filter", "a.v == 0x01"}));
  CHECK_FALSE(proves(p4, json, {"--left-filter", "h.a.v == 1", "--right-filter", "h.a.v == 0x02"}));
  CHECK(proves(p4, json, {"--claim", "none", "--require", "left.h.a.v == right.a.v"}));
  CHECK_FALSE(proves(p4, json, {"--claim", "none", "--require", "left.m.x == right.h.a.v"}));
}

TEST_CASE("two compilers' JSON pairs up, though one flattens structs") {
  const std::string flat = doing({extract("a"), set(meta("_inner_port3"), field("a", "v"))});
  std::string nested = doing({extract("a"), set(field("inner", "port"), field("a", "v"))});
  nested = replaced(nested, "['meta_t._inner_port3', 8, false]", "['tmp_1', 8]");
  nested = replaced(nested, "'header_types': [",
                    "'header_types': [{'id': 5, 'name': 'inner_t', 'fields': [['port', 8]]},");
  nested = replaced(
      nested, "'headers': [",
      "'headers': [{'name': 'inner', 'id': 16, 'header_type': 'inner_t', 'metadata': true},");
  CHECK(prove_texts(".json", flat, nested).verdict == Verdict::proved);
  CHECK(prove_texts(".json", nested, flat).verdict == Verdict::proved);
  CHECK(prove_texts(".json", nested, doing({extract("a")})).verdict == Verdict::refuted);
  CHECK(proves(p4_doing("pkt.extract(h.a); m.inner.port = h.a.v;"), nested));
}

TEST_CASE("a header in the source's metadata may be a header or metadata in the JSON") {
  const std::string p4 =
      replaced(p4_doing("pkt.extract(m.local_0);"), "error why;", "error why; byte_t local_0;");
  const std::string as_header = doing({extract("local_0")});
  const std::string as_metadata =
      replaced(as_header, "15, 'header_type': 'byte_t', 'metadata': false",
               "15, 'header_type': 'byte_t', 'metadata': true");
  for (const std::string& json : {as_header, as_metadata}) {
    CHECK(proves(p4, json));
    CHECK(proves(p4, json, {"--claim", "errors", "--undefined", "arbitrary"}));
    CHECK_FALSE(proves(replaced(p4, "pkt.extract(m.local_0)", "pkt.advance(8)"), json));
  }
}

TEST_CASE("a PSA parser's input metadata pairs with that of its own stage") {
  const std::string p4 =
      replaced(replaced(p4_doing("m.wide = (bit<32>)sm.ingress_port;"),
                        "inout standard_metadata_t sm", "in standard_metadata_t sm"),
               "V1Switch", "// V1Switch");
  const auto reading = [](const std::string& instance) {
    std::string json = doing({set(meta("wide"), field(instance, "ingress_port"))});
    json = replaced(json, "'name': 'parser'", "'name': 'ingress_parser'");
    return replaced(json, "{'name': 'standard_metadata', 'id': 1,",
                    "{'name': 'psa_egress_parser_input_metadata', 'id': 16, "
                    "'header_type': 'standard_metadata', 'metadata': true}, "
                    "{'name': 'psa_ingress_parser_input_metadata', 'id': 1,");
  };
  CHECK(proves(p4, reading("psa_ingress_parser_input_metadata")));
  CHECK_FALSE(proves(p4, reading("psa_egress_parser_input_metadata")));
}

TEST_CASE("parsers pair by the stage that their names give them, not by their order") {
  const auto json = [](const std::string& first, const std::string& second) {
    return replaced(doing({extract("a")}), "'parsers': [{'name': 'parser',",
                    "'parsers': [{'name': '" + first + "', 'id': 1, 'init_state': 'start', " +
                        "'parse_states': [" + state("start", {}) + "]}, {'name': '" + second +
                        "',");
  };
  for (const char* entry : {"parser", "ingress_parser"}) {
    const char* other = entry[0] == 'p' ? "spare" : "egress_parser";
    CHECK(prove_texts(".json", json(entry, other), json(entry, other)).verdict == Verdict::proved);
    CHECK(prove_texts(".json", json(entry, other), json(other, entry)).verdict == Verdict::refuted);
  }
}

TEST_CASE("a proof says that two files number an enum or an error differently") {
  const auto says = [](const std::string& left, const std::string& right, const char* name) {
    const ParserResult result = prove_texts(".json", left, right);
    CHECK(result.verdict == Verdict::proved);
    return std::ranges::any_of(result.assumptions,
                               [&](const std::string& text) { return contains(text, name); });
  };
  const auto swapped = [](const std::string& json) {
    return replaced(json, "['Large', 1], ['Small', 0]", "['Large', 0], ['Small', 1]");
  };
  const std::string json = doing({set(meta("kind"), hexstr("0x1"))});
  CHECK(says(json, swapped(json), "number 'Large' differently"));
  CHECK(says(json, replaced(json, "['Odd', 7]", "['Odd', 6]"), "number 'Odd' differently"));
  CHECK_FALSE(says(json, json, "differently"));
  CHECK_FALSE(says(doing({}), swapped(doing({})), "differently"));
}

TEST_CASE("a proof says that it takes value sets of two names for one") {
  const std::string p4 = source(R"(value_set<bit<12>>(3) ports;
    state start { pkt.extract(h.p); transition select(h.p.low) { ports: more; default: accept; } }
    state more { pkt.extract(h.a); transition accept; })");
  const std::string own =
      program({state("start", {extract("p")}, {field("p", "low")}, {on_set("Parse.ports", "more")}),
               state("more", {extract("a")})});
  const std::string foreign =
      replaced(replaced(own, "Parse.ports", "Other.ports"), "Parse.ports", "Other.ports");
  const auto says = [](const ParserResult& result) {
    return std::ranges::any_of(result.assumptions, [](const std::string& text) {
      return contains(text, "by different names");
    });
  };
  CHECK(says(compare(p4, foreign)));
  CHECK(says(prove_texts(".json", own, foreign)));
  CHECK_FALSE(says(compare(p4, own)));
  CHECK_FALSE(says(prove_texts(".json", foreign, foreign)));
}

TEST_CASE("the order of transitions matters where they overlap") {
  const auto json = [](const std::vector<std::string>& transitions) {
    return program({state("start", {extract("a")}, {field("a", "v")}, transitions),
                    state("more", {extract("b")})});
  };
  const std::string odd = on("0x01", "", "0x01");
  const std::string two = on("0x02", "more");
  const std::string three = on("0x03", "more");
  CHECK(prove_texts(".json", json({odd, two}), json({two, odd})).verdict == Verdict::proved);
  CHECK(prove_texts(".json", json({odd, three}), json({three, odd}))
            .counterexample.value()
            .packet.to_packet_hex() == "03");
}

TEST_CASE("the manual's examples get their verdicts") {
  const std::string folder = project_dir() / "certs/examples/bmv2/";
  CHECK(prove_checked(Flags{folder + "tunnel.p4", folder + "tunnel.json"}).verdict() ==
        Verdict::proved);
  CHECK(prove_checked(Flags{folder + "tunnel.p4", folder + "tunnel-faulty.json"}).verdict() ==
        Verdict::refuted);
}

}  // namespace leapcert::testing
