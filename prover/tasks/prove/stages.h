// The stages of one proof, and the time that each takes.
#pragma once

#include <array>
#include <chrono>
#include <functional>

namespace leapcert {

enum class Stage { read, lower, search, witness, check, explain, follow_up };
inline constexpr std::array kStageNames = {"read",  "lower",   "search",   "witness",
                                           "check", "explain", "follow_up"};

class StageClock {
 public:
  // `on_stage`, if set, hears of each stage as it begins.
  explicit StageClock(std::function<void(Stage)> on_stage) : on_stage_(std::move(on_stage)) {
    begin(Stage::read);
  }

  void begin(Stage stage) {
    seconds_ = seconds();
    stage_ = stage;
    since_ = Clock::now();
    if (on_stage_) {
      on_stage_(stage);
    }
  }

  // Elapsed so far, by stage.
  std::array<double, kStageNames.size()> seconds() const {
    auto seconds = seconds_;
    seconds.at(static_cast<size_t>(stage_)) +=
        std::chrono::duration<double>(Clock::now() - since_).count();
    return seconds;
  }

 private:
  using Clock = std::chrono::steady_clock;
  std::function<void(Stage)> on_stage_;
  std::array<double, kStageNames.size()> seconds_{};
  Stage stage_ = Stage::read;
  Clock::time_point since_ = Clock::now();
};

}  // namespace leapcert
