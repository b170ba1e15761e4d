// Counts of the search's work.
#pragma once

#include <cstddef>

namespace leapcert {

struct SearchStatistics {
  size_t leaps = 0;  // explored by forward passes
  size_t sat_calls = 0;
  size_t smt_calls = 0;
  size_t backward_conjuncts = 0;
};

}  // namespace leapcert
