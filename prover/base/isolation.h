// Runs jobs in child processes, so that a crash, a hang or a lack of memory ends only one of them.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace leapcert {

struct JobLimits {
  double seconds = 300;       // elapsed
  uint64_t mebibytes = 4096;  // of address space
};

struct JobEnd {
  std::vector<std::string> answer;  // what the job returned, if there is no failure
  std::string failure;              // why it did not return, as a sentence
  double seconds = 0;
};

struct IsolatedJobs {
  size_t count = 0;
  unsigned at_once = 0;  // 0 for one per core
  JobLimits limits;
  // Runs in a child, which may be killed at any point and so must write no file.
  std::function<std::vector<std::string>(size_t index)> run;
  // Run in the caller: as each job ends, in any order, and a few times a second until all have.
  std::function<void(size_t index, JobEnd end)> on_end;
  std::function<void()> on_wait = [] {};
};

// The caller must have no other thread. No child outlives the call, whether it returns, throws, or
// is ended by a signal. Throws `std::system_error` if not even one child can be started.
void run_isolated(const IsolatedJobs& jobs);

}  // namespace leapcert
