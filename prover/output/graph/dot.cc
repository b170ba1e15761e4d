#include "prover/output/graph/dot.h"

#include <fmt/core.h>

#include <set>

#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"

namespace leapcert {
namespace {

// Past this many states, the arrows to the two ends would hide all others.
constexpr size_t kMostWithEndArrows = 14;
constexpr size_t kMostNodes = 120;
constexpr size_t kMostEdges = 300;
// Graphviz's time grows steeply with the layers that arrows cross, summed over all arrows.
constexpr size_t kMostLayersCrossed = 600;
constexpr size_t kMostLines = 4;
constexpr size_t kLongestLine = 44;
constexpr const char* kPathColour = R"(color="#b3261e", penwidth=2.6)";

// Text for an HTML-like label. Graphviz expands \N and the like even there.
std::string label_text(std::string_view text) {
  std::string escaped;
  for (const char byte : xml_escaped(shortened(text, kLongestLine))) {
    escaped.append(byte == '\\' ? 2 : 1, byte);
  }
  return escaped;
}

// Breaks long lines after a comma.
std::vector<std::string> wrapped(const std::vector<std::string>& lines) {
  constexpr size_t kWrapAt = 32;
  std::vector<std::string> parts;
  for (std::string_view line : lines) {
    for (size_t comma = 0;
         line.size() > kWrapAt && (comma = line.rfind(", ", kWrapAt)) != std::string_view::npos;
         line.remove_prefix(comma + 1)) {
      parts.emplace_back(line.substr(0, comma + 1));
    }
    parts.emplace_back(line);
  }
  return parts;
}

std::string label_lines(const std::vector<std::string>& lines, const char* line_end) {
  const size_t shown = lines.size() > kMostLines ? kMostLines - 1 : lines.size();
  std::string text;
  for (const std::string& line : std::span(lines).first(shown)) {
    text += label_text(line) + line_end;
  }
  return shown == lines.size() ? text
                               : fmt::format("{}… {} more{}", text, lines.size() - shown, line_end);
}

std::string id_of(Target node) {
  if (is_finished(node)) {
    return node == kAccept ? "accept" : "reject";
  }
  return fmt::format("s{}", node);
}

// Such a part is the last to be left out.
bool stands_out(const ParseGraph::Node& node) { return node.is_on_path || !node.remark.empty(); }
bool stands_out(const ParseGraph::Edge& edge) {
  return edge.is_on_path || edge.version != ParseGraph::Version::both;
}

// Not for a part that both versions have.
std::string version_attributes(ParseGraph::Version version, const char* dashed) {
  return version == ParseGraph::Version::only_new
             ? R"(color="#17652f", fontcolor="#17652f", penwidth=2.6)"
             : fmt::format(R"(color="#b3261e", fontcolor="#b3261e", penwidth=1.6, style="{}")",
                           dashed);
}

class DotWriter {
 public:
  DotWriter(const ParseGraph& graph, const DotOptions& options)
      : graph_(graph), options_(options), end_lines_(graph.nodes.size()) {}

