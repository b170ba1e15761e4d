#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"

namespace leapcert::testing {
namespace {

// The value of `expression` of `type`, where a = 0xc8, b = 0x03, and sa and sb are these as int<8>.
// They are constants, or else come from the packet.
std::string evaluate(const char* type, const char* expression, bool folded) {
  const char* operands =
      folded ? "const bit<8> a = 0xc8; const bit<8> b = 3;"
               "const int<8> sa = (int<8>) a; const int<8> sb = (int<8>) b;"
             : "bit<8> a = p.lookahead<bit<8>>(); bit<8> b = p.lookahead<W>().v[7:0];"
               "int<8> sa = (int<8>) a; int<8> sb = (int<8>) b;";
  const std::string declarations = fmt::format(
      "enum bit<8> Kind {{ one = 1, three = one + 2 }} enum Colour {{ red, green }}"
      "typedef bit<4> Nibble; type bit<8> Port; struct Pair<T> {{ T first; T second; }}"
      "const Pair<bit<8>> kPair = {{ second = 2, first = 1 }}; const int kBig = 1 << 70;"
      "struct H {{ {} r; }}",
      type);
  return run_text(straight(fmt::format("{} h.r = {};", operands, expression), declarations), "c803")
      .fields["h.r"];
}

TEST_CASE("operators and casts give P4's values, whether they are folded or run") {
  const struct {
    const char* type;
    const char* expression;
    const char* value;
  } cases[] = {
      {"bit<8>", "a + a", "0x90"},
      {"bit<8>", "b - a", "0x3b"},
      {"bit<8>", "a * b", "0x58"},
      {"bit<8>", "-b", "0xfd"},
      {"bit<8>", "~a ^ b | 0x40 & a", "0x74"},
      {"bit<8>", "a |+| a", "0xff"},
      {"bit<8>", "a |+| b", "0xcb"},
      {"bit<8>", "b |-| a", "0x00"},
      {"int<8>", "sa |+| sa |+| sa", "0x80"},
      {"int<8>", "sb |+| 127", "0x7f"},
      {"int<8>", "100 |-| sa", "0x7f"},
      {"int<8>", "sa |-| 100", "0x80"},
      {"int<8>", "sa |-| sb", "0xc5"},
      {"bit<8>", "a / 16 + a % 16", "0x14"},
      {"bit<8>", "a / 3", "0x42"},
      {"int<16>", "(int<16>) 8w200", "0x00c8"},
      {"bit<16>", "(bit<16>) -8s1", "0xffff"},
      {"bit<8>", "(bit<8>) true + {1, 2}[1] + {x = 4, y = 8}.y", "0x0b"},
      {"bit<8>", "a % 7", "0x04"},
      {"bit<8>", "a / 200 + a % 201", "0xc9"},
      {"bit<16>", "(bit<16>) (int) a", "0x00c8"},
      {"bit<16>", "(bit<16>) (int) sa", "0xffc8"},
      {"int<16>", "(int<16>) (int) a", "0x00c8"},
      {"bit<4>", "(bit<4>) (int) sa", "0x8"},
      {"bit<16>", "(int) a * (int) a + 1", "0x9c41"},
      {"bit<16>", "-(int) b << 9", "0xfa00"},
      {"bit<16>", "((int) sa - 200) >> 1", "0xff80"},
      {"bool", "(int) sa < (int) a && (int) a != 456", "true"},
      {"bit<8>", "(a > b ? 300 : 2) >> 1", "0x96"},
      {"bit<8>", "(bit<8>) ~(bit<0>) a + (b << (bit<0>) a)", "0x03"},
      {"bool", "(bit<0>) a + (bit<0>) b == (bit<0>) b", "true"},
      {"bit<4>", "a[b & 3 +: 4]", "0x9"},
      {"bit<2>", "sa[(bit<8>) b[1:0] * 2 +: 2]", "0x3"},
      {"bool", "{1, b, 7} == {1, 3, 7} && {1, 2} != {1, 3}", "true"},
      {"bool", "{x = a, y = b} == {y = b, x = a}", "true"},
      {"bit<8>", "a << b", "0x40"},
      {"bit<8>", "a >> b", "0x19"},
      {"bit<8>", "b << a", "0x00"},
      {"bit<8>", "a >> kBig", "0x00"},
      {"int<8>", "sa >> b", "0xf9"},
      {"int<8>", "sa >> a", "0xff"},
      {"int<8>", "sb >> 1", "0x01"},
      {"bit<8>", "1 + b << 2", "0x10"},
      {"bit<16>", "a ++ b", "0xc803"},
      {"int<16>", "(sa ++ b) >> 8", "0xffc8"},
      {"bit<8>", "a ++ (bit<0>) b", "0xc8"},
      {"bit<4>", "a[6:3]", "0x9"},
      {"bit<4>", "a[3 +: 4]", "0x9"},
      {"bit<4>", "a[1 + 2 + : 4]", "0x9"},
      {"bit<4>", "(Nibble) a", "0x8"},
      {"bit<4>", "(-2)[4:1]", "0xf"},
      {"bit<16>", "(bit<16>) a", "0x00c8"},
      {"int<16>", "(int<16>) sa", "0xffc8"},
      {"int<4>", "(int<4>) sa", "0x8"},
      {"bit<8>", "(bit<8>) (Port) a", "0xc8"},
      {"bit<8>", "(bit<8>) (bit<1>) (a > b)", "0x01"},
      {"bool", "(bool) b[0:0]", "true"},
      {"bool", "a > b && sa < sb && sa <= sa && !(sa >= sb)", "true"},
      {"bool", "a & 8 == 8", "true"},
      {"bool", "a == b || b != Kind.three", "false"},
      {"bool", "(a > b ? Colour.red : Colour.green) == Colour.red", "true"},
      {"bool", "(Pair<bit<8>>) {1, b - 1} == kPair", "true"},
      {"bit<8>", "a < b ? 1 : b < a ? 2 : 3", "0x02"},
      {"bit<8>", "a + (a > b ? 1 : 2)", "0xc9"},
      {"bit<8>", "kPair.second", "0x02"},
      {"bit<8>", "(kBig * 3 - 1) / (kBig >> 4)", "0x2f"},
      {"bit<8>", "-7 >> 1", "0xfc"},
      {"bit<16>", "0b1_01 + 0o17 + 0d10 + 010 + 16w0xFF", "0x0127"},
      {"int<8>", "-8s3", "0xfd"},
      {"bit<8>", "W.minSizeInBits() + a.maxSizeInBytes()", "0x11"},
      {"Kind", "(Kind) b", "three"},
      {"Colour", "...", "red"},
      {"error", "error.NoMatch", "NoMatch"},
  };
  for (const auto& c : cases) {
    CAPTURE(std::string(c.expression));
    CHECK(evaluate(c.type, c.expression, true) == c.value);
    CHECK(evaluate(c.type, c.expression, false) == c.value);
  }
}

TEST_CASE("operands are evaluated from left to right, across calls and reads") {
  const char* functions =
      "bit<8> bump(inout bit<8> v) { v = v + 1; return v; }"
      "bit<8> take(packet_in from) { B b; from.extract(b); return b.v; }";
  const auto x_after = [&](const char* statements) {
    return run_text(straight(statements, functions), "0a0b0c").fields["h.x"];
  };
  CHECK(x_after("bit<8> n = 1; h.x = n + bump(n) * 16 + n * 64;") == "0xa1");
  CHECK(x_after("h.x = take(p) * 16 + take(p);") == "0xab");
  CHECK(x_after("p.extract(h.a); h.x = h.a.v + p.lookahead<bit<8>>();") == "0x15");
  CHECK(x_after("h.x = 0; if (h.x == 1 && bump(h.x) == 2) {}") == "0x00");
  CHECK(x_after("h.x = 0; if (h.x == 1 || bump(h.x) == 2) {}") == "0x01");
  CHECK(x_after("bit<8> n = 0; h.x = n == 0 ? take(p) : bump(n); h.x = h.x + n;") == "0x0a");
  CHECK(x_after(
            "bit<8> i = 0; h.s[0] = {1}; h.s[1] = {2}; h.s[i].v = bump(i) + 6; h.x = h.s[0].v;") ==
        "0x07");
}

TEST_CASE("an operand that is passed over cannot fail") {
  const std::string text = straight("p.extract(h.a); bool b = h.a.v == 0 || h.s.last.v == 1;");
  CHECK(run_text(text, "00").end == "accept");
  CHECK(run_text(text, "01").end == "StackOutOfBounds");
}

TEST_CASE("assignments reach slices, and compound ones read their target first") {
  CHECK(run_text(straight("h.x = 0; h.x[5:2] = 0xf; h.x[7:4][0:0] = 0;"), "").fields["h.x"] ==
        "0x2c");
  CHECK(run_text(straight("h.x = 3; h.x <<= 4; h.x += 2; h.x >>= 1; h.x |-|= 1;"), "")
            .fields["h.x"] == "0x18");
}

TEST_CASE("headers are equal if both are invalid, or both valid with the same fields") {
  const auto equal_after = [](const char* statements) {
    return run_text(straight(fmt::format("{} h.x = h.a == h.b ? 8w1 : 8w0;", statements)), "070708")
               .fields["h.x"] == "0x01";
  };
  CHECK(equal_after(""));
  CHECK(equal_after("p.extract(h.a); p.extract(h.b);"));
  CHECK(equal_after("h.a = {1}; h.b = {2}; h.a = {#}; h.b.setInvalid();"));
  CHECK_FALSE(equal_after("p.extract(h.a);"));
  CHECK_FALSE(equal_after("p.advance(8); p.extract(h.a); p.extract(h.b);"));
}

TEST_CASE("lists fill structs, headers and tuples, and dots fill the rest") {
  Outcome outcome =
      run_text(straight("h.t = {1, true}; h.s = {y = h.t[0], ...}; h.full = {...}; h.none = ...;",
                        "struct S { bit<8> x; bit<8> y; B b; }"
                        "struct H { tuple<bit<8>, bool> t; S s; B full; B none; }"),
               "");
  CHECK(outcome.fields["h.t[1]"] == "true");
  CHECK(outcome.fields["h.s.x"] == "0x00");
  CHECK(outcome.fields["h.s.y"] == "0x01");
  CHECK(outcome.fields["h.s.b"] == "invalid");
  CHECK(outcome.fields["h.full.v"] == "0x00");
  CHECK(outcome.fields["h.none"] == "invalid");
}

TEST_CASE("functions may be generic, overloaded, and return from loops and switches") {
  const char* functions = R"(
      T pick<T>(in bool first, in T a, in T b = 9) { if (first) { return a; } return b; }
      bit<8> count(in bit<8> v) {
        bit<8> ones = 0;
        for (bit<8> i = 0; i < 8; i += 1) {
          if ((v >> i) & 1 == 0) continue;
          if (i == 7) break;
          ones += 1;
        }
        return ones;
      }
      bit<8> count(in bit<8> v, in bit<8> w) {
        switch (v) { 1: 2: { return w; } 3: { } default: { return 0; } }
        return 33;
      })";
  const auto x_of = [&](const char* value, const char* hex) {
    return run_text(straight(fmt::format("p.extract(h.a); h.x = {};", value), functions), hex)
        .fields["h.x"];
  };
  CHECK(x_of("pick(h.a.v == 1, 5, h.a.v)", "01") == "0x05");
  CHECK(x_of("pick(a = h.a.v, first = false)", "01") == "0x09");
  CHECK(x_of("count(h.a.v)", "d3") == "0x04");
  CHECK(x_of("count(h.a.v, 7)", "01") == "0x07");
  CHECK(x_of("count(h.a.v, 7)", "03") == "0x21");
  CHECK(x_of("count(h.a.v, 7)", "04") == "0x00");
}

}  // namespace
}  // namespace leapcert::testing
