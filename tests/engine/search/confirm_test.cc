#include <doctest/doctest.h>

#include "prover/engine/certificate/certify.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

TEST_CASE("confirm refuses exactly the evidence that certify refuses") {
  const auto is_refused = [](const auto& check) {
    try {
      check();
      return false;
    } catch (const std::logic_error&) {
      return true;
    }
  };
  const uint32_t seeds = rounds(100);
  uint32_t refused = 0;
  for (uint32_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    Problem problem = random_problem(random, terms);
    const Decision decision = decide(terms, problem, Engine::automatic, {});
    CHECK_NOTHROW(confirm(terms, problem, decision, {}));
    // The evidence is now held against another claim.
    problem.claim.on_accept = terms.bit_not(problem.claim.on_accept);
    const bool expected = is_refused([&] { certify(terms, problem, decision, {}, {}); });
    CHECK(is_refused([&] { confirm(terms, problem, decision, {}); }) == expected);
    refused += expected ? 1 : 0;
  }
  CHECK(refused > seeds / 10);
}

}  // namespace leapcert::testing
