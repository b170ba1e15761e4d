// Independent jobs on several cores.
#pragma once

#include <cstddef>
#include <functional>

namespace leapcert {

// A job scheduler or `taskset` may allow fewer cores than the machine has.
unsigned allowed_cores();

// Runs `job(0)` to `job(count - 1)` on up to `threads` threads, or one per core if that is 0.
// Further threads start only once the work has proved long enough to repay them. If jobs throw, the
// exception of the first in order is passed on.
void run_in_parallel(size_t count, unsigned threads, const std::function<void(size_t)>& job);

}  // namespace leapcert
