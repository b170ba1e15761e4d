#include <doctest/doctest.h>

#include <set>

#include "prover/engine/certificate/certify.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

// A header has a size of 2 bits and a total of 3, and then come items of one bit. The left takes
// the size from the total before each item. The right multiplies after it, and is sometimes wrong.
Problem random_product_problem(Random& random, Terms& terms) {
  enum : Target { start, test, item };
  Problem problem;
  for (const Side side : kSides) {
    Automaton& automaton = problem.automata[side];
    automaton = {side, {{"size", 2}, {"total", 3}, {"items", 3}}, {}};
    const auto wide = [&](uint32_t variable, uint32_t width) {
      return terms.resize(automaton.read(terms, variable), width);
    };
    const Term zero = terms.constant(3, 0);
    Assignment step{1, terms.subtract(wide(1, 3), wide(0, 3))};
    std::vector<Case> cases = {{terms.equal(wide(1, 3), zero), kAccept},
                               {terms.bit_not(terms.less(wide(1, 3), wide(0, 3))), item}};
    if (side == Side::right) {
      const uint32_t width = random.between(3, 6);  // the narrowest wraps
      const Term used = terms.multiply(wide(2, width), wide(0, width));
      step = {2, terms.add(wide(2, 3), terms.constant(3, random.one_in(5) ? 2 : 1))};
      cases = {{terms.equal(used, wide(1, width)), kAccept},
               {terms.less(used, wide(1, width)), item}};
    }
    const Term size = terms.window(0, 2);
    const Term has_size = terms.bit_not(terms.equal(size, terms.constant(2, 0)));
    automaton.states = {{"start",
                         5,
                         5,
                         0,
                         false,
                         {{0, size}, {1, terms.window(2, 3)}, {2, zero}},
                         {{has_size, test}}},
                        {"test", 0, 0, 0, false, {}, cases},
                        {"item", 1, 1, 0, false, {step}, {{kTrue, test}}}};
  }
  return problem;
}

// No run reads its items or its first store, and none accepts after more than 8 items.
bool breaks_on_some_header(const Terms& terms, const Problem& problem) {
  const Store store = {{2, 0}, {3, 0}, {3, 0}};
  for (uint32_t header = 0; header < 32; ++header) {
    for (uint32_t items = 0; items <= 8; ++items) {
      const BitVector packet(5 + items, header << items);
      if (find_breach(
              terms, problem.claim, run_automaton(terms, problem.automata.left, packet, store, {}),
              run_automaton(terms, problem.automata.right, packet, store, {})) != Breach::none) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

TEST_CASE("a product against a repeated difference is judged as running all headers does") {
  std::set<bool> verdicts;
  for (uint32_t seed = 0; seed < rounds(16); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_product_problem(random, terms);
    const Decision decision = decide(terms, problem, Engine::automatic, {});
    CHECK_NOTHROW(certify(terms, problem, decision, {}, {}));
    const bool differs = std::holds_alternative<Counterexample>(decision.evidence);
    CHECK(differs == breaks_on_some_header(terms, problem));
    verdicts.insert(differs);
  }
  CHECK(verdicts.size() == 2);
}

TEST_CASE("both engines agree with running all short packets, and certify what they say") {
  constexpr uint32_t kShort = 6;
  const uint32_t seeds = rounds(600);
  uint32_t proved_with_accepts = 0;
  uint32_t refuted = 0;
  uint32_t needed_backward = 0;
  for (uint32_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_problem(random, terms);
    const bool breaks = breaks_on_short_packet(terms, problem, kShort);
    std::vector<bool> verdicts;
    for (const Engine engine : {Engine::automatic, Engine::wp}) {
      const Decision decision = decide(terms, problem, engine, {});
      CHECK_NOTHROW(certify(terms, problem, decision, {}, {}));
      const auto* example = std::get_if<Counterexample>(&decision.evidence);
      verdicts.push_back(example != nullptr);
      if (example == nullptr || example->packet.width() <= kShort) {
        CHECK(breaks == (example != nullptr));
      }
      if (engine == Engine::automatic) {
        refuted += example != nullptr ? 1 : 0;
        proved_with_accepts += example == nullptr && !decision.vacuous ? 1 : 0;
        needed_backward += decision.statistics.backward_conjuncts > 0 ? 1 : 0;
      }
    }
    CHECK(verdicts[0] == verdicts[1]);
  }
  MESSAGE(proved_with_accepts, " proved, ", refuted, " refuted, ", needed_backward, " backward");
  CHECK(proved_with_accepts > seeds / 5);
  CHECK(refuted > seeds / 5);
  CHECK(needed_backward > 0);
}

TEST_CASE("loops that count in different ways are judged as running all their packets does") {
  constexpr uint32_t kLongest = 5;  // the budget, and three items
  const uint32_t seeds = rounds(60);
  uint32_t refuted = 0;
  for (uint32_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_counting_problem(random, terms);
    const Decision decision = decide(terms, problem, Engine::automatic, {});
    CHECK_NOTHROW(certify(terms, problem, decision, {}, {}));
    const bool differs = std::holds_alternative<Counterexample>(decision.evidence);
    CHECK(differs == breaks_on_short_packet(terms, problem, kLongest));
    refuted += differs ? 1 : 0;
  }
  CHECK(refuted > 0);
  CHECK(refuted < seeds / 2);
}

TEST_CASE("a proof is called vacuous only if no short packet is accepted by both") {
  uint32_t vacuous = 0;
  for (uint32_t seed = 0; seed < rounds(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    Problem problem = random_problem(random, terms);
    if (decide(terms, problem, Engine::automatic, {}).vacuous) {
      ++vacuous;
      problem.claim.relation = Relation::unconstrained;
      problem.claim.on_accept = kFalse;
      problem.claim.on_failure.reset();
      CHECK_FALSE(breaks_on_short_packet(terms, problem, 6));
    }
  }
  CHECK(vacuous > 0);
}

}  // namespace leapcert::testing
