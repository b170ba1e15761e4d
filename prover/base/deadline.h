// The time limit of one proof.
#pragma once

#include <chrono>
#include <optional>

#include "prover/base/error.h"

namespace leapcert {

class Deadline {
 public:
  Deadline() = default;  // never passes
  explicit Deadline(double seconds) : seconds_(seconds) {}

  std::optional<double> seconds_left() const {
    if (!seconds_) {
      return std::nullopt;
    }
    return *seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
  }

  bool passed() const { return seconds_left().value_or(1) <= 0; }

  // Throws `Undecided` once the time is up.
  void check() const {
    if (passed()) {
      throw Undecided(fmt::format("the time limit of {} s was reached", *seconds_));
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  std::optional<double> seconds_;
};

}  // namespace leapcert