  Dot write() && {
    choose_nodes();
    const std::string edges = edges_text();
    std::string nodes;
    for (const uint32_t node : drawn_) {
      nodes += node_text(node);
    }
    for (const auto& [end, is_on_path] : ends_) {
      nodes += end_text(end, is_on_path);
    }
    dot_.text = fmt::format(R"(digraph parser {{
  graph [id="{}", nodesep=0.25, ranksep=0.3, pad=0.1, fontname="Arial,Helvetica,sans-serif"{}];
  node [shape=box, style="rounded,filled", fillcolor="#f4f6fa", color="#5b6675", fontname="Arial,Helvetica,sans-serif", fontsize=12, height=0.3, margin="0.1,0.05"];
  edge [color="#5b6675", arrowsize=0.7, fontname="Arial,Helvetica,sans-serif", fontsize=10];
  entry [shape=point, width=0.1, fillcolor="#5b6675"];
{}  entry -> s0;
{}}}
)",
                            options_.id, caption(), nodes, edges);
    return std::move(dot_);
  }

 private:
  void choose_nodes() {
    drawn_.insert(0);
    for (const int least : {2, 1, 0}) {
      for (uint32_t node = 0; node < graph_.nodes.size(); ++node) {
        const ParseGraph::Node& state = graph_.nodes[node];
        const int weight = stands_out(state)                            ? 2
                           : state.version != ParseGraph::Version::both ? 1
                                                                        : 0;
        if (weight >= least && has_room(drawn_.size(), kMostNodes)) {
          drawn_.insert(node);
        }
      }
    }
    dot_.states_left_out = graph_.nodes.size() - drawn_.size();
  }

  bool has_room(size_t used, size_t most) const { return !options_.is_bounded || used < most; }

  bool make_room_for(const ParseGraph::Edge& edge) {
    const uint32_t from = graph_.nodes[edge.from].depth;
    const uint32_t to = is_finished(edge.to) ? from : graph_.nodes[edge.to].depth;
    const size_t crossed = to < from ? from - to : 0;
    const size_t allowance = stands_out(edge) ? 2 : 1;
    if (!has_room(arrows_, allowance * kMostEdges) ||
        (crossed > 0 && !has_room(layers_crossed_ + crossed, allowance * kMostLayersCrossed))) {
      return false;
    }
    ++arrows_;
    layers_crossed_ += crossed;
    return true;
  }

  std::string edges_text() {
    std::string text;
    for (const ParseGraph::Edge& edge : graph_.edges) {
      const bool ends = is_finished(edge.to);
      if (!drawn_.contains(edge.from)) {
        ++dot_.transitions_left_out;
      } else if (ends && graph_.nodes.size() > kMostWithEndArrows && !stands_out(edge)) {
        write_in_node(edge);
      } else if ((ends || drawn_.contains(edge.to)) && make_room_for(edge)) {
        text += edge_text(edge);
      } else {
        ++dot_.transitions_left_out;
        ++undrawn_exits_[edge.from];
      }
    }
    return text;
  }

  void write_in_node(const ParseGraph::Edge& edge) {
    const std::string when = label_lines(wrapped(edge.condition), "<br/>");
    end_lines_[edge.from] += fmt::format(
        R"(<font color="{}">{}{}→ {}<br/></font>)", edge.to == kAccept ? "#17652f" : "#8c1d18",
        when.substr(0, when.rfind('<')), when.empty() ? "" : " ", id_of(edge.to));
  }

  std::string edge_text(const ParseGraph::Edge& edge) {
    if (is_finished(edge.to)) {
      ends_[edge.to] |= edge.is_on_path;
    }
    std::vector<std::string> attributes;
    if (!edge.condition.empty()) {
      std::vector<std::string> lines = wrapped(edge.condition);
      // A space that SVG keeps, to part the text from the arrow.
      std::ranges::for_each(lines, [](std::string& line) { line.insert(0, "\u00a0"); });
      attributes.push_back(fmt::format("label=<{}>", label_lines(lines, R"(<br align="left"/>)")));
    }
    if (edge.is_on_path) {
      attributes.push_back(fmt::format(R"({}, weight=4, class="path")", kPathColour));
    }
    if (edge.version != ParseGraph::Version::both) {
      attributes.push_back(version_attributes(edge.version, "dashed"));
    }
    return fmt::format("  {} -> {}{};\n", id_of(edge.from), id_of(edge.to),
                       attributes.empty() ? "" : " [" + list_text(attributes) + "]");
  }

  std::string node_text(uint32_t index) const {
    const ParseGraph::Node& node = graph_.nodes[index];
    std::string details = label_lines(node.reads, "<br/>");
    if (!node.failures.empty()) {
      details += label_lines({"may fail: " + list_text(node.failures)}, "<br/>");
    }
    details += end_lines_[index];
    details += node.accepts_at_end ? "accepts if the input ends here<br/>" : "";
    if (const auto undrawn = undrawn_exits_.find(index); undrawn != undrawn_exits_.end()) {
      details += counted(undrawn->second, "exit") + " not drawn<br/>";
    }
    if (graph_.stopped_in == index) {
      details += fmt::format(R"(<font color="#b3261e"><b>the {} ends here</b></font><br/>)",
                             label_text(graph_.noun));
    }
    if (!node.remark.empty()) {
      details += fmt::format("<b>{}</b><br/>", label_text(node.remark));
    }
    if (!details.empty()) {
      details = fmt::format(R"(<tr><td><font point-size="10">{}</font></td></tr>)", details);
    }
    std::string style = node.is_on_path ? fmt::format(R"(, {}, class="path")", kPathColour) : "";
    if (node.accepts_at_end || node.is_on_path) {
      style += fmt::format(R"(, fillcolor="{}")", node.accepts_at_end ? "#dff3e4" : "#fdeceb");
    }
    if (node.version != ParseGraph::Version::both) {
      style += ", " + version_attributes(node.version, "rounded,filled,dashed");
    }
    style += node.remark.empty() ? "" : R"(, fillcolor="#ffe9a8", class="changed")";
    return fmt::format(
        "  {} [label=<<table border=\"0\" cellspacing=\"0\" cellpadding=\"1\">"
        "<tr><td><b>{}</b></td></tr>{}</table>>{}];\n",
        id_of(index), label_text(node.name), details, style);
  }

  static std::string end_text(Target end, bool is_on_path) {
    return fmt::format("  {} [shape={}, style=filled, fillcolor=\"{}\"{}];\n", id_of(end),
                       end == kAccept ? "ellipse" : "octagon",
                       end == kAccept ? "#dff3e4" : "#eeeeee",
                       is_on_path ? fmt::format(R"(, {}, class="path")", kPathColour) : "");
  }

  std::string caption() const {
    if (dot_.transitions_left_out == 0 && dot_.states_left_out == 0) {
      return "";
    }
    // The limits trade some tidiness for time.
    return fmt::format(
        R"(, nslimit=2, mclimit=0.3, labelloc=t, label="Too large to draw whole: {} and {} are left out.")",
        counted(dot_.states_left_out, "state"), counted(dot_.transitions_left_out, "transition"));
  }

  const ParseGraph& graph_;
  const DotOptions& options_;
  Dot dot_;
  std::set<uint32_t> drawn_;
  std::map<Target, bool> ends_;  // those that an arrow leads to, and whether the path does
  std::vector<std::string> end_lines_;
  std::map<uint32_t, size_t> undrawn_exits_;
  size_t arrows_ = 0;
  size_t layers_crossed_ = 0;
};

}  // namespace

Dot dot_of(const ParseGraph& graph, const DotOptions& options) {
  return DotWriter(graph, options).write();
}

}  // namespace leapcert
