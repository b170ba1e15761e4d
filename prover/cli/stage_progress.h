// A line on the terminal that says what a long proof is doing.
#pragma once

#include <atomic>
#include <thread>

#include "prover/prove/stages.h"

namespace leapcert {

// Shows nothing in the first second, or if standard error is no terminal. Clears its line when it
// goes.
class StageProgress {
 public:
  StageProgress();
  void set(Stage stage) { stage_ = stage; }

 private:
  void show(const std::stop_token& stop) const;

  std::atomic<Stage> stage_ = Stage::read;
  std::jthread thread_;
};

}  // namespace leapcert
