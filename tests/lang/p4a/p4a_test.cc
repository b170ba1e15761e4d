#include <doctest/doctest.h>

#include "prover/engine/certificate/certify.h"
#include "prover/lang/registry.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

std::string lowered(const std::string& text) {
  Sources sources;
  Terms terms;
  SharedCodes codes;
  const auto program = language_of({}, "p4a").read(sources, sources.add("t.p4a", text), "", {});
  return core_text(terms,
                   program->lower(0, {terms, codes, Side::left, Undefined::initial})->automaton);
}

Verdict compare(const std::string& left, const std::string& right,
                std::vector<std::string> flags = {}) {
  return prove_texts(".p4a", left, right, std::move(flags)).verdict;
}

}  // namespace

TEST_CASE("a width is inferred from the window and the noise so far") {
  const std::string text = lowered(
      "q { noise(2); extract(x); need(3); w := $window; n := $noise; consume(9); x := 0000; goto "
      "accept }");
  CHECK(contains(text, "bit<7> w;"));
  CHECK(contains(text, "bit<2> n;"));
}

TEST_CASE("statements run in order, and slices count from the first bit") {
  CHECK(lowered(R"(q {
                     extract(a, 8); lookahead(next, 4);
                     b := a[0:3]; a := next ++ b
                     select(a[0:0], b) { (1, _) => q  (_, 0x5) => accept }
                   })") == R"(bit<8> a;
bit<4> next;
bit<4> b;

q {
  need(12);
  consume(8);
  a' := $window[8:11] ++ $window[0:3];
  next' := $window[8:11];
  b' := $window[0:3];
  cases {
    $window[8:8] => q
    $window[0:3] == 0x5 => accept
  }
}
)");
}

TEST_CASE("the paper's spellings mean the same as the plain ones") {
  const std::string plain = "q { extract(x, 4); y := x; select(x) { 0101 => accept _ => q } }";
  CHECK(lowered("q {\n extract(x,\n 4)\n y \u2190 x\n select(x\n) { (0101) \u21d2 goto\n accept "
                "(_) \u21d2 q } }") == lowered(plain));
  CHECK(lowered("bit<4> x; /* a */ q { extract(x); y <- x; // b\n select(x) { 0x5 => accept; _ => "
                "q; } }") == lowered(plain));
}

TEST_CASE("a width may come from a later state") {
  CHECK(lowered(
            "a { z := y ++ y; goto b } b { y := x[0:2]; goto c } c { extract(x, 5); goto accept }")
            .starts_with("bit<5> x;\nbit<3> y;\nbit<6> z;\n"));
}

TEST_CASE("primed assignments are simultaneous, and plain ones are not") {
  const std::string start = "q { extract(a, 2); extract(b, 2); goto r } ";
  const std::string swapped = "q { extract(b, 2); extract(a, 2); goto accept }";
  const std::vector<std::string> same = {"--require", "left.a == right.a && left.b == right.b"};
  CHECK(compare(start + "r { a' := b; b' := a; goto accept }", swapped, same) == Verdict::proved);
  CHECK(compare(start + "r { a := b; b := a; goto accept }", swapped, same) == Verdict::refuted);
}

TEST_CASE("operators have their usual meaning and precedence") {
  for (const char* fact :
       {"0x3 + 0x2 * 0x4 == 0xb", "0x1 - 0x2 == 0xf", "0x6 & 0x3 == 0x2",
        "(0x6 ^ 0x3 | 0x8) == 0xd", "0x3 << 1 == 0x6", "0x6 >> 10 == 0x1", "0x1 < 0x8 && 0x8 > 0x1",
        "0x2 <= 0x2 && !(0x3 <= 0x2)", "0x2 >= 0x2 && !(0x2 >= 0x3)", "0 || 0x1 != 0x2",
        "~0b10 == 01", "(0 ? 00 : 1 ? 01 : 10) == 01"}) {
    CAPTURE(std::string(fact));
    CHECK(contains(lowered(fmt::format("q {{ cases {{ {} => accept }} }}", fact)),
                   "    1 => accept"));
  }
}

TEST_CASE("under --undefined zero the store starts at zero") {
  const std::string branches = "bit<2> x; zero { consume(1); select(x) { 00 => accept } }";
  CHECK(compare(branches, branches) == Verdict::refuted);
  CHECK(compare(branches, "q { consume(1); goto accept }", {"--undefined", "zero"}) ==
        Verdict::proved);
}

