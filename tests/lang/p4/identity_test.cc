// What makes two calls, externs, value sets or parsers the same, and what tells them apart.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

bool proves(const std::string& left, const std::string& right) {
  const Verdict verdict = prove_texts(".p4", left, right, {}).verdict;
  REQUIRE(verdict != Verdict::unknown);
  return verdict == Verdict::proved;
}

// A program with `@@` in it, and two things to put there.
struct Pair {
  std::string text;
  const char* left;
  const char* right;

  std::string with(const char* filling) const {
    std::string filled = text;
    return filled.replace(filled.find("@@"), 2, filling);
  }
};

void check_same(std::initializer_list<Pair> pairs) {
  for (const Pair& pair : pairs) {
    INFO(pair.with(pair.left), " against ", std::string(pair.right));
    CHECK(proves(pair.with(pair.left), pair.with(pair.right)));
  }
}

// The left side is its own control.
void check_different(std::initializer_list<Pair> pairs) {
  for (const Pair& pair : pairs) {
    INFO(pair.with(pair.left), " against ", std::string(pair.right));
    CHECK(proves(pair.with(pair.left), pair.with(pair.left)));
    CHECK_FALSE(proves(pair.with(pair.left), pair.with(pair.right)));
  }
}

// `P` has these locals, and runs these statements after it has read `h.a`.
std::string with_locals(std::string_view locals, std::string_view statements,
                        std::string_view declarations = "") {
  return program(
      fmt::format("{} state start {{ p.extract(h.a); {} transition accept; }}", locals, statements),
      declarations);
}

std::string with_parameters(std::string_view declarations, std::string_view parameters,
                            std::string_view statements) {
  return fmt::format(
      "#include <core.p4>\n{} parser P(packet_in p, {}) {{ state start {{ {} transition accept; }} "
      "}}",
      declarations, parameters, statements);
}

constexpr const char* kMain = "parser T(packet_in p, out H h); package Top(T t); Top(P()) main;";
constexpr const char* kSum = R"(
    extern InternetChecksum { InternetChecksum(); void add<T>(in T data); void clear();
                              bit<16> get(); })";
constexpr const char* kCounter = R"(
    const bit<32> PORT_METADATA_SIZE = 64; extern T port_metadata_unpack<T>(packet_in p);
    extern ParserCounter { ParserCounter(); void increment(in bit<8> by); bool is_zero(); })";

TEST_CASE("named arguments are evaluated and copied out in the order that they are written") {
  const char* routines = R"(
      void fill(out bit<8> one, out bit<8> two) { one = 1; two = 2; }
      parser Fill(out bit<8> one, out bit<8> two) { state start { one = 1; two = 2; transition accept; } }
      bit<8> twice(inout bit<8> v) { v = v * 2; return v; }
      bit<8> minus(in bit<8> from, in bit<8> less) { return from - less; })";
  const auto x_after = [&](const char* statements) {
    return run_text(straight(statements, routines), "").fields["h.x"];
  };
  CHECK(x_after("fill(two = h.x, one = h.x);") == "0x01");
  CHECK(x_after("fill(one = h.x, two = h.x);") == "0x02");
  CHECK(x_after("Fill.apply(two = h.x, one = h.x);") == "0x01");
  CHECK(x_after("bit<8> v = 3; h.x = minus(less = v, from = twice(v));") == "0x03");
  CHECK(x_after("bit<8> v = 3; h.x = minus(from = twice(v), less = v);") == "0x00");

  const std::string calling = with_locals("", "@@", R"(
      extern void both(out bit<8> one, out bit<8> two); extern void see(in bit<8> a, in bit<8> b);
      bit<8> step(inout bit<8> v) { v = v + 1; return v; })");
  check_different({{calling, "both(one = h.x, two = h.x);", "both(two = h.x, one = h.x);"}});
  check_same(
      {{calling, "both(two = h.x, one = h.x);", "both(h.x, _);"},
       {calling, "see(b = h.a.v, a = step(h.a.v));", "see(h.a.v + 1, h.a.v); step(h.a.v);"}});
}

TEST_CASE("the named arguments of extract and verify are evaluated as they are written") {
  const char* declarations = R"(
      header V { varbit<16> v; } struct H { V[2] s; } error { Late }
      bit<8> step(inout bit<8> v) { v = v + 1; return v; }
      error spoil(inout bool ok) { ok = false; return error.Late; })";
  Outcome outcome = run_text(straight("bit<8> i = 0; p.extract(variableFieldSizeInBits = 8 * "
                                      "(bit<32>) step(i), variableSizeHeader = h.s[i]);",
                                      declarations),
                             "2a");
  CHECK(outcome.fields["h.s[1].v"] == "8:2a");
  const auto end_of = [&](const std::string& call) {
    return run_text(straight("bool ok = true;" + call, declarations), "").end;
  };
  CHECK(end_of("verify(toSignal = spoil(ok), check = ok);") == "Late");
  CHECK(end_of("verify(check = ok, toSignal = spoil(ok));") == "accept");
}

