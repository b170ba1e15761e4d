// Whatever P4's grammar allows is read, also where no parser reaches it.
#include <doctest/doctest.h>

#include "prover/lang/machine/interface.h"
#include "prover/lang/p4/syntax/lexer.h"
#include "prover/lang/p4/syntax/parser.h"
#include "tests/lang/p4/running.h"

namespace leapcert::testing {
namespace {

TEST_CASE("every form of declaration is read") {
  for (
      const char* declarations : {
          R"(@a @b() @c[] @d[1, "x",] @e[k = {1, 2}, l = f(x[1]),] @f(( $ ] ? if) ') const bit k = 0;)",
          "@pragma stage 1 (\n enum E { a, b, } match_kind { fuzzy, } error { Late }",
          "struct S { bit key; bit actions; bit entries; bit state; bit type; bit apply;"
          "  bit priority; bit list; @x @y(1) S2<bit<8>, _>[2] z; };;",
          "typedef @x struct S { bit a; } T; typedef enum bit<2> E { a = 1 } F; type bit<(1+1)> N;",
          "extern X<T> { X(); @x X(list<tuple<T, string>> l, match_kind m = exact);"
          "  @y abstract T f<U>(@optional in U u); void g(); }"
          "X<bit<8>>((list<tuple<bit<8>, string>>) {{1, \"a\" ++ \"b\"},}) x = {"
          "  X<bit>() inner; bit<8> f<U>(in U u) { this.g(); return .k; } };",
          "extern R { R(); } control C() { R() many[4]; apply { many[1].f(); } }",
          "control C<T>(inout T t)(bool b = true) { action a(bit<8> v) { exit; }"
          "  @x table u { key = { t.a[3 +: 2] ++ t.b : exact @name(\"k\"); t.isValid() : lpm; }"
          "    actions = { @defaultonly .NoAction; a(); } const default_action = a(v = 1);"
          "    largest_priority_wins = false; priority_delta = 2; @x size = 1 << 4;"
          "    entries = { const priority = 3 : (1 &&& 2, _) : a(1) @y; priority = (1 + 1) :"
          "      (default) : a(2); {1, 2} : a; 1 .. 2 : a; (bit<8>) 1 : a; (1) + 2 : a; } }"
          "  apply { switch (u.apply().action_run) { a: NoAction: @likely { } default: }"
          "    if (u.apply().hit) @unlikely { return; } else ; D<bit<8>>.apply(t);"
          "    for (@x bit<8> i in 0 .. 3) { continue; } for (T v in {t, t}) break;"
          "    for (bit<2> i in bit<2>) {}"
          "    for (bit<8> i = 0, j = 1; i < j; i += 1, f(j)) t.a |+|= i >> 1;"
          "    t.a >>= 1; t = {a = 1, ...}; t.h = {#}; f<bit<8>, _>(_); } }",
      }) {
    CAPTURE(std::string(declarations));
    const std::string known = "struct S2<A, C> {} control D<T>(inout T t) { apply {} }";
    CHECK(refusal_of(straight("", known + declarations)) == "no error");
  }
}

TEST_CASE("a name means what its place allows") {
  const auto x_after = [](const char* statements, const char* declarations) {
    return run_text(straight(statements, declarations), "").fields["h.x"];
  };
  CHECK(x_after("h.x = sum(1, 2);",
                "typedef bit<8> n; bit<8> sum(in n n, in n m) { return n + m; }") == "0x03");
  CHECK(x_after("bit<8> n = 1; h.x = (.n) -n;", "typedef bit<8> n;") == "0xff");
  CHECK(x_after("h.x = (next)(1);", "bit<8> next(in bit<8> v) { return v + 1; }") == "0x02");
  CHECK(x_after("switch (2) { 1: { h.x = 1; } 2: { h.x = 2; } }", "") == "0x02");
  CHECK(refusal_of(straight("x.f();", "extern X; extern X { X(); void f(); } X() x;")) ==
        "no error");
}

TEST_CASE("strings are joined, in expressions and in annotations") {
  CHECK(refusal_of(straight(R"(const string s = "a" ++ ("b" ++ "c"); log(s ++ "d");)",
                            "extern void log(string s);")) == "no error");
  const auto text_of = [](const char* body) {
    Sources sources;
    const std::vector<p4::Token> tokens = p4::tokenize(sources.add("body", body));
    return p4::string_of(std::span(tokens).first(tokens.size() - 1)).value_or("none");
  };
  CHECK(text_of(R"("a.b")") == "a.b");
  CHECK(text_of(R"("a" ++ ("." ++ "b"))") == "a.b");
  for (const char* body : {"", R"("a" ++)", R"("a" "b")", R"("a" ++ b)"}) {
    CHECK(text_of(body) == "none");
  }
}

TEST_CASE("a flattened name is never that of another field") {
  p4::TypeTable types;
  const auto record = [&](std::vector<p4::Type::Member> members) {
    p4::Type type = p4::plain_type(p4::Type::Kind::structure, "S");
    type.members = std::move(members);
    return types.add(std::move(type), {});
  };
  const p4::Type* inner = record({{"x", types.bits(8), 0, ""}});
  const p4::Type* alone = record({{"a", inner, 0, ""}});
  const p4::Type* clashing = record({{"a", inner, 0, ""}, {"_a_x0", types.bits(8), 0, ""}});
  CHECK(p4::flattened_names(*alone, "m")[0] == std::vector<std::string>{"m._a_x0"});
  CHECK(p4::flattened_names(*clashing, "m")[0].empty());
}

}  // namespace
}  // namespace leapcert::testing
