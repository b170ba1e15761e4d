// Runs the built programs, as a user would.
#pragma once

#include <string>
#include <vector>

namespace leapcert::testing {

struct Finished {
  int code = 0;  // 128 plus the signal, if one ended it
  std::string out;
  std::string err;
};

// No shell is involved. The program is looked for among ours first, and then on the PATH.
Finished run_program(std::vector<std::string> arguments, const std::string& folder = ".");

}  // namespace leapcert::testing
