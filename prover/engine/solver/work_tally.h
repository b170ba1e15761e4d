// Counts work as it is done, so that the counts outlive a search that ends in an exception.
#pragma once

#include <map>
#include <utility>

#include "prover/core/automaton.h"

namespace leapcert {

// While one lives, it takes the counts of its thread.
class WorkTally {
 public:
  WorkTally() : outer_(std::exchange(innermost(), this)) {}
  WorkTally(const WorkTally&) = delete;
  WorkTally& operator=(const WorkTally&) = delete;
  ~WorkTally() { innermost() = outer_; }

  // Adds one to `sat_calls` or `smt_calls`.
  static void count(size_t WorkTally::*calls) {
    if (WorkTally* tally = innermost()) {
      ++(tally->*calls);
    }
  }

  static void count_leap_from(Target left, Target right) {
    if (WorkTally* tally = innermost()) {
      ++tally->leaps[{left, right}];
    }
  }

  size_t sat_calls = 0;
  size_t smt_calls = 0;
  std::map<std::pair<Target, Target>, size_t> leaps;  // by the places that they start from

 private:
  static WorkTally*& innermost() {
    thread_local WorkTally* tally = nullptr;
    return tally;
  }

  WorkTally* outer_;
};

}  // namespace leapcert
