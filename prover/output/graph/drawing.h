// Draws the parser of a file.
#pragma once

#include "prover/tasks/request/request.h"

namespace leapcert {

enum class GraphFormat { dot, svg };

struct GraphCommand {
  Request request;                    // its left file
  std::optional<GraphFormat> format;  // if not set, the ending of `output_path` tells
  std::string output_path;
};

// Writes the file or, if there is no path, returns its text. Throws `InputError` or `Undecided`.
std::string draw_parser(const GraphCommand& command, Warn warn);

}  // namespace leapcert
