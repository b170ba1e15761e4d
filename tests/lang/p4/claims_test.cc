// What the claims compare, and the conditions that may be added to them.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Flags = std::vector<std::string>;

bool proves(const std::string& left, const std::string& right, Flags flags = {}) {
  const Verdict verdict = prove_texts(".p4", left, right, std::move(flags)).verdict;
  REQUIRE(verdict != Verdict::unknown);
  return verdict == Verdict::proved;
}

// A parser with these parameters after the packet, that runs `statements` and accepts.
std::string with_parameters(std::string_view declarations, std::string_view parameters,
                            std::string_view statements) {
  return fmt::format(
      "#include <core.p4>\nheader B {{ bit<8> v; }} {}\n"
      "parser P(packet_in p, {}) {{ state start {{ {} transition accept; }} }}",
      declarations, parameters, statements);
}

TEST_CASE("outputs are compared on accept, and under errors also on failure") {
  const std::string early = straight("h.x = 1; p.extract(h.a);");
  const std::string late = straight("p.extract(h.a); h.x = 1;");
  CHECK(proves(early, late));
  CHECK_FALSE(proves(early, late, {"--claim", "errors"}));
  CHECK_FALSE(proves(early, straight("h.x = 2; p.extract(h.a);")));
  CHECK(proves(early, straight("p.extract(h.b);"), {"--claim", "language"}));
}

TEST_CASE("errors and enums are compared by name, whatever the order of their declarations") {
  const auto failing = [](const char* errors, const char* members, const char* error) {
    return straight(
        fmt::format("h.e = E.a; verify(false, error.{});", error),
        fmt::format("error {{ {} }} enum E {{ {} }} struct H {{ E e; }}", errors, members));
  };
  CHECK(proves(failing("X, Y", "a, b", "X"), failing("Y, X", "b, a", "X"), {"--claim", "errors"}));
  CHECK_FALSE(
      proves(failing("X, Y", "a, b", "X"), failing("Y, X", "a, b", "Y"), {"--claim", "errors"}));
}

TEST_CASE("an undefined output agrees only with another, and any use of one is arbitrary") {
  const std::string copied = straight("bit<8> y; h.x = y;");
  const std::string used = straight("bit<8> y; h.x = y + 0;");
  CHECK(proves(copied, straight("")));
  CHECK_FALSE(proves(copied, straight("h.x = 0;")));
  CHECK_FALSE(proves(used, used));
  CHECK(proves(used, straight("h.x = 0;"), {"--undefined", "zero"}));
  CHECK_FALSE(proves(copied, copied, {"--undefined", "initial"}));
  CHECK_FALSE(proves(straight("bit<8> y; verify(y == y, error.NoMatch);"), straight("")));
  CHECK(proves(straight("h.x[7:4] = 1; h.x[3:0] = 2;"), straight("h.x = 0x12;")));
}

TEST_CASE("what an invalid header holds is not compared, in any mode") {
  for (const char* mode : {"arbitrary", "initial", "zero"}) {
    CHECK(proves(straight("p.extract(h.a); h.a.setInvalid(); h.x = 0;"),
                 straight("p.advance(8); h.x = 0;"), {"--undefined", mode}));
  }
}

TEST_CASE("parameters pair by position if their directions line up, and else by name") {
  const std::string left = with_parameters("", "out B a, in bit<8> n", "a = {n};");
  CHECK(proves(left, with_parameters("", "out B z, in bit<8> m", "z = {m};")));
  CHECK(proves(left, with_parameters("", "in bit<8> n, out B a", "a = {n};")));
  CHECK_FALSE(proves(left, with_parameters("", "in bit<8> m, out B a", "a = {m};")));
}

TEST_CASE("an output that one side lacks differs once the other writes it") {
  const auto both = [](const char* direction, const char* statements) {
    return with_parameters("struct M { bit<8> x; bit<8> extra; B b; }",
                           fmt::format("{} M m", direction), statements);
  };
  for (const char* direction : {"out", "inout"}) {
    for (const char* mode : {"arbitrary", "zero"}) {
      const std::string one =
          with_parameters("struct M { bit<8> x; }", fmt::format("{} M m", direction), "m.x = 1;");
      CHECK(proves(both(direction, "m.x = 1;"), one, {"--undefined", mode}));
      CHECK_FALSE(proves(one, both(direction, "m.x = 1; m.extra = 0;"), {"--undefined", mode}));
      CHECK_FALSE(proves(both(direction, "m.x = 1; m.b = {0};"), one, {"--undefined", mode}));
      CHECK(proves(both(direction, "m.x = 1; m.b = {0};"), one,
                   {"--undefined", mode, "--ignore", "m.b"}));
    }
  }
}

