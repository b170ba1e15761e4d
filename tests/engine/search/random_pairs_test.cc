#include <doctest/doctest.h>

#include "prover/engine/certificate/certify.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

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