TEST_CASE("core text reads back as the same automaton") {
  for (uint32_t seed = 0; seed < rounds(500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const std::string text = core_text(terms, random_problem(random, terms).automata.right);
    CHECK(lowered(text) == text);
  }
  const std::string keywords = lowered(
      "bit<1> cases; bit<1> select; bit { cases := select; select(cases) { 1 => need } }"
      "need { extract(extract, 1); goto bit }");
  CHECK(lowered(keywords) == keywords);
}

TEST_CASE("an error shows its line and a caret") {
  CHECK(input_error_of([] { lowered("q {\n\textract(x, 8);\n\tselect(x[4:9]) {}\n}"); }) ==
        "t.p4a:3:10: error: slice [4:9] is outside its operand, which has 8 bits\n"
        "   select(x[4:9]) {}\n"
        "           ^");
}

TEST_CASE("bad input is refused at its place") {
  const std::pair<std::string, const char*> cases[] = {
      {"", "1:1: error: expected the name of a state, but the text ends"},
      {"q { extract(x, 8); }", "1:20: error: expected a statement, 'goto' or 'select', found '}'"},
      {"q { goto r }", "1:10: error: there is no state 'r'"},
      {"q { goto accept } q { goto accept }", "1:19: error: there is already a state 'q'"},
      {"accept { goto reject }", "1:1: error: expected the name of a state"},
      {"q { goto r } r { lookahead(x, 1); goto q }", "is on a cycle that consumes nothing"},
      {"q { extract(x, 0); goto accept }", "1:16: error: a variable has at least one bit"},
      {"q { extract(x, 99999999999); goto accept }", "1:16: error: 99999999999 is over the limit"},
      {"q { consume(1048576); need(1); goto accept }", "1:23: error: the state is over the limit"},
      {"q { extract(x, 8); extract(x, 4); goto accept }",
       "1:28: error: 'x' has 4 bits here, but 8 on line 1"},
      {"bit<1> x; bit<1> x; q { goto accept }", "1:18: error: 'x' is declared twice"},
      {"q { extract(x); goto accept }", "1:13: error: the width of 'x' is not known"},
      {"q { x := y; y := x; goto accept }", "1:10: error: the width of 'y' is not known"},
      {"bit<32> x; q { x := 0x0000; goto accept }",
       "1:16: error: 'x' has 32 bits, but is given 16"},
      {"q { x := 12; goto accept }", "1:10: error: '12' is no constant"},
      {"q { x := 0x; goto accept }", "1:10: error: '0x' is no constant"},
      {"q { x = 1; goto accept }", "1:7: error: write ':=' to assign"},
      {"q { x := 1 + 01; goto accept }",
       "1:12: error: the operands of '+' differ in width: 1 and 2 bits"},
      {"q { x := 01 && 01; goto accept }", "1:13: error: '&&' takes one bit"},
      {"q { x := 0x5[3:0]; goto accept }",
       "1:13: error: slices count from the first bit on the wire"},
      {"q { x := 1; x' := 0; goto accept }",
       "1:13: error: a state that assigns x' cannot assign x again"},
      {"q { select(01) { 1 => accept } }",
       "1:18: error: the pattern has 1 bits, but its key '01' has 2"},
      {"q { select(0, 1) { 1 => accept } }",
       "1:20: error: this case has 1 pattern, but the select has 2 keys"},
      {"q { cases { 01 => accept } }", "1:13: error: a condition takes one bit"},
      {"q { cases { $window[0] => accept } }", "1:13: error: '$window' has no value"},
      {"q { $noise := 1; goto accept }", "1:5: error: '$noise' is no variable of the store"},
      {"q { goto accept } /*", "1:19: error: this comment is never closed"},
      {"q { goto accept } @", "1:19: error: unexpected character"},
      {"q { x := " + std::string(100000, '('), "nesting is over the limit"},
  };
  for (const auto& bad : cases) {
    const std::string error = input_error_of([&] { lowered(bad.first); });
    CAPTURE(error);
    CHECK(contains(error, bad.second));
  }
}

}  // namespace leapcert::testing