TEST_CASE("fields of different widths do not pair") {
  CHECK_FALSE(proves(straight("h.x = 1;", "struct H { bit<8> x; }"),
                     straight("h.x = 1;", "struct H { bit<9> x; }")));
}

TEST_CASE("--map pairs other names, and an option that names nothing is refused") {
  const std::string left = straight("p.extract(h.a); p.extract(h.b);");
  const std::string right = straight("p.extract(h.b); p.extract(h.a);");
  CHECK_FALSE(proves(left, right));
  CHECK_FALSE(proves(left, right, {"--map", "h.a=h.b"}));
  CHECK(proves(left, right, {"--map", "h.a=h.b", "--map", "h.b=h.a"}));
  CHECK(contains(input_error_of([&] {
                   proves(left, right, {"--map", "h.a=h.c"});
                 }),
                 "--map h.a=h.c: the right parser has no 'h.c'"));
  CHECK(contains(input_error_of([&] {
                   proves(left, right, {"--ignore", "h.c"});
                 }),
                 "--ignore h.c: neither parser has such an output"));
}

TEST_CASE("a header whose fields were renamed or cut anew is compared by its bits") {
  const auto cut = [](const char* fields) {
    return straight("p.extract(h.t);",
                    fmt::format("header T {{ {} }} struct H {{ T t; }}", fields));
  };
  const std::string whole = cut("bit<4> keep; bit<12> rest;");
  CHECK(proves(whole, cut("bit<4> keep; bit<3> flags; bit<9> offset;")));
  CHECK_FALSE(proves(whole, cut("bit<12> other; bit<4> keep;")));
  CHECK_FALSE(proves(whole, cut("bit<12> rest; bit<4> keep;")));
}

TEST_CASE("names pair across p4c's flattening of structs, tuples, headers and unions") {
  const std::string source = with_parameters(
      "struct In { bit<8> x; bit<8> x1; } header T { In f; } header_union U { B a; B b; }"
      "struct M { In in1; tuple<bit<8>> t; T h; U u; U[1] s; }",
      "inout M m", "m.in1.x = m.t[0]; p.extract(m.h); m.h.f.x1 = m.in1.x1; m.s[0] = m.u;");
  const auto flat = [](const char* copied) {
    return with_parameters(
        "header T { bit<8> _f_x0; bit<8> _f_x11; } struct M { bit<8> _in1_x0; bit<8> _in1_x11;"
        "bit<8> _t_f02; T _h3; B _u4_a; B _u4_b; B _s50_a; B _s50_b; }",
        "inout M m",
        fmt::format("m._in1_x0 = m._t_f02; p.extract(m._h3); m._h3._f_x11 = m.{};"
                    "m._s50_a = m._u4_a; m._s50_b = m._u4_b;",
                    copied));
  };
  CHECK(proves(source, flat("_in1_x11")));
  CHECK(proves(flat("_in1_x11"), source));
  CHECK_FALSE(proves(source, flat("_in1_x0")));
}

TEST_CASE("varbits are compared by length and bits, whatever their capacities") {
  const auto reading = [](int capacity, const char* statements) {
    return straight(statements,
                    fmt::format("header V {{ varbit<{}> v; }} struct H {{ V v; }}", capacity));
  };
  CHECK(proves(reading(16, "p.extract(h.v, 8);"), reading(800, "p.extract(h.v, 8);")));
  CHECK_FALSE(proves(
      reading(16, "verify(p.lookahead<bit<8>>() == 0, error.NoMatch); p.extract(h.v, 8);"),
      reading(
          16,
          "verify(p.lookahead<bit<8>>() == 0, error.NoMatch); p.extract(h.v, 0); p.advance(8);")));
  const std::string looped = reading(2048, "p.extract(h.v, (bit<32>) p.lookahead<bit<16>>() * 8);");
  CHECK(proves(looped, looped));
  CHECK(contains(input_error_of([&] {
                   proves(looped, looped, {"--claim", "errors"});
                 }),
                 "too many to compare failures"));
}

TEST_CASE("value sets pair by their control-plane names") {
  const auto with_set = [](const char* declaration, const char* name) {
    return program(fmt::format(
        "{} state start {{ p.extract(h.a); transition select(h.a.v) {{ {}: accept; }} }}",
        declaration, name));
  };
  const std::string left = with_set("value_set<bit<8>>(2) ports;", "ports");
  CHECK(proves(left, with_set("@name(\"P.ports\") value_set<bit<8>>(2) ports_0;", "ports_0")));
  CHECK_FALSE(proves(left, with_set("value_set<bit<8>>(2) tags;", "tags")));
  CHECK(proves(left, with_set("value_set<bit<8>>(2) tags;", "tags"), {"--map", "ports=tags"}));
  CHECK_FALSE(proves(left, with_set("value_set<bit<8>>(3) ports;", "ports")));
  CHECK(proves(left, with_set("value_set<bit<8>>(3) ports;", "ports"), {"--claim", "inclusion"}));
}

