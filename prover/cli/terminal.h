// The standard output and error streams, and progress on a terminal.
#pragma once

#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <string_view>
#include <thread>
#include <utility>

#include "prover/base/deadline.h"
#include "prover/tasks/prove/stages.h"

namespace leapcert {

// Throws `InputError` if the text cannot be written, so that a full disk does not pass for success.
void print(std::string_view text);

// Writes a line to standard error.
void print_diagnostic(std::string_view text);

// A line on standard error that counts what is done, once a terminal has waited for a second.
class ProgressCounter {
 public:
  ProgressCounter() = default;
  ProgressCounter(const ProgressCounter&) = delete;
  ProgressCounter& operator=(const ProgressCounter&) = delete;
  ~ProgressCounter() { hide(); }

  void show(size_t done, size_t total, const char* nouns) {
    if (on_terminal_ && quiet_.passed()) {
      const std::string text = fmt::format("{} of {} {} done", done, total, nouns);
      width_ = text.size();
      std::fprintf(stderr, "\r%s", text.c_str());
    }
  }

  void hide() {
    if (width_ > 0) {
      std::fprintf(stderr, "\r%s\r", std::string(std::exchange(width_, 0), ' ').c_str());
    }
  }

 private:
  const bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  const Deadline quiet_{1};
  size_t width_ = 0;
};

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