TEST_CASE("calls to an extern differ in their types, their overload and their parameters") {
  const std::string calling = with_locals("", "@@", R"(
      header Twin { bit<8> v; } struct Nest { bit<8> v; } struct tuple_0 { bit<8> f0; bit<8> f1; }
      enum Hue { red } enum Mood { red }
      extern void take<T>(in T value); extern void note<T>(); extern T give<T>();
      extern void range(@optional in bit<8> low, @optional in bit<8> high);
      extern void send(in bit<8> port); extern void send(in bit<8> group);
      extern void say(string a, @optional string b);)");
  check_different({
      {calling, "take(h.a.v);", "take((int<8>) h.a.v);"},
      {calling, "take(true);", "take(1w1);"},
      {calling, "take(Hue.red);", "take(Mood.red);"},
      {calling, "take<Nest>({1});", "take(8w1);"},
      {calling, "take({{8w1}, 8w2});", "take({8w1, {8w2}});"},
      {calling, "note<B>();", "note<Twin>();"},
      {calling, "h.x = give<bit<8>>();", "h.x = (bit<8>) give<int<8>>();"},
      {calling, "range(low = 1);", "range(high = 1);"},
      {calling, "send(port = 1);", "send(group = 1);"},
      {with_locals("", "bit<8> v = 1; f(v);", "extern void f(@@ bit<8> v);"), "in", "inout"},
      {with_locals("", "f({1, 2});", "struct S { @@ } extern void f(in S s);"),
       "bit<8> a; bit<8> b;", "bit<8> b; bit<8> a;"},
  });
  check_same({{calling, "take(h.a.v);", "take<bit<8>>(value = h.a.v);"},
              {calling, "range(1, 2);", "range(high = 2, low = 1);"},
              {calling, "take({h.a.v, 8w2});", "take<tuple_0>({h.a.v, 2});"}});
}

TEST_CASE("extern instances differ in their type arguments and constructor arguments") {
  const std::string making = with_locals("@@", "h.x = e.get();", R"(
      match_kind { near, far } extern Seed { Seed(bit<8> n); }
      extern Box<T> { Box(); bit<8> get(); } typedef Box<bool> Flag;
      extern E { E(Seed seed); E(match_kind kind); E(list<bit<8>> items); E(bit<8> low);
                 E(bit<8> high); bit<8> get(); })");
  check_different({
      {making, "Box<bit<8>>() e;", "Box<int<8>>() e;"},
      {making, "E(low = 1) e;", "E(high = 1) e;"},
      {making, "E(low = 1) e;", "E(low = 2) e;"},
      {making, "Seed(1) s; E(seed = s) e;", "Seed(2) s; E(seed = s) e;"},
      {making, "Seed(1) s; E(seed = s) e;", "Seed(1) t; E(seed = t) e;"},
      {making, "E(seed = Seed(1)) e;", "E(seed = Seed(2)) e;"},
      {making, "E(kind = near) e;", "E(kind = far) e;"},
      {making, "E(items = {1, 2}) e;", "E(items = {2, 1}) e;"},
  });
  check_same({{making, "Flag() e;", "Box<bool>() e;"},
              {making, "E(seed = Seed(1)) e;", R"(@name("e.seed") Seed(1) s; E(seed = s) e;)"}});
}

TEST_CASE("an instance without a declaration is one instance, named after its place") {
  const std::string declarations = std::string(kCounter) + R"(
      extern Cell { Cell(); bit<8> get(); }
      parser Read(out bit<8> to)(Cell cell) { state start { to = cell.get(); transition accept; } }
      parser Own(out bit<8> to) { Cell() cell; state start { to = cell.get(); transition accept; } }
      parser Outer(out bit<8> to) { state start { Own.apply(to); transition accept; } })";
  const std::string reading =
      with_locals("Read(Cell()) one; Read(Cell()) two; Outer() outer;", "@@", declarations) + kMain;
  check_different({{reading, "one.apply(h.x);", "two.apply(h.x);"},
                   {reading, "outer.apply(h.x); outer.apply(h.x);", "outer.apply(h.x);"}});
  CHECK(refusal_of(with_locals("", "Own.apply(h.x); Own.apply(h.x);", declarations) + kMain)
            .ends_with("two externs are both called 'Own.cell'"));
}