TEST_CASE("calls to an extern without a model must be the same, in the same order") {
  const auto calling = [](const char* statements) {
    return straight(statements,
                    "extern bit<8> f(in bit<8> x); extern void g(); extern void say(string s);");
  };
  const std::string left = calling("h.x = f(1); g();");
  CHECK(proves(left, calling("bit<8> y = f(2 - 1); g(); h.x = y;")));
  CHECK_FALSE(proves(left, calling("h.x = f(2); g();")));
  CHECK_FALSE(proves(left, calling("g(); h.x = f(1);")));
  CHECK_FALSE(proves(left, calling("h.x = f(1);")));
  CHECK_FALSE(proves(calling("f(1); h.x = f(1);"), calling("h.x = f(1); f(1);")));
  CHECK_FALSE(proves(calling("say(\"a\");"), calling("say(\"b\");")));
  CHECK(contains(prove_texts(".p4", left, left).assumptions.at(0), "'f' has no model"));

  // The result decides the verdict, so the arguments matter even where outputs do not.
  const std::string one = calling("verify(f(1) == 0, error.NoMatch);");
  CHECK(proves(one, one, {"--claim", "language"}));
  CHECK_FALSE(proves(one, calling("verify(f(2) == 0, error.NoMatch);"), {"--claim", "language"}));
  CHECK_FALSE(proves(one, calling("verify(f(2) == 1, error.NoMatch);"),
                     {"--claim", "none", "--require", "false"}));
}

TEST_CASE("Tofino's residual checksum must be taken at the same place in the packet") {
  const auto taking = [](const char* statements) {
    return program(
        fmt::format("Checksum() sum; state start {{ {} transition accept; }}", statements),
        "const bit<32> PORT_METADATA_SIZE = 64; extern T port_metadata_unpack<T>(packet_in p);"
        "extern Checksum { Checksum(); void subtract_all_and_deposit<T>(out T residual); }");
  };
  const std::string late = taking("p.advance(16); sum.subtract_all_and_deposit(h.x);");
  CHECK(proves(late, taking("p.advance(8); p.advance(8); sum.subtract_all_and_deposit(h.x);")));
  CHECK_FALSE(proves(late, taking("sum.subtract_all_and_deposit(h.x); p.advance(16);")));
}

TEST_CASE("a condition holds only if it is true whatever the undefined fields hold") {
  const std::string text =
      straight("p.extract(h.a); p.extract(h.s.next); h.a.v = 1;", "const bit<8> ONE = 1;");
  const auto holds = [&](const char* condition) {
    return proves(text, text, {"--claim", "none", "--require", condition});
  };
  CHECK(holds("left.h.a.v == ONE && right.h.a.v == right.ONE"));
  CHECK(holds("left.h.a == right.h.a && left.h.b == right.h.b && !left.h.b.isValid()"));
  CHECK(holds("left.h.a.v == 1 || left.h.b.v == 0"));
  CHECK(holds("left.h.b.v == 0 || left.h.a.v == 1"));
  CHECK(holds("!(left.h.b.v == 0 && left.h.a.v == 2)"));
  CHECK(holds("(left.h.b.isValid() ? left.h.b.v : 3) == 3"));
  CHECK(holds("left.h.s.last.v == left.h.s[left.h.a.v - 1].v"));
  CHECK_FALSE(holds("left.h.b.v == 0"));
  CHECK_FALSE(holds("!(left.h.b.v != 0)"));
  CHECK_FALSE(holds("left.h.b.v == right.h.b.v"));
  CHECK_FALSE(holds("left.h.x == 0 || left.h.x != 0"));
}

TEST_CASE("a filter is a P4 expression over one side's parameters") {
  const std::string any = straight("p.extract(h.a);");
  const std::string even = straight("p.extract(h.a); verify(h.a.v[0:0] == 0, error.NoMatch);");
  CHECK(proves(any, even, {"--left-filter", "h.a.v & 1 == 0"}));
  CHECK(proves(any + "#define EVEN(x) (x % 2 == 0)", even, {"--left-filter", "EVEN(h.a.v)"}));
  CHECK_FALSE(proves(any, even, {"--left-filter", "h.a.v[7:7] == 0"}));
  CHECK(
      proves(any, program("state start { }"), {"--left-filter", "h.s.last.isValid() || h.x == 0"}));
  CHECK(contains(input_error_of([&] {
                   proves(any, even, {"--left-filter", "h.a.v"});
                 }),
                 "1:5: error: expected a value of type 'bool'"));
}

}  // namespace
}  // namespace leapcert::testing
