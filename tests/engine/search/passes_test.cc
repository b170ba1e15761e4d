// Each pass with extras is run on its own, since on problems small enough for brute force a plain
// pass would usually come first.
#include <doctest/doctest.h>

#include <set>

#include "prover/engine/certificate/decoder.h"
#include "prover/engine/search/forward.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

using Pass = std::pair<Precision, Extra>;

// Whether the pass proves the claim. A proof must be accepted by the checker.
bool proves(Terms& terms, const Problem& problem, const Pass& pass) {
  const Deadline deadline;
  Product product(terms, problem, deadline);
  Decision decision;
  const ForwardResult result =
      run_pass(product, std::make_shared<Frame>(product, std::vector<SharedPair>{}), pass.first,
               pass.second, nullptr, decision.statistics);
  if (result.proved) {
    decision.evidence = extract_relation(product, result.graph);
    CHECK_NOTHROW(certify(terms, problem, decision, {}, {}));
  }
  return result.proved;
}

// No run of these families reads its first store, and each fault shows within this many bits.
bool breaks_on_some_packet(const Terms& terms, const Problem& problem) {
  constexpr uint32_t kLongest = 10;
  Counterexample example;
  for (const Side side : kSides) {
    for (const Variable& variable : problem.automata[side].variables) {
      example.stores[side].emplace_back(variable.width, 0);
    }
  }
  for (uint32_t width = 0; width <= kLongest; ++width) {
    for (uint32_t value = 0; value < 1U << width; ++value) {
      example.packet = {width, value};
      const Sided<Run> runs = replay(terms, problem, example);
      if (find_breach(terms, problem.claim, runs.left, runs.right) != Breach::none) {
        return true;
      }
    }
  }
  return false;
}

// The family draws two constants. The sides agree if both use the first, and often not otherwise.
using Family = std::function<Sided<std::string>(uint32_t own, uint32_t other)>;

void check_family(const Family& family, const std::vector<Pass>& passes,
                  const std::vector<std::string>& flags = {}) {
  std::set<bool> verdicts;
  for (uint32_t seed = 0; seed < rounds(8); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const uint32_t own = random.below(4);
    const Sided<std::string> texts = family(own, seed % 2 == 0 ? own : random.below(4));
    const ParserResult result = prove_texts(".p4a", texts.left, texts.right, flags);
    certchecker::Certificate certificate;
    REQUIRE(certificate.ParseFromString(result.certificate));
    Terms terms;
    const Problem problem = decode(certchecker::WellFormed(certificate), terms).problem;
    const bool breaks = breaks_on_some_packet(terms, problem);
    CHECK(result.verdict == (breaks ? Verdict::refuted : Verdict::proved));
    for (const Pass& pass : passes) {
      CHECK(proves(terms, problem, pass) == !breaks);
    }
    verdicts.insert(breaks);
  }
  CHECK(verdicts.size() == 2);
}

}  // namespace

TEST_CASE("passes: a flag that is tested late, against checks that fail at once") {
  check_family(
      [](uint32_t own, uint32_t other) {
        return Sided<std::string>{
            fmt::format(R"(s {{ extract(a, 2); extract(t, 3);
                                cases {{ a == 0b01 => reject t < 0b{0:03b} => reject 1 => u }} }}
                           u {{ extract(z, 3); cases {{ z + 0b{0:03b} == t => accept }} }})",
                        own + 1),
            fmt::format(R"(s {{ extract(a, 2); extract(t, 3); bad := a == 0b01; goto u }}
                           u {{ extract(z, 3);
                                cases {{ !bad && (0b0 ++ z) + 0b{:04b} == 0b0 ++ t => accept }} }})",
                        other + 1)};
      },
      {{Precision::joined, {.flags = true}}, {Precision::split, {.flags = true}}});
}

TEST_CASE("passes: an exclusive or by items, against one by lanes") {
  check_family(
      [](uint32_t own, uint32_t other) {
        return Sided<std::string>{
            fmt::format(R"(s {{ extract(c, 2); n := c ++ 0b0; sum := 0b{:02b}; goto t }}
                           t {{ cases {{ n == 0b000 => e 1 => a }} }}
                           a {{ extract(b, 2); sum := sum ^ b; n := n - 0b001; goto t }}
                           e {{ extract(b, 2); cases {{ b == sum => accept }} }})",
                        own),
            fmt::format(R"(s {{ extract(n, 2); sum := 0b{:04b}; goto t }}
                           t {{ cases {{ n == 0b00 => e 1 => a }} }}
                           a {{ extract(w, 4); sum := sum ^ w; n := n - 0b01; goto t }}
                           e {{ extract(b, 2); cases {{ b == (sum[0:1] ^ sum[2:3]) => accept }} }})",
                        other)};
      },
      {{Precision::joined, {.relations = true}}});
}

