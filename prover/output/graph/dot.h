// A parse graph in Graphviz's language.
#pragma once

#include <string>

#include "prover/output/graph/parse_graph.h"

namespace leapcert {

struct Dot {
  std::string text;
  size_t states_left_out = 0;
  size_t transitions_left_out = 0;
};

struct DotOptions {
  std::string id = "graph";  // an identifier; it starts the ids of the elements of an SVG
  // Keep to a part that Graphviz lays out in seconds: the marked path, and what is nearest the
  // start.
  bool is_bounded = false;
};

Dot dot_of(const ParseGraph& graph, const DotOptions& options = {});

// One <svg> element, which refers to nothing outside itself. Throws `Undecided` if the layout takes
// over `seconds`, and `std::runtime_error` if `dot` is not on the PATH or fails.
std::string svg_of(const std::string& dot_text, double seconds = 20);

}  // namespace leapcert
