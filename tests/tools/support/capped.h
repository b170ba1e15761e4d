// Runs a program with 1 GB of memory and 10 s of CPU time, within which every limit must hold.
#pragma once

#include "tests/tools/support/process.h"

namespace leapcert::testing {

inline Finished run_capped(std::vector<std::string> arguments, const std::string& folder) {
  arguments.insert(arguments.begin(), {"prlimit", "--as=1000000000", "--cpu=10"});
  return run_program(std::move(arguments), folder);
}

}  // namespace leapcert::testing
