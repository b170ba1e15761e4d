// Runs another program, with no shell.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "prover/base/deadline.h"

namespace leapcert {

struct ChildCall {
  std::vector<std::string> arguments;  // the first is sought on the PATH
  std::string_view input = {};
  std::vector<std::string> unset = {};  // variables of the environment that it does not get
};

struct ChildEnd {
  bool succeeded = false;
  std::string output;
  std::string complaint;  // the first line of its standard error
};

// Nothing if the time runs out first. Throws `std::system_error` if it cannot be started.
std::optional<ChildEnd> run_child(ChildCall call, const Deadline& deadline = {});

}  // namespace leapcert
