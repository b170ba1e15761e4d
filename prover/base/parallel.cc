#include "prover/base/parallel.h"

#include <sched.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>
#include <vector>

namespace leapcert {

unsigned allowed_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) {
    return std::max(1U, std::thread::hardware_concurrency());
  }
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

void run_in_parallel(size_t count, unsigned threads, const std::function<void(size_t)>& job) {
  constexpr std::chrono::milliseconds kWorthThreads(5);
  std::atomic<size_t> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  size_t failed_job = count;
  const auto run_next = [&] {
    const size_t index = next++;
    try {
      if (index < count) {
        job(index);
      }
    } catch (...) {
      const std::lock_guard lock(failure_mutex);
      next = count;
      if (index < failed_job) {
        failed_job = index;
        failure = std::current_exception();
      }
    }
    return next < count;
  };
  const auto run_rest = [&] {
    while (run_next()) {
    }
  };

  const auto start = std::chrono::steady_clock::now();
  while (run_next() && std::chrono::steady_clock::now() - start < kWorthThreads) {
  }
  if (next < count) {
    const size_t wanted = std::min<size_t>(threads != 0 ? threads : allowed_cores(), count - next);
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < wanted) {
      helpers.emplace_back(run_rest);
    }
    run_rest();
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace leapcert
