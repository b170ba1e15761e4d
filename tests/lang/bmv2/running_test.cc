// What each operation, expression and transition does to a packet.
#include <doctest/doctest.h>

#include "tests/lang/bmv2/programs.h"

namespace leapcert::testing {
namespace {

// The last state that is run, where `start` extracts `p` and may go to `one` or `two`.
std::string branch(const std::vector<std::string>& key, const std::vector<std::string>& transitions,
                   const std::string& hex) {
  const Outcome outcome = run_json(program({state("start", {extract("p")}, key, transitions),
                                            state("one", {}), state("two", {})}),
                                   hex);
  return outcome.end == "accept" ? outcome.trace.substr(outcome.trace.rfind(' ') + 1) : outcome.end;
}

const std::string kLastOfStack = "{'type': 'stack_field', 'value': ['s', 'v']}";

}  // namespace

TEST_CASE("extract fills a header, or fails and consumes nothing") {
  const Outcome whole = run_operations({extract("a"), extract("p")}, "01abcdff");
  CHECK(whole.end == "accept");
  CHECK(whole.offset == 24);
  CHECK(whole.fields.at("hdr.p.low") == "0xbcd");
  CHECK(whole.fields.at("hdr.b") == "invalid");

  const Outcome cut = run_operations({extract("a"), extract("p")}, "01ab");
  CHECK(cut.end == "PacketTooShort");
  CHECK(cut.offset == 8);
  CHECK(cut.fields.at("hdr.a.v") == "0x01");
  CHECK(cut.fields.at("hdr.p") == "invalid");
}

TEST_CASE("a stack fills in the order of its ids, and overflows") {
  const Outcome outcome =
      run_operations({extract_next("s"), extract_next("s"), extract_next("s")}, "0102");
  CHECK(outcome.end == "StackOutOfBounds");
  CHECK(outcome.fields.at("hdr.s[0].v") == "0x01");
  CHECK(outcome.fields.at("hdr.s[1].v") == "0x02");
  CHECK(
      run_operations({extract("s[0]"), primitive("assign", {meta("x"), kLastOfStack})}, "01").end ==
      kAbort);
}

TEST_CASE("a union has one valid member, and removing another leaves it") {
  const Outcome outcome = run_operations(
      {extract("u.x"), extract("u.y"), primitive("remove_header", {header("u.x")}),
       set(meta("wide"), field("u.y", "low")),
       primitive("assign_union", {named("header_union", "us[0]"), named("header_union", "u")})},
      "012345");
  CHECK(outcome.fields.at("hdr.u.x") == "invalid");
  CHECK(outcome.fields.at("hdr.u.y.low") == "0x345");
  CHECK(outcome.fields.at("hdr.us[0].y.low") == "0x345");
  CHECK(run_operations({extract("u.x"), extract("u.y")}, "012345").fields.at("hdr.u.x") ==
        "invalid");
}

TEST_CASE("a stack of unions is extracted into and branched on") {
  const std::string json = program(
      {state("start", {operation("extract", {"{'type': 'union_stack', 'value': ['us', 'x']}"})},
             {"{'type': 'union_stack_field', 'value': ['us', 'x', 'v']}"}, {on("0x01", "start")})});
  CHECK(run_json(json, "02").fields.at("hdr.us[0].x.v") == "0x02");
  CHECK(run_json(json, "02").end == "accept");
  CHECK(run_json(json, "0102").end == "StackOutOfBounds");
}

TEST_CASE("extract_VL checks for whole bytes, then the packet, then the header") {
  const auto run = [](const std::string& hex) {
    return run_operations({extract("a"), extract_variable("v", field("a", "v")),
                           set(field("w", "data"), field("v", "data")),
                           primitive("assign_header", {header("w"), header("v")})},
                          hex);
  };
  CHECK(run("08aabbcc").fields.at("hdr.w.data") == "0xbb");
  CHECK(run("08aabbcc").offset == 24);
  CHECK(run("00aa").fields.at("hdr.v.data") == "no bits");
  CHECK(run("04").end == "ParserInvalidArgument");
  CHECK(run("18aabbcc").end == "PacketTooShort");
  CHECK(run("18aabbccdd").end == "HeaderTooShort");
}

TEST_CASE("shift counts bytes and advance counts bits") {
  CHECK(run_operations({operation("shift", {"2"})}, "000000").offset == 16);
  CHECK(run_operations({operation("shift", {"2"})}, "00").end == "PacketTooShort");
  CHECK(run_operations({operation("advance", {hexstr("0x10")})}, "000000").offset == 16);
  CHECK(run_operations({operation("advance", {hexstr("0x03")})}, "00").end ==
        "ParserInvalidArgument");
  const std::vector less_eight = {
      extract("a"), operation("advance", {wrapped(binary(field("a", "v"), "-", hexstr("0x8")))})};
  CHECK(run_operations(less_eight, "180000").offset == 24);
  CHECK(run_operations(less_eight, "000000").end == kAbort);
}

TEST_CASE("set cuts or extends its source, and a lookahead consumes nothing") {
  const Outcome outcome =
      run_operations({set(meta("signed"), lookahead(4, 8)), set(meta("wide"), meta("signed")),
                      primitive("assign", {meta("x"), hexstr("0x1234")})},
                     "0fe0");
  CHECK(outcome.offset == 0);
  CHECK(outcome.fields.at("meta.wide") == "0xfffffffe");
  CHECK(outcome.fields.at("meta.x") == "0x34");
}

TEST_CASE("verify fails with a constant or a computed error, and stops the state") {
  const std::string is_zero = binary(field("a", "v"), "==", hexstr("0x0"));
  const auto run = [&](const std::string& error, const std::string& hex) {
    return run_operations(
        {extract("a"), operation("verify", {is_zero, error}), set(meta("x"), hexstr("0x1"))}, hex);
  };
  CHECK(run(hexstr("0x7"), "00").end == "accept");
  CHECK(run(hexstr("0x7"), "01").end == "Odd");
  CHECK(run(hexstr("0x7"), "01").fields.at("meta.x") == "0x00");
  CHECK(run("8", "01").end == "Even");
  CHECK(run(hexstr("10"), "01").end == kAbort);
  CHECK(run(field("a", "v"), "08").end == "Even");
}

TEST_CASE("add_header zeroes only a header that was invalid") {
  const std::string add = primitive("add_header", {header("a")});
  const std::string remove = primitive("remove_header", {header("a")});
  CHECK(run_operations({extract("a"), add}, "07").fields.at("hdr.a.v") == "0x07");
  CHECK(run_operations({extract("a"), remove}, "07").fields.at("hdr.a") == "invalid");
  CHECK(run_operations({extract("a"), remove, add}, "07").fields.at("hdr.a.v") == "0x00");
}

TEST_CASE("assign_header copies no fields from an invalid header") {
  const Outcome outcome =
      run_operations({extract("a"), primitive("assign_header", {header("a"), header("b")}),
                      set(meta("x"), field("a", "v"))},
                     "07");
  CHECK(outcome.fields.at("hdr.a") == "invalid");
  CHECK(outcome.fields.at("meta.x") == "0x07");
}

TEST_CASE("a stack is copied with its count") {
  const Outcome outcome =
      run_operations({extract_next("s"), primitive("assign_header_stack", {stack("t"), stack("s")}),
                      extract_next("t")},
                     "0102");
  CHECK(outcome.fields.at("hdr.t[0].v") == "0x01");
  CHECK(outcome.fields.at("hdr.t[1].v") == "0x02");
}

TEST_CASE("push and pop rotate a stack, and invalidate what comes round") {
  const auto run = [](const std::string& op, const std::string& vacated) {
    return run_operations(
               {extract_next("s"), extract_next("s"), primitive(op, {stack("s"), hexstr("0x1")}),
                set(meta("x"), field(vacated, "v")),
                set(meta("wide"), unary("size_stack", stack("s")))},
               "0102")
        .fields;
  };
  const auto pushed = run("push", "s[0]");
  CHECK(pushed.at("hdr.s[0]") == "invalid");
  CHECK(pushed.at("hdr.s[1].v") == "0x01");
  CHECK(pushed.at("meta.x") == "0x02");
  CHECK(pushed.at("meta.wide") == "0x00000002");
  const auto popped = run("pop", "s[1]");
  CHECK(popped.at("hdr.s[0].v") == "0x02");
  CHECK(popped.at("hdr.s[1]") == "invalid");
  CHECK(popped.at("meta.x") == "0x01");
  CHECK(popped.at("meta.wide") == "0x00000001");
}

TEST_CASE("expressions have the switch's values") {
  const std::string a = field("a", "v");  // 200
  const std::string yes = "{'type': 'bool', 'value': true}";
  const std::string no = unary("not", yes);
  const auto truth = [](const std::string& condition) { return unary("b2d", condition); };
  const auto element = [](const std::string& name, const std::string& index) {
    return binary(binary(stack(name), "dereference_header_stack", index), "access_field", "0");
  };
  const std::pair<std::string, uint32_t> cases[] = {
      {binary(a, "+", a), 400},
      {binary(binary(a, "*", a), ">>", hexstr("0x8")), 156},
      {binary(unary("-", a), ">>", hexstr("0x4")), -13},
      {binary(hexstr("-0x1"), "^", unary("~", a)), 200},
      {binary(binary(hexstr("0x1"), "<<", binary(a, "%", hexstr("0x10"))), "|", hexstr("0x1")),
       257},
      {binary(hexstr("0x1"), "<<", binary(a, "*", binary(a, "*", a))), 0},
      {binary(a, "/", hexstr("0x8")), 25},
      {binary(a, "two_comp_mod", hexstr("0x8")), -56},
      {binary(a, "sat_cast", hexstr("0x8")), 127},
      {binary(unary("-", a), "sat_cast", hexstr("0x8")), -128},
      {binary(binary(a, "+", a), "usat_cast", hexstr("0x8")), 255},
      {truth(binary(binary(hexstr("0x1"), "-", a), "<", hexstr("0x0"))), 1},
      {truth(binary(a, "==", hexstr("0x1c8"))), 0},
      {truth(binary(binary(a, "<=", a), "and", binary(a, ">", a))), 0},
      {truth(binary(binary(a, ">=", a), "or", no)), 1},
      {truth(binary(unary("d2b", a), "!=", no)), 1},
      {truth(ternary(no, no, yes)), 1},
      {truth(unary("valid", header("a"))), 1},
      {truth(unary("valid", header("scalars"))), 1},
      {truth(unary("valid_union", named("header_union", "u"))), 0},
      {truth(unary("valid_union", binary(named("header_union_stack", "us"),
                                         "dereference_union_stack", hexstr("0x0")))),
       0},
      {truth(binary(header("a"), "==", header("a"))), 1},
      {truth(binary(header("b"), "==", header("b"))), 0},
      {binary(field("a", "$valid$"), "+", field("b", "$valid$")), 1},
      {binary(header("a"), "access_field", "1"), 1},
      {element("s", unary("last_stack_index", stack("s"))), 9},
      {unary("last_stack_index", stack("t")), -1},
      {ternary(unary("d2b", a), kLastOfStack, element("t", a)), 9},
  };
  for (const auto& row : cases) {
    CAPTURE(row.first);
    const Outcome outcome =
        run_operations({extract("a"), extract_next("s"), set(meta("wide"), row.first)}, "c809");
    CHECK(outcome.end == "accept");
    CHECK(std::stoul(outcome.fields.at("meta.wide"), nullptr, 16) == row.second);
  }
  CHECK(run_operations({extract("a"), set(meta("x"), element("s", a))}, "02").end == kAbort);
}

TEST_CASE("each part of a key is padded to whole bytes") {
  const std::vector key = {field("p", "high"), field("p", "low"), lookahead(4, 1)};
  CHECK(branch(key, {on("0x0a0bcd01", "one")}, "abcd08") == "one");
  CHECK(branch(key, {on("0x0a0bcd01", "one")}, "abcd00") == "start");
  CHECK(branch(key, {on("0x0a0bcd01", "one")}, "abcd") == "PacketTooShort");
  CHECK(branch(key, {on("0x1a0bcd01", "one")}, "abcd08") == "start");
  CHECK(branch(key, {on("0x1a0bff01", "one", "0x0fff00ff")}, "abcd08") == "one");
}

TEST_CASE("the first match wins, and the last default only if none does") {
  const std::vector key = {field("p", "high")};
  CHECK(branch(key, {on("0x01", "one", "0x01"), on("0x03", "two")}, "3000") == "one");
  CHECK(branch(key, {otherwise("one"), on("0x03", "two")}, "3000") == "two");
  CHECK(branch(key, {otherwise("one"), otherwise("two")}, "3000") == "two");
  CHECK(branch(key, {"{'value': 'default', 'mask': null, 'next_state': 'one'}"}, "3000") == "one");
  CHECK(branch({}, {}, "3000") == "start");
}

}  // namespace leapcert::testing
