// Bounds the memory and time of reasoning about policies. docs/limits.md has the figures.
#pragma once

#include "prover/base/deadline.h"

namespace leapcert::netkat {

class Allowance {
 public:
  // `what` names the steps, as in "the limit of 100 entries in decision diagrams".
  Allowance(uint64_t most, const char* what) : most_(most >> kCutForFuzzing), what_(what) {}

  void end_by(const Deadline& deadline) { deadline_ = deadline; }
  bool is_half_spent() const { return spent_ > most_ / 2; }

  // Throws `Undecided` at the limit or the deadline.
  void spend(uint64_t steps) {
    spent_ += steps;
    if (spent_ > most_) {
      throw Undecided(fmt::format("this is over the limit of {} {}", most_, what_));
    }
    if (++calls_ % kCallsPerLookAtClock == 0) {
      deadline_.check();
    }
  }

 private:
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
  static constexpr unsigned kCutForFuzzing = 7;
#else
  static constexpr unsigned kCutForFuzzing = 0;
#endif
  static constexpr uint64_t kCallsPerLookAtClock = 1024;

  uint64_t most_;
  const char* what_;
  uint64_t spent_ = 0;
  uint64_t calls_ = 0;
  Deadline deadline_;
};

}  // namespace leapcert::netkat