TEST_CASE("passes: a limit that is checked for a whole label, against one checked at each item") {
  check_family(
      [](uint32_t own, uint32_t other) {
        return Sided<std::string>{fmt::format(R"(s {{ size := 0x1; goto l }}
                           l {{ extract(b, 2); cases {{ b == 0b00 => accept 1 => t }} }}
                           t {{ size := size + (0b00 ++ b) + 0x1; n := b;
                                cases {{ size <= 0x{:x} => k }} }}
                           k {{ consume(2); n := n - 0b01; select(n) {{ 0b00 => l _ => k }} }})",
                                              own + 2),
                                  fmt::format(R"(s {{ size := 0x0; owed := 0b00; goto k }}
                           k {{ extract(b, 2); size := size + 0x1;
                                cases {{ size == 0x{:x} => reject owed != 0b00 => p
                                         b == 0b00 => accept 1 => o }} }}
                           o {{ owed := b; goto k }}
                           p {{ owed := owed - 0b01; goto k }})",
                                              other + 3)};
      },
      {{Precision::joined, {.relations = true}}, {Precision::split, {.relations = true}}});
}

TEST_CASE("passes: a length that is rounded up, against padding after it") {
  const std::string loop = R"(s { i := 0b00; goto r }
                              b { consume(1); k := k - 0b001; goto t }
                              e { cases { i == 0b10 => accept 1 => r } })";
  check_family(
      [&](uint32_t own, uint32_t other) {
        return Sided<std::string>{
            loop + fmt::format(R"(r {{ extract(n, 2); i := i + 0b01;
                                       k := (0b0 ++ n) + (0b00 ++ (n[1] ^ 0b{})); goto t }}
                                  t {{ cases {{ k != 0b000 => b 1 => e }} }})",
                               own % 2),
            loop + fmt::format(R"(r {{ extract(n, 2); i := i + 0b01; k := 0b0 ++ n; goto t }}
                                  t {{ cases {{ k != 0b000 => b n[1] == 0b{} => e 1 => pad }} }}
                                  pad {{ consume(1); goto e }})",
                               other % 2)};
      },
      {{Precision::joined, {.relations = true, .rounds = true}}});
}

TEST_CASE("passes: one skip for a length, against a skip for each of its digits") {
  const std::string head = "s { extract(low, 2); extract(high, 2); ";
  const std::string step = "b { consume(1); k := k - 0b0001; goto t }";
  check_family(
      [&](uint32_t own, uint32_t other) {
        return Sided<std::string>{head + "k := high ++ low; goto t }" + step +
                                      fmt::format(R"(t {{ cases {{ k != 0b0000 => b 1 => e }} }}
                                  e {{ consume({}); goto accept }})",
                                                  own + 1),
                                  head + "k := high ++ 0b00; goto t }" + step +
                                      fmt::format(R"(t {{ cases {{ k != 0b0000 => b 1 => next }} }}
                                  next {{ k := 0b00 ++ low; goto u }}
                                  u {{ cases {{ k != 0b0000 => c 1 => e }} }}
                                  c {{ consume(1); k := k - 0b0001; goto u }}
                                  e {{ consume({}); goto accept }})",
                                                  other + 1)};
      },
      {{Precision::joined, {.relations = true}}});
}

TEST_CASE("passes: a window on several options, with a narrower counter") {
  const auto options = [](uint32_t width) {
    return fmt::format(R"(s {{ extract(n, 3); room := {1}n; x := 0b0; goto t }}
        k {{ lookahead(c, 1); cases {{ c == 0b0 => one 0b{2:0{0}b} < room => two }} }}
        one {{ consume(1); room := room - 0b{2:0{0}b}; goto t }}
        two {{ consume(1); extract(x, 1); room := room - 0b{3:0{0}b}; goto t }})",
                       width, width > 3 ? "0b00 ++ " : "", 1, 2);
  };
  check_family(
      [&](uint32_t own, uint32_t other) {
        return Sided<std::string>{options(5) + "t { cases { room == 0b00000 => accept 1 => k } }",
                                  options(3) + fmt::format(R"(
                t {{ cases {{ room == 0b000 => accept room < 0b{:03b} => k 1 => w }} }}
                w {{ lookahead(v, 3); cases {{ v[0:1] == 0b{:02b} => both 1 => k }} }}
                both {{ consume(2); extract(x, 1); room := room - 0b011; goto t }})",
                                                           own + 3, own ^ other ^ 1U)};
      },
      {{Precision::joined, {.relations = true, .leads = true}},
       {Precision::split, {.relations = true, .leads = true}}},
      {"--require", "left.x == right.x"});
}

TEST_CASE("passes: with every extra, none proves what a short packet breaks") {
  uint32_t proved = 0;
  for (uint32_t seed = 0; seed < rounds(120); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem =
        seed % 4 == 0 ? random_counting_problem(random, terms) : random_problem(random, terms);
    const Precision precision = random.one_in(2) ? Precision::joined : Precision::split;
    if (proves(terms, problem, {precision, {true, true, true, random.one_in(2)}})) {
      ++proved;
      CHECK_FALSE(breaks_on_short_packet(terms, problem, 5));
    }
  }
  CHECK(proved > 0);
}

}  // namespace leapcert::testing
