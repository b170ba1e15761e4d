// What is evaluated, how often, and in which order.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr const char* kDeclarations = R"(
    struct Pair { bit<8> first; bit<8> second; }
    struct Empty {}
    header Z { bit<8> v; bit<0> none; Empty empty; }
    enum Colour { red, green }
    struct Mixed { Pair pair; Colour colour; error fault; B b; }
    bit<8> bump(inout bit<8> v) { v = v + 1; return v; }
    bit<0> quiet_bump(inout bit<8> v) { v = v + 1; return 0; }
    tuple<bit<8>, bit<8>> two(inout bit<8> v) { v = v + 1; return {v, v + 1}; })";

Outcome after(std::string_view statements, std::string_view hex = "") {
  return run_text(straight(statements, kDeclarations), hex);
}

std::string x_after(std::string_view statements, std::string_view hex = "") {
  return after(statements, hex).fields["h.x"];
}

// Runs a select, from which the states `one` and `two` set `h.w` to their numbers.
Outcome selected(std::string_view select, std::string_view hex) {
  return run_text(program(fmt::format("state start {{ Z[2] z; h.x = 0; transition select{} }}"
                                      "state one {{ h.w = {{1}}; transition accept; }}"
                                      "state two {{ h.w = {{2}}; transition accept; }}",
                                      select),
                          kDeclarations),
                  hex);
}

TEST_CASE("a chain of Boolean conditionals groups from the left, and any other from the right") {
  CHECK(x_after("h.x = (true ? false : false ? false : true) ? 8w1 : 8w0;") == "0x01");
  CHECK(x_after("h.x = (true ? false : (false ? false : true)) ? 8w1 : 8w0;") == "0x00");
  CHECK(x_after("p.extract(h.a); h.x = h.a.v == 0 ? false : true ? 8w1 : 8w2;", "00") == "0x02");
  CHECK(x_after("p.extract(h.a); h.x = h.a.v == 0 ? 1 : h.a.v < 2 ? 2 : 3;", "00") == "0x01");
  CHECK(x_after("p.extract(h.a); h.x = h.a.v == 0 ? 1 : h.a.v < 2 ? 2 : 3;", "02") == "0x03");
}

TEST_CASE("what has no bits is evaluated all the same") {
  for (const char* use : {"bit<0> n = z.last.none;", "h.x = (bit<8>) z.last.none;",
                          "h.x = 8w1 ++ z.last.none;", "bit<0> n = (bit<0>) z.last.v;",
                          "bool b = z.last.none == 0;", "bit<0> n = ~z.last.none * 0;"}) {
    CAPTURE(std::string(use));
    CHECK(after(fmt::format("Z[2] z; {}", use)).end == "StackOutOfBounds");
    CHECK(after(fmt::format("Z[2] z; p.extract(z.next); {}", use), "07").end == "accept");
  }
  CHECK(x_after("bit<8> n = 4; h.x = n ++ quiet_bump(n); h.x = h.x * 16 + n;") == "0x45");
  CHECK(x_after("h.x = 8w9 ++ p.lookahead<bit<0>>();") == "0x09");
}

TEST_CASE("members and comparisons of constants are known at compile time") {
  const auto constant = [](const char* value) {
    return x_after(fmt::format(
        "const Mixed none = ...; const Mixed zero = {{{{0, 0}}, Colour.red, error.NoError, {{#}}}};"
        "const Mixed valid = {{b = {{0}}, ...}}; const B[2] stack = {{{{4}}, {{5}}}};"
        "const bit<8> k = {}; h.x = k;",
        value));
  };
  CHECK(constant("none.pair.second + 1") == "0x01");
  CHECK(constant("none.colour == Colour.red && none.fault == error.NoError ? 1 : 2") == "0x01");
  CHECK(constant("none == zero ? 1 : 2") == "0x01");
  CHECK(constant("none == valid ? 1 : 2") == "0x02");
  CHECK(constant("stack[0] != stack[1] ? stack[1].v : 0") == "0x05");
  CHECK(constant("false && h.x == 0 ? 1 : 2") == "0x02");
}

TEST_CASE("named members are evaluated as they are written") {
  const char* result = "h.x = r.first * 16 + r.second;";
  CHECK(x_after(fmt::format("bit<8> n = 1; Pair r = {{second = n, first = bump(n)}}; {}",
                            result)) == "0x21");
  CHECK(x_after(fmt::format("bit<8> n = 1; Pair r = {{second = bump(n), first = n}}; {}",
                            result)) == "0x22");
  CHECK(x_after(fmt::format("bit<8> n = 1; Pair r = two(n); {}", result)) == "0x23");
}

TEST_CASE("the target of a compound assignment is found once") {
  Outcome outcome = after("h.s[0] = {0}; h.s[1] = {1}; h.x = 0; h.s[bump(h.x)].v += bump(h.x);");
  CHECK(outcome.fields["h.s[0].v"] == "0x00");
  CHECK(outcome.fields["h.s[1].v"] == "0x03");
  CHECK(outcome.fields["h.x"] == "0x02");
}

TEST_CASE("a slice at a run-time position can be assigned") {
  CHECK(x_after("p.extract(h.a); h.x = 0xff; h.x[h.a.v & 4 +: 4] = 1;", "04") == "0x1f");
  CHECK(x_after("p.extract(h.a); h.x = 0xff; h.x[h.a.v & 4 +: 4] += 2;", "00") == "0xf1");
  CHECK(x_after("h.x = 0; h.x[h.x & 4 +: 4] = (bit<4>) bump(h.x) + 2;") == "0x03");
}

