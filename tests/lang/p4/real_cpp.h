// Holds the preprocessor to GNU cpp.
#pragma once

#include <string>
#include <vector>

#include "prover/lang/api/language.h"
#include "tests/tools/support/process.h"

namespace leapcert::testing {

// With the flags that p4c gives it.
Finished run_cpp(const std::string& path, const ReadOptions& options = {});

// Fails the test at the first line that `cpp` has otherwise. Returns how many lines agree.
size_t check_against_cpp(const Finished& cpp, const std::string& path,
                         const ReadOptions& options = {});

}  // namespace leapcert::testing