TEST_CASE("externs that are handed in pair by position, and keep their state") {
  const char* tally = "extern Tally { void bump(); }";
  check_different(
      {{with_parameters(tally, "@@", "a.bump();"), "Tally a, Tally b", "Tally b, Tally a"}});
  CHECK(proves(with_parameters(tally, "Tally a", "a.bump();"),
               with_parameters(tally, "Tally b", "b.bump();")));

  const std::string summing = with_parameters(kSum, "InternetChecksum c, out bit<16> r", "@@");
  const std::string counting = with_parameters(kCounter, "ParserCounter c, out bool r", "@@");
  check_different({
      {summing, "c.clear(); r = c.get();", "r = c.get(); c.clear();"},
      {summing, "c.add(16w1);", "c.add(16w2);"},
      {summing, "c.add(16w1);", ""},
      {counting, "c.increment(1);", "c.increment(2);"},
      {counting, "r = c.is_zero();", "r = true;"},
      // The two may be one object.
      {with_parameters(kSum, "InternetChecksum c, InternetChecksum d, out bit<16> r", "@@"),
       "c.clear(); r = d.get();", "r = d.get(); c.clear();"},
      // No parser clears a global.
      {with_locals("", "@@ h.w = {c.get()};", std::string(kSum) + "InternetChecksum() c;"),
       "c.clear();", ""},
  });
  check_same({{summing, "c.add(16w1); c.add(16w2);", "c.add(16w3);"},
              {counting, "c.increment(1); c.increment(2);", "c.increment(3);"}});
}

TEST_CASE("the states of two externs do not pair as flattened fields do") {
  const std::string global =
      with_locals("", "c.add(16w1);", std::string(kSum) + R"(@name("@@") InternetChecksum() c;)");
  check_different({{global, ".a.b", ".a_b"}, {global, ".a[0]", ".a0"}});
}

TEST_CASE("a proof says when it takes a type for what p4c lowers it to") {
  const auto says_so = [](const char* left, const char* right) {
    const Pair pair{
        with_locals("Box<T>() box;", "box.poke();", "@@ extern Box<X> { Box(); void poke(); }"),
        left, right};
    const Pair call{with_locals("", "T t = ...; f(t);", "@@ extern void f<X>(in X x);"), left,
                    right};
    size_t count = 0;
    for (const Pair& one : {pair, call}) {
      const ParserResult result = prove_texts(".p4", one.with(left), one.with(right));
      REQUIRE(result.verdict == Verdict::proved);
      for (const std::string& assumption : result.assumptions) {
        count += contains(assumption, "what p4c lowers it to") ? 1U : 0U;
      }
    }
    return count;
  };
  const char* plain = "typedef bit<8> T;";
  CHECK(says_so(plain, plain) == 0);
  CHECK(says_so("type bit<8> T;", plain) == 2);
  CHECK(says_so("typedef bool T;", "type bool Flag; typedef Flag T;") == 2);
  CHECK(says_so(plain, "enum bit<8> T { one = 1 }") == 2);
  CHECK(says_so("struct I { bit<8> v; } struct T { I i; }", "struct T { bit<8> _i_v0; }") == 2);
  CHECK(says_so("typedef tuple<bit<8>> T;", "struct tuple_0 { bit<8> f0; } typedef tuple_0 T;") ==
        2);
}

TEST_CASE("an extern that only has the name of one with a model has none") {
  const std::string wrapper =
      std::string(kSum) + "extern Pump { Pump(InternetChecksum c); void feed(); }";
  check_different({
      {with_locals("", "@@", "extern void log_msg(string text);"), "log_msg(\"a\");", ""},
      {with_locals("", "@@", "extern void verify(in bool alarm, in error code);"),
       "verify(alarm = true, code = error.NoMatch);", ""},
      {with_locals("", "@@", "extern bit<8> static_assert(in bit<8> a, in bit<8> b, in bit<8> c);"),
       "h.x = static_assert(1, 2, 3);", "h.x = 1;"},
      {with_locals("", "@@", "extern bit<8> sizeInBytes<T>(in T a);"), "h.x = sizeInBytes(h.a);",
       "h.x = 1;"},
      {with_locals("InternetChecksum(7) c;", "@@",
                   "extern InternetChecksum { InternetChecksum(bit<16> seed); bit<16> get(); }"),
       "h.w = {c.get()};", "h.w = {0xffff};"},
      {with_locals("InternetChecksum() c;", "@@", "#include <v1model.p4>\n" + std::string(kSum)),
       "h.w = {c.get()};", "h.w = {0xffff};"},
      {with_locals("InternetChecksum() c; Pump(c) w;", "w.feed(); @@", wrapper), "h.w = {c.get()};",
       "h.w = {0xffff};"},
      // Only the real V1Switch refuses lengths that are no whole bytes.
      {straight("p.advance(@@);") +
           "parser T(packet_in p, out H h); package V1Switch(T t); V1Switch(P()) main;",
       "3", "4"},
  });
  const std::string own_packet = R"(
      extern packet_in { packet_in(); void advance(in bit<32> bits); }
      parser P(packet_in p) { packet_in() other; state start { @@.advance(8); transition accept; } })";
  check_different({{own_packet, "other", "p"}});
}

