// A parser as its author thinks of it: their own states, and the transitions between them.
#pragma once

#include "prover/core/interpreter.h"
#include "prover/lang/api/lowered.h"

namespace leapcert {

struct ParseGraph {
  // Which versions have a part, in a graph of two.
  enum class Version { both, only_old, only_new };

  // A state of the source, with all the core states that were made of it.
  struct Node {
    std::string name;
    std::vector<std::string> reads;
    std::vector<std::string> failures;  // the errors that its checks can raise
    uint32_t depth = 0;                 // the fewest transitions that lead here
    bool accepts_at_end = false;
    bool is_on_path = false;
    Version version = Version::both;
    std::string remark = {};  // makes it stand out
  };

  struct Edge {
    uint32_t from = 0;
    Target to = kReject;                 // a node, or one of the two ends
    std::vector<std::string> condition;  // lines; none if it is always taken
    bool is_on_path = false;
    Version version = Version::both;
  };

  std::vector<Node> nodes;  // breadth first, so node 0 starts
  // Ordered by `from`. A rejection that the source does not spell out has no edge.
  std::vector<Edge> edges;
  std::vector<std::optional<uint32_t>> node_of;  // per core state; nothing if it is hidden
  std::optional<uint32_t> stopped_in;            // where the marked path ran out of bits
  std::string noun;                              // what the user calls an input

  std::string name_of(Target node) const;
};

// "packet", unless the parser's language has a notation.
const char* noun_of(const LoweredParser& parser);

// Takes time in proportion to the automaton.
ParseGraph parse_graph(Terms& terms, const LoweredParser& parser);

// Marks the run with these steps and this end. If it fails where there is no edge, one is added.
void mark_path(ParseGraph& graph, const LoweredParser& parser, const std::vector<Step>& steps,
               Target end);

}  // namespace leapcert
