#include "prover/cli/terminal.h"

#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <cstdio>
#include <cstring>
#include <mutex>

#include "prover/base/error.h"

namespace leapcert {

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError({}, "cannot write the result: {}", std::strerror(errno));
  }
}

void print_diagnostic(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
  std::fputc('\n', stderr);
}

StageProgress::StageProgress() {
  if (isatty(STDERR_FILENO) != 0) {
    thread_ = std::jthread([this](const std::stop_token& stop) { show(stop); });
  }
}

void StageProgress::show(const std::stop_token& stop) const {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any stopped;
  int seconds = 0;
  while (!stopped.wait_for(lock, stop, std::chrono::seconds(1),
                           [&] { return stop.stop_requested(); })) {
    std::fprintf(stderr, "\r\x1b[K%s, %d s ", kStageNames.at(static_cast<size_t>(stage_.load())),
                 ++seconds);
  }
  if (seconds > 0) {
    std::fputs("\r\x1b[K", stderr);
  }
}

}  // namespace leapcert
