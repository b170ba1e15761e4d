#include "prover/core/term_map.h"

#include <doctest/doctest.h>

#include <map>

#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

TEST_CASE("a term map holds what an ordered map holds, as it grows") {
  Random random(1);
  TermMap<uint32_t> table;
  std::map<Term, uint32_t> expected;
  for (uint32_t step = 0; step < 3000; ++step) {
    const Term term{step < 2 ? step : random.below(2000)};
    const uint32_t* found = table.find(term);
    REQUIRE((found != nullptr) == expected.contains(term));
    CHECK((found == nullptr || *found == expected.at(term)));
    CHECK(table.insert(term, step) == expected.emplace(term, step).second);
  }
}

}  // namespace leapcert::testing
