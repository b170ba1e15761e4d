#include "prover/output/graph/merged_graph.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace leapcert {
namespace {

// The new lines, after the old ones that are gone. Each that one side lacks gets a sign.
std::vector<std::string> merged_lines(const std::vector<std::string>& before,
                                      const std::vector<std::string>& after) {
  std::vector<std::string> lines;
  for (const std::string& line : before) {
    if (std::ranges::count(after, line) == 0) {
      lines.push_back("− " + line);
    }
  }
  for (const std::string& line : after) {
    lines.push_back((std::ranges::count(before, line) == 0 ? "+ " : "") + line);
  }
  return lines;
}

// Without the line that tells the parts of one state apart, which any edit above it moves.
std::string lasting_name(const ParseGraph::Node& node) {
  return node.name.substr(0, node.name.find(" (line "));
}

}  // namespace

ParseGraph merged_graph(const ParseGraph& old_graph, ParseGraph new_graph) {
  using enum ParseGraph::Version;
  ParseGraph graph = std::move(new_graph);
  std::multimap<std::string, uint32_t> unmatched;
  for (uint32_t index = 0; index < graph.nodes.size(); ++index) {
    graph.nodes[index].version = only_new;
    unmatched.emplace(lasting_name(graph.nodes[index]), index);
  }
  std::vector<uint32_t> merged_index;
  for (const ParseGraph::Node& old_node : old_graph.nodes) {
    const auto partner = unmatched.lower_bound(lasting_name(old_node));
    if (partner == unmatched.end() || partner->first != lasting_name(old_node)) {
      merged_index.push_back(static_cast<uint32_t>(graph.nodes.size()));
      graph.nodes.emplace_back(old_node).version = only_old;
      continue;
    }
    ParseGraph::Node& node = graph.nodes[merged_index.emplace_back(partner->second)];
    node.version = both;
    node.reads = merged_lines(old_node.reads, node.reads);
    node.failures = merged_lines(old_node.failures, node.failures);
    unmatched.erase(partner);
  }

  std::map<std::tuple<uint32_t, Target, std::vector<std::string>>, size_t> new_edges;
  for (size_t index = 0; index < graph.edges.size(); ++index) {
    ParseGraph::Edge& edge = graph.edges[index];
    edge.version = only_new;
    new_edges[{edge.from, edge.to, edge.condition}] = index;
  }
  for (ParseGraph::Edge edge : old_graph.edges) {
    edge.from = merged_index[edge.from];
    edge.to = is_finished(edge.to) ? edge.to : merged_index[edge.to];
    if (const auto same = new_edges.find({edge.from, edge.to, edge.condition});
        same != new_edges.end()) {
      graph.edges[same->second].version = both;
    } else {
      graph.edges.emplace_back(std::move(edge)).version = only_old;
    }
  }
  std::ranges::stable_sort(graph.edges, {}, &ParseGraph::Edge::from);
  return graph;
}

}  // namespace leapcert
