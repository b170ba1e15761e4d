#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

ParserResult compare(const std::string& left, const std::string& right,
                     std::vector<std::string> flags = {}) {
  return prove_texts(".nkpl", "p = " + left, "p = " + right, std::move(flags));
}

bool are_same(const std::string& left, const std::string& right) {
  const Verdict verdict = compare(left, right).verdict;
  REQUIRE(verdict != Verdict::unknown);
  return verdict == Verdict::proved;
}

// Of the policies `p` and `q` that a script defines.
Verdict verdict_of(const std::string& script) {
  const ScratchDir scratch;
  const std::string path = scratch.write("x.nkpl", script);
  return prove_checked({path + "#p", path + "#q", "-j1"}).verdict();
}

std::string history_of(const std::string& left, const std::string& right) {
  return compare(left, right).counterexample.value_or(Explanation()).text.value_or("none");
}

}  // namespace

TEST_CASE("operators bind as NKPL says") {
  CHECK(are_same("@a:=1; @a=1 intersect @b=2", "@a:=1; @b=2"));
  CHECK(are_same("@a=1 + @b=1; @c=1", "@a=1 + (@b=1; @c=1)"));
  CHECK(are_same("@a=1 - @b=1 xor @c=1", "(@a=1 - @b=1) ^ @c=1"));
  CHECK_FALSE(are_same("@a=1 - @b=1 xor @c=1", "@a=1 - (@b=1 ^ @c=1)"));
  CHECK(are_same("!@a=1*", "skip"));
  CHECK(are_same("@a=1-@a=-1", "@a=1"));
  CHECK(are_same("@a=1 ∧ @b=2? ∨ ⊥ | ¬⊤", "@b=2⋅@a=1"));
}

TEST_CASE("a field has more values than are mentioned") {
  CHECK_FALSE(are_same("@a=0 + @a=1", "skip"));
  CHECK_FALSE(are_same("rangesum @a -2..1", "skip"));
  CHECK_FALSE(are_same("@a!=0; @a!=1", "drop"));
  CHECK(are_same("forall @a (@a=0 + @a=1)", "drop"));
  CHECK(are_same("forall @a drop", "drop"));
  CHECK(are_same("exists @a (@a!=0; @b=1)", "@b=1"));
  CHECK(history_of("@a=2147483647 + @a=-2147483648", "@a=2147483647") ==
        "in     a=-2147483648\nout    a=-2147483648");
}

TEST_CASE("histories tell apart what outputs do not") {
  CHECK_FALSE(are_same("dup", "skip"));
  CHECK_FALSE(are_same("dup; dup", "dup"));
  CHECK(are_same("@a=1; dup", "dup; @a=1"));
  CHECK_FALSE(are_same("@a:=1; dup; @a:=2", "@a:=3; dup; @a:=2"));
  CHECK(history_of("@a=0; @a:=1; dup; @a:=2", "drop") == "in     a=0\nhop 1  a=1\nout    a=2");
  CHECK(compare("dup; dup", "dup*", {"--claim", "inclusion"}).verdict == Verdict::proved);
  CHECK(compare("dup*", "dup; dup", {"--claim", "inclusion"}).verdict == Verdict::refuted);
}

TEST_CASE("statements run in order, and names are bound at once") {
  CHECK(verdict_of("p = @a=1\nq = p\np = p + @a=2\nq = @a=2\n\n-- a remark\n\t+ q") ==
        Verdict::proved);
  CHECK(verdict_of("p = drop\nn = 3\nfor i in -1..n do p = p + @a=i\nq = rangesum @a -1..3") ==
        Verdict::proved);
  CHECK(verdict_of("p = skip\nfor i = 1..0 do p = undefined\nq = skip") == Verdict::proved);
}

TEST_CASE("the first rule of a table that matches wins") {
  const std::string tables =
      "table @sw=1\n @a=1 => drop\n @b=1 => @pt:=1 + @pt:=2\n skip => @pt:=3\ntable @sw=2\n"
      "p = tables\nq = @sw=1; @a!=1; (@b=1; (@pt:=1 + @pt:=2) + ";
  CHECK(verdict_of(tables + "@b!=1; @pt:=3)") == Verdict::proved);
  CHECK(verdict_of(tables + "@pt:=3)") == Verdict::refuted);
}

