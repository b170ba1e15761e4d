#include "certchecker/table.h"

#include <doctest/doctest.h>

#include <map>

#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

TEST_CASE("a table keeps what a map does, as it grows") {
  Random random(0);
  certchecker::Table<uint32_t> table;
  std::map<uint64_t, uint32_t> map;
  for (int round = 0; round < 20000; ++round) {
    const uint64_t key = uint64_t{random.below(70)} << 32U | random.below(70);
    REQUIRE(table[key]++ == map[key]++);
  }
}

}  // namespace leapcert::testing
