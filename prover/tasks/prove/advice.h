// What to tell the user of a search that reached a limit.
#pragma once

#include "prover/engine/search/stopped_search.h"
#include "prover/tasks/claim/task.h"

namespace leapcert {

// Where the search was, in the user's own names, and what to try.
std::vector<std::string> advice_on(const Task& task, const StoppedSearch& stopped);

}  // namespace leapcert