TEST_CASE("a table adds to whatever the name of the tables holds") {
  CHECK(verdict_of("tables = @sw=9\ntable @sw=1\n skip => skip\ntables = tables + @sw=8\n"
                   "table @sw=2\np = tables\nq = @sw=1 + @sw=8 + @sw=9") == Verdict::proved);
}

TEST_CASE("long lists of values mean what short ones do") {
  for (unsigned seed = 0; seed < rounds(20); ++seed) {
    std::mt19937 random(seed);
    std::vector<int> values(40);
    std::iota(values.begin(), values.end(), seed % 2 == 0 ? 0 : -17);
    std::ranges::shuffle(values, random);
    values.resize(8 + random() % 32);
    std::string listed = "drop";
    std::string excluded = "skip";
    std::string stepwise = "drop";
    for (const int value : values) {
      listed += fmt::format(" + @a={}", value);
      excluded += fmt::format("; @a!={}", value);
      stepwise += fmt::format(" + @a={0}; @a:={0}", value);
    }
    CAPTURE(listed);
    CHECK(are_same(listed, stepwise));
    CHECK(are_same(fmt::format("{} + {}", excluded, stepwise), "skip"));
    CHECK(history_of(listed, fmt::format("({}); @a!={}", stepwise, values[0])) ==
          fmt::format("in     a={0}\nout    a={0}", values[0]));
  }
}

TEST_CASE("a part that is too large for a formula is still compared, and said to be") {
  std::string flips = "skip";
  for (int field = 0; field < 15; ++field) {
    flips += fmt::format("; (@a{0}:=0; @b{0}:=0 + @a{0}:=1; @b{0}:=1)", field);
  }
  const ParserResult result = compare(flips + "; @a7=1", flips + "; @b7=1");
  CHECK(result.verdict == Verdict::proved);
  REQUIRE(result.assumptions.size() == 1);
  CHECK(contains(result.assumptions[0], "too large for a formula"));
}

TEST_CASE("what the checker does not see is listed, and nothing else") {
  const auto unchecked = [](const std::string& left, const std::string& right) {
    std::string all;
    for (const std::string& assumption : compare(left, right).assumptions) {
      CHECK(assumption.starts_with("not re-checked: "));
      all += assumption;
    }
    return all;
  };
  CHECK(unchecked("@a=1; (@a=1; @a:=2; dup + @b:=1)*; @a=3", "drop") == "");
  CHECK(unchecked("(forward @a:=1); @a=2", "drop") == "");
  CHECK(unchecked("@a:=1; @a=1 + @b:=2", "@b:=2 + @a:=1") == "");
  CHECK(contains(unchecked("dup", "dup"), "the derivatives"));
  CHECK(contains(unchecked("(@a:=1)*", "skip"), "a star without dup"));
  CHECK(contains(unchecked("forward @a:=1", "@a=1"), "each forward"));
  CHECK(contains(unchecked("dup* - dup", "drop"), "difference with dup"));
}

TEST_CASE("what is not NKPL is refused, with its place") {
  const std::pair<const char*, const char*> cases[] = {
      {"p = q", ":1:5: error: 'q' is not defined"},
      {"p = p", "'p' is not defined"},
      {"n = 1\np = n", ":2:5: error: 'n' is an integer"},
      {"q = skip\np = @a=q", "'q' is a policy"},
      {"p = @a=2147483648", "does not fit in 32 bits"},
      {"p = !dup", "negation takes a test"},
      {"p = exists @a @a:=1", "exists takes a test"},
      {"p = skip + forward skip", "needs brackets"},
      {"p = skip +\ndrop", "indent the next line"},
      {"p = (skip", "or ')'"},
      {"p = skip drop", "expected an operator"},
      {"p = skip -- a remark", ":1:"},
      {"p = @a=1 & @b=1", ":1:10:"},
      {"import \"x.nkpl\"", "imports itself"},
      {"import \"absent.nkpl\"", "absent.nkpl"},
      {"table @sw=1\ntable @sw=1", "has a table already"},
      {"tables = 1\ntable @sw=1", "that is an integer"},
      {"table @sw=1\n @a:=1 => skip", "takes a test"},
  };
  for (const auto& refused : cases) {
    CAPTURE(refused.first);
    CHECK(contains(input_error_of([&] { verdict_of(refused.first); }), refused.second));
  }
}

}  // namespace leapcert::testing