TEST_CASE("value sets are the same by their whole names, and only if their entries are alike") {
  const auto selecting = [](const char* keys) {
    return program(fmt::format("@@ state start {{ p.extract(h.a); p.extract(h.b); transition "
                               "select({}) {{ s_0: accept; }} }}",
                               keys),
                   "struct AB { bit<8> a; bit<8> b; } struct BA { bit<8> b; bit<8> a; }");
  };
  const std::string one = selecting("h.a.v");
  const std::string two = selecting("h.a.v, h.b.v");
  check_different({
      {one, R"(@name("in.s") value_set<bit<8>>(1) s_0;)",
       R"(@name("out.s") value_set<bit<8>>(1) s_0;)"},
      {one, R"(@name("in.s") value_set<bit<8>>(1) s_0;)",
       R"(@name("s") value_set<bit<8>>(1) s_0;)"},
      {one, R"(@name(".s") value_set<bit<8>>(1) s_0;)", R"(@name("s") value_set<bit<8>>(1) s_0;)"},
      {two, "value_set<AB>(1) s_0;", "value_set<BA>(1) s_0;"},
  });
  check_same({
      {one, R"(@name("P.s") value_set<bit<8>>(1) s_0;)", R"(@name("s") value_set<bit<8>>(1) s_0;)"},
      {two, "value_set<AB>(1) s_0;", "value_set<tuple<bit<8>, bit<8>>>(1) s_0;"},
  });
  CHECK_FALSE(proves(Pair{one, "", ""}.with("value_set<bit<8>>(1) s_0;"),
                     Pair{selecting("(int<8>) h.a.v"), "", ""}.with("value_set<int<8>>(1) s_0;")));
  // Only p4c, which also renames the local, writes the parser's own name there.
  check_different(
      {{with_locals("@@ E() e;", "e.f();", "extern E { E(); void f(); }"), R"(@name("P.e"))", ""}});
}

TEST_CASE("a constructor takes nothing that is known only when its parser is applied") {
  const auto applying = [](const char* parameter, const char* argument, const char* statements) {
    return refusal_of(with_locals(
        "E() e; Sub() sub;", statements,
        fmt::format("extern E {{ E(); }} extern F<T> {{ F(T given); }}"
                    "parser Sub({}) {{ F({}) f; state start {{ transition accept; }} }}",
                    parameter, argument)));
  };
  CHECK(applying("E e", "e", "sub.apply(e);")
            .ends_with("'e' is known only at run time, so no constructor can take it"));
  CHECK(applying("in bit<8> n", "n", "sub.apply(1);")
            .ends_with("the argument for 'given' is not known at compile time"));
  CHECK(contains(applying("bit<8> n", "n", "sub.apply(1); sub.apply(2);"),
                 "was applied before with other constants or types"));
  CHECK(applying("bit<8> n", "n", "sub.apply(1); sub.apply(1);") == "no error");
  CHECK(applying("bit<8> n", "8w0", "sub.apply(1); sub.apply(2);") == "no error");
}

TEST_CASE("a checksum without a model is still cleared by each run of its parser") {
  const std::string summing =
      with_locals("@@", "s.apply(h.w.v); s.apply(h.w.v);", std::string(kSum) + R"(
      parser Own(out bit<16> r) { InternetChecksum() c;
        state start { c.add(8w1); r = c.get(); transition accept; } }
      parser Lent(out bit<16> r)(InternetChecksum c) {
        state start { c.add(8w1); r = c.get(); transition accept; } })") +
      kMain;
  check_different({{summing, "Own() s;", R"(@name("s.c") InternetChecksum() c; Lent(c) s;)"},
                   {summing, "Lent(InternetChecksum()) s;",
                    R"(@name("s.c") InternetChecksum() c; Lent(c) s;)"}});
}

