// What has no meaning here is refused, at its place.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"

namespace leapcert::testing {
namespace {

struct Refusal {
  const char* text;
  const char* error;
  const char* declarations = "";
};

std::string repeated(std::string_view text, size_t times) {
  std::string result;
  while (times-- > 0) {
    result += text;
  }
  return result;
}

// The declarations are on line 3, and the statements on line 6.
TEST_CASE("a bad statement is refused") {
  REQUIRE(refusal_of(straight("h.x = 1;")) == "no error");
  const Refusal cases[] = {
      {"h.x = 1", "7:1: expected ';', found 'transition'"},
      {"h.x = $;", "6:7: expected an expression, found '$'"},
      {"h.x = \"a;", "6:7: this string never ends"},
      {"h.x = \xe2\x80\x93"
       "1;",
       "6:7: '\xe2\x80\x93' is not ASCII, as P4 is outside comments and strings"},
      {"h.x;", "6:4: expected '=' or '(', found ';'"},
      {"h.x = 0x;", "6:7: '0x' is not a number"},
      {"h.x = y;", "6:7: 'y' is not declared"},
      {"h.x = BAD;", "7:7: 'y' is not declared", "#define BAD y\n"},
      {"h.y = 1;", "6:3: 'h' of type 'H' has no member 'y'"},
      {"h.x = B;", "6:7: 'B' is not a value"},
      {"h.x = h.w.v;", "6:11: expected a value of type 'bit<8>', but 'h.w.v' is of type 'bit<16>'"},
      {"h.a = h.w;", "6:9: expected a value of type 'B', but 'h.w' is of type 'W'"},
      {"h.x = h.x + h.w.v;", "6:11: 'h.x' is of type 'bit<8>', but 'h.w.v' is of type 'bit<16>'"},
      {"h.x = h.x + 8s1;", "6:11: 'h.x' is of type 'bit<8>', but '1' is of type 'int<8>'"},
      {"if (h.x) {}", "6:7: expected a value of type 'bool', but 'h.x' is of type 'bit<8>'"},
      {"h.x = ~1;", "6:7: '~' does not apply to '1' of type 'int'"},
      {"h.x = 1 << h.x;",
       "6:14: the amount by which an 'int' is shifted must be a number that is known at compile "
       "time"},
      {"h.x = h.x << -1;", "6:14: the amount of a shift must be unsigned"},
      {"h.x = 3 / h.x;",
       "6:9: P4 divides only what cannot be negative, and only by a positive constant"},
      {"h.x = 1 % 0;",
       "6:9: P4 divides only what cannot be negative, and only by a positive constant"},
      {"h.x = (bit<8>) (int<16>) h.x;",
       "6:16: 'h.x' cannot be cast from 'bit<8>' to 'int<16>' in one step"},
      {"h.x = (h.x == 0 ? 1 : 2)[7:0];",
       "6:17: the type of this value is not known: give it one by a cast"},
      {"h.x[8:1] = 0;", "6:6: slice [8:1] is outside 'h.x' (8 bits)"},
      {"h.x[1:2] = 0;", "6:6: a slice is written [high:low], not [1:2]"},
      {"h.x[h.x +: 1] = 0;",
       "6:7: from here the slice may reach outside 'h.x' (8 bits): mask the position"},
      {"h.s[3].v = 0;", "6:5: index 3 is outside 'h.s' of type 'B[3]'"},
      {"h.a = {1, 2};", "6:7: 'B' has 1 members, but this list has 2"},
      {"h.a = {w = 1};", "6:12: 'B' has no member 'w' left to fill"},
      {"h.s = {h.a, h.a, h.a}; p.extract(h.s.next);",
       "6:7: P4 does not say what next index this list gives a 'B[3]', and line 6 needs it"},
      {"h.x = f() >> 8w1;", "6:7: a result of type 'int' is not supported", "extern int f();"},
      {"K = 1;", "6:1: '0' cannot be assigned", "const bit<8> K = 0;"},
      {"const bit<8> k = h.x;", "6:20: the value of 'k' is not known at compile time"},
      {"h.x = K;", "3:18: 'K' is defined in terms of itself", "const bit<8> K = K;"},
      {"h.x = K;", "3:34: 'K' is declared twice", "const bit<8> K = 1; const bit<8> K = 2;"},
      {"bit<8> y; bit<8> y;", "6:18: 'y' is declared twice"},
      {"int n = 1;", "6:5: 'n' cannot be a variable of type 'int'"},
      {"bit<2000000> y;", "6:1: a width of 2000000 bits is over the limit of 1048576"},
      {"B[100000] y;", "6:1: type 'B[100000]' has more than 65536 parts"},
      {"N y;", "3:8: 'N' cannot hold a member of type 'B'", "header N { B inner; }"},
      {"return;", "6:1: this statement is not allowed here"},
      {"exit;", "6:1: this statement is not allowed here"},
      {"for (bit<8> i in h.x) {}", "6:20: a loop goes through a range, a list or an array"},
      {"for (bit<2> i in bit<2>) {}", "6:18: 'bit' is out of place here"},
      {"bit y[2][3];",
       "6:10: P4 does not say which of two sizes after a name is the outer: write the inner one in "
       "a typedef"},
      {"act();", "6:1: a parser cannot call 'act'", "action act() {}"},
      {"f();", "3:6: 'f' calls itself", "void f() { f(); }"},
      {"f(1);", "6:3: the argument for 'v' must be a variable or field of type 'bit<8>'",
       "void f(out bit<8> v) {}"},
      {"p.extract();", "6:3: these arguments fit no declaration of 'extract'"},
      {"p.rewind();", "6:3: 'packet_in' has no method 'rewind'"},
      {"h.x = p.lookahead();", "6:9: the type 'T' of 'lookahead' is not known: give it in <...>"},
      {"p.extract(h.a, 8);", "6:3: an extract with a length needs one varbit, and 'B' has 0"},
      {"V v; p.extract(v);", "6:8: 'V' holds a varbit, so it must be extracted with a length",
       "header V { varbit<8> v; }"},
      {"U u; p.extract(u);", "6:8: 'U' is or holds a header union, which cannot be read whole",
       "header_union U { B b; }"},
      {"p.lookahead<error>();", "6:3: type 'error' has no size in a packet"},
      {"verify(true, error.Unheard);", "6:20: 'error' has no member 'Unheard'"},
      {"static_assert(1 > 2);", "6:1: this static assertion does not hold"},
      {"peek(p);", "6:1: 'peek' takes 'packet_in', so it needs a model, and has none",
       "extern void peek(packet_in p);"},
  };
  for (const Refusal& c : cases) {
    CHECK(refusal_of(straight(c.text, c.declarations)) == c.error);
  }
}

// The body is on line 5.
TEST_CASE("a bad parser is refused") {
  const Refusal cases[] = {
      {"state first { }", "4:8: there is no state 'start'"},
      {"state start { transition gone; }", "5:26: there is no state 'gone'"},
      {"state start { } state accept { }", "5:23: there is already a state 'accept'"},
      {"state start { transition select(h.a) { _: accept; } }",
       "5:35: a key cannot be of type 'B'"},
      {"state start { transition select(h.x, h.x) { 1: accept; } }",
       "5:45: this label does not fit the keys of its select"},
      {"state start { transition select(h.x) { (1, 2): accept; } }",
       "5:40: this label does not fit the keys of its select"},
      {"value_set<bit<4>>(1) set; state start { transition select(h.x) { set: accept; } }",
       "5:66: the entries of 'set' do not fit the keys"},
      {"value_set<E>(1) set; state start { transition select(h.x) { set: accept; } }",
       "5:28: value set 'set' has the unknown match kind 'fuzzy'",
       "struct E { @match(fuzzy) bit<8> v; }"},
      {"state start { p.extract(h.a); f(); transition start; }",
       "5:31: 'f' has no model, and calls to it inside a loop cannot be compared",
       "extern void f();"},
      {"bit<32> n = 0; state start { n = n + 1; transition start; }",
       "5:22: this loop may consume nothing, and is not seen to end or to repeat itself within "
       "1024 steps"},
  };
  for (const Refusal& c : cases) {
    CHECK(refusal_of(program(c.text, c.declarations)) == c.error);
  }
}

TEST_CASE("a bad program is refused") {
  CHECK(refusal_of("") == "1:1: this program has no parser");
  CHECK(refusal_of("header_type h { fields { a : 8; } }").starts_with("1:1: this is P4-14"));
  CHECK(refusal_of(straight("") + "control C() { apply { x = ; } }") ==
        "9:27: expected an expression, found ';'");
  CHECK(refusal_of(straight("") + "Missing(P()) main;") == "9:1: 'Missing' is not declared");
  CHECK(refusal_of("parser Q()(bool b) { state start { } }")
            .starts_with("1:8: nothing gives parser 'Q' its type or constructor arguments"));
  RunOptions options;
  options.selector = "Q";
  CHECK(refusal_of(straight(""), options) == "1:1: there is no parser 'Q' here; the parsers are P");
}

TEST_CASE("a state that no transition names is not looked at") {
  CHECK(refusal_of(program("state start { } state spare { exit; }")) == "no error");
}

TEST_CASE("no nesting is deep enough to overflow the stack") {
  constexpr size_t kDeep = 100'000;
  for (const std::string& statement :
       {"h.x = " + repeated("(", kDeep), "h.x = " + repeated("-", kDeep), repeated("{", kDeep),
        "h.x = 1" + repeated(" + 1", kDeep), "h.x = " + repeated("(bit<8>)", kDeep),
        repeated("tuple<", kDeep), repeated("if (true) ", kDeep),
        "B" + repeated("[1]", kDeep) + " y;", "\n#if " + repeated("!", kDeep)}) {
    CHECK(refusal_of(straight(statement)).ends_with("this is nested more than 1000 deep"));
  }
  CHECK(refusal_of(straight("Self.apply();",
                            "parser Self()(bool b = true) { state start { Self.apply(); } }"))
            .ends_with("this is nested more than 1000 deep"));
}

TEST_CASE("calls that double at each level are cut off") {
  std::string functions = "void f0() {}";
  for (int level = 1; level < 40; ++level) {
    functions += fmt::format("void f{0}() {{ f{1}(); f{1}(); }}", level, level - 1);
  }
  CHECK(refusal_of(straight("f39();", functions)).ends_with("steps of work"));
}

}  // namespace
}  // namespace leapcert::testing