TEST_CASE("a key with members is evaluated once") {
  const char* select = "(two(h.x), h.x) { ({1, 2}, 1): one; _: two; }";
  CHECK(selected(select, "").fields["h.w.v"] == "0x0001");
  const char* peek = "(p.lookahead<tuple<bit<4>, bit<4>>>()) { {1, 2}: one; {1, _}: two; }";
  CHECK(selected(peek, "12").fields["h.w.v"] == "0x0001");
  CHECK(selected(peek, "13").fields["h.w.v"] == "0x0002");
  CHECK(selected(peek, "22").end == "NoMatch");
}

TEST_CASE("a key may have no bits") {
  const char* select = "(0w0, p.lookahead<bit<8>>()) { (0, 1): one; (0 .. 0, 2): two; }";
  CHECK(selected(select, "01").fields["h.w.v"] == "0x0001");
  CHECK(selected(select, "02").fields["h.w.v"] == "0x0002");
  CHECK(selected("(z.last.none) { _: one; }", "").end == "StackOutOfBounds");
  CHECK(selected("(z.last.empty) { _: one; }", "").end == "StackOutOfBounds");
}

TEST_CASE("a key may be a constant of no width") {
  CHECK(selected("(1) { 257: one; 1: two; }", "").fields["h.w.v"] == "0x0002");
  CHECK(selected("(h.x, 5) { (0, 6 .. 9): one; (0, 1 &&& 3): two; }", "").fields["h.w.v"] ==
        "0x0002");
  CHECK(selected("(-1) { -4 .. 0: one; }", "").fields["h.w.v"] == "0x0001");
  CHECK(refusal_of(program("value_set<bool>(1) set;\n"
                           "state start { transition select(1) { set: accept; } }")) ==
        "6:38: the entries of 'set' do not fit the keys");
}

TEST_CASE("a label is evaluated after the keys, and only if none above it matches") {
  const char* select =
      "(p.lookahead<bit<8>>() + h.x) {"
      "  0: accept; bump(h.x): one; bump(h.x) .. bump(h.x): two; 9: one; }";
  CHECK(selected(select, "00").fields["h.x"] == "0x00");
  CHECK(selected(select, "01").fields["h.x"] == "0x01");
  CHECK(selected(select, "01").fields["h.w.v"] == "0x0001");
  CHECK(selected(select, "03").fields["h.w.v"] == "0x0002");
  CHECK(selected(select, "09").fields["h.x"] == "0x03");
  CHECK(selected(select, "04").end == "NoMatch");
  const char* failing = "(p.lookahead<bit<8>>()) { 0: one; z.last.v: two; }";
  CHECK(selected(failing, "00").end == "accept");
  CHECK(selected(failing, "01").end == "StackOutOfBounds");
}

TEST_CASE("a loop goes through a range, a list or a stack that is evaluated once") {
  CHECK(x_after("h.x = 0; for (bit<2> i in 1 .. 3) { h.x = h.x * 4 + (bit<8>) i; }") == "0x1b");
  CHECK(x_after("h.x = 0; for (int<8> i in -1 .. 1) { h.x += 1; i = 5; }") == "0x03");
  CHECK(x_after("h.x = 2; for (bit<8> i in 1 .. h.x) { h.x += 1; }") == "0x04");
  CHECK(x_after("h.x = 7; for (bit<8> i in 3 .. 2) { h.x = 0; } for (B b in {}) { h.x = 0; }") ==
        "0x07");
  CHECK(x_after("h.x = 1; for (bit<8> i in {2, h.x, 9, 4, 8}) {"
                "  if (i == 9) continue; h.x += i; if (i == 4) break; }") == "0x08");
  CHECK(x_after("h.x = 0; p.extract(h.s.next); p.extract(h.s.next);"
                "for (B b in h.s) { if (b.isValid()) { h.x += b.v; } }",
                "0305") == "0x08");
}

TEST_CASE("a list gives a stack its elements") {
  Outcome outcome = after("p.extract(h.a); h.s = {{1}, h.a, ...};", "07");
  CHECK(outcome.fields["h.s[0].v"] == "0x01");
  CHECK(outcome.fields["h.s[1].v"] == "0x07");
  CHECK(outcome.fields["h.s[2]"] == "invalid");
}

TEST_CASE("long division gives every quotient and remainder") {
  for (const unsigned divisor : {3U, 7U, 10U, 129U, 255U}) {
    const ScratchDir scratch;
    const Runner runner(scratch.write(
        "divide.p4", straight(fmt::format(
                         "p.extract(h.a); h.b = {{h.a.v / {0}}}; h.x = h.a.v % {0};", divisor))));
    for (unsigned value = 0; value < 256; ++value) {
      Outcome outcome = runner.run(fmt::format("{:02x}", value));
      REQUIRE(outcome.fields["h.b.v"] == fmt::format("0x{:02x}", value / divisor));
      REQUIRE(outcome.fields["h.x"] == fmt::format("0x{:02x}", value % divisor));
    }
  }
}

TEST_CASE("a stack in a lookahead lies in the order of the packet") {
  CHECK(x_after("B[2] two = p.lookahead<B[2]>(); h.x = two[0].v * 16 + two[1].v;", "0102") ==
        "0x12");
}

}  // namespace
}  // namespace leapcert::testing