TEST_CASE("names that a parser and its type give to different parameters are not guessed at") {
  const auto applying = [](const char* arguments) {
    return with_locals("Outer(Inner()) outer;", "outer.apply(h.x);",
                       fmt::format(R"(
        parser Shape(out bit<8> r, in bit<8> a, in bit<8> b);
        parser Inner(out bit<8> r, in bit<8> b, in bit<8> a) {{ state start {{ r = b; transition accept; }} }}
        parser Outer(out bit<8> r)(Shape s) {{ state start {{ s.apply({}); transition accept; }} }})",
                                   arguments));
  };
  CHECK(run_text(applying("r, 1, 2"), "00").fields["h.x"] == "0x01");
  CHECK(refusal_of(applying("r = r, a = 1, b = 2")).ends_with("give every argument, by position"));
}

TEST_CASE("an optional parameter that is left out is not the global of its name") {
  CHECK(refusal_of(straight("h.x = f();",
                            "const bit<8> k = 1; bit<8> f(@optional in bit<8> k) { return k; }"))
            .ends_with("'k' is not a value"));
}

TEST_CASE("the receiver of a size method is not evaluated") {
  CHECK(run_text(straight("h.x = h.s[7].minSizeInBits() + h.s.last.v.maxSizeInBytes();"), "")
            .fields["h.x"] == "0x09");
  CHECK(contains(refusal_of(straight("h.x = h.s[7].v;")), "index 7 is outside"));
}

TEST_CASE("each parser of main has its slot") {
  const ScratchDir scratch;
  const Runner runner(scratch.write("t.p4", R"(
      parser A() { state start { transition accept; } } parser T();
      package Pipe(@optional T a, @optional T b); package Top(@optional Pipe one, Pipe two);
      Top(two = Pipe(b = A())) main;)"));
  const ParserName name = runner.program().parsers().at(0);
  CHECK(name.package == "Top");
  CHECK(name.slot == "1.1");
}

TEST_CASE("a parser must fit its package") {
  const auto fitting = [](const char* parameters, const char* main = "Top(P(), C())") {
    return refusal_of(fmt::format(
        "parser P({}) {{ state start {{ transition accept; }} }} control C() {{ apply {{}} }}"
        "parser T<X>(in X a, out X b, @optional out bool c); control U();"
        "package Top<Y>(T<Y> first, U second); {} main;",
        parameters, main));
  };
  CHECK(fitting("in bit<8> a, out bit<8> b") == "no error");
  CHECK(fitting("in bit<8> a, out bit<8> b, out bool c") == "no error");
  CHECK(fitting("in bit<8> a").ends_with("it has 1 parameters, and 'T' has 3"));
  CHECK(fitting("out bit<8> b, in bit<8> a").ends_with("'b' must be 'in'"));
  CHECK(fitting("in bit<8> a, out int<8> b").ends_with("'b' must be of type 'bit<8>'"));
  CHECK(fitting("in bit<8> a, out bit<8> b", "Top<bool>(P(), C())")
            .ends_with("'a' must be of type 'bool'"));
  CHECK(fitting("in bit a, out bit b", "Top(C(), P())")
            .ends_with("parameter 'first' of package 'Top' takes a parser"));
  CHECK(fitting("in bit a, out bit b", "Top(P(), P())").ends_with("takes no parser"));
}

TEST_CASE("a package gives its parser types, and leaves it its defaults") {
  const std::string generic = R"(#include <core.p4>
      header One { bit<8> v; } header Two { bit<16> v; }
      parser P<H>(packet_in p, out H h) { state start { p.extract(h); transition accept; } }
      control C(inout Two h) { apply {} }
      parser T<X>(packet_in p, out X h); control U<X>(inout X h); typedef T<Two> Wide;)";
  const auto offset = [&](const char* rest) { return run_text(generic + rest, "010203").offset; };
  CHECK(offset("package Top(T<One> t); Top(P()) main;") == 8);
  CHECK(offset("package Top(Wide t); Top(P()) main;") == 16);
  CHECK(offset("package Top<Y>(T<Y> t); Top<One>(P()) main;") == 8);
  CHECK(offset("package Top<Y>(T<Y> t, U<Y> u); Top(P(), C()) main;") == 16);
  CHECK(contains(refusal_of(generic + "package Top<Y>(T<Y> t); Top(P()) main;"),
                 "the type 'H' of 'P' is not known"));
  check_different({{with_parameters("", "out bit<8> r, in bit<8> n = @@", "r = n;") +
                        "parser T(packet_in p, out bit<8> r); package Top(T t); Top(P()) main;",
                    "1", "2"}});
}

}  // namespace
}  // namespace leapcert::testing
