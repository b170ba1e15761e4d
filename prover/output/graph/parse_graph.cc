#include "prover/output/graph/parse_graph.h"

#include <fmt/core.h>

#include <set>

#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/graph/conditions.h"

namespace leapcert {
namespace {

// Whether a step into `state` stays in the user's state `label`. A rule is one step of a trace,
// but a graph shows each of its states.
bool goes_on(const LoweredParser& parser, const std::string& label, uint32_t state) {
  const StateNotes& notes = parser.notes[state];
  return notes.label.empty() || (notes.continues && notes.label == label && !parser.strings);
}

class GraphBuilder {
 public:
  GraphBuilder(Terms& terms, const LoweredParser& parser)
      : terms_(terms), parser_(parser), names_(variable_names(terms, parser)) {
    graph_.node_of.resize(parser.notes.size());
  }

  ParseGraph build() && {
    // Hidden states at the start get a node only if they read or choose.
    uint32_t first = 0;
    while (parser_.notes[first].label.empty() && only_passes_on(first)) {
      first = states()[first].cases[0].target;
    }
    node_for(first);
    for (size_t next = 0; next < entries_.size(); ++next) {
      explore(entries_[next]);
    }
    for (uint32_t node = 0; node < drafts_.size(); ++node) {
      finish(node);
    }
    return std::move(graph_);
  }

 private:
  // What is known of a node so far. Lists are in the order of the source.
  struct Draft {
    Position position;
    std::vector<std::string> read_order;
    std::map<std::string, std::set<uint32_t>> read_widths;
    std::vector<Target> exit_order;
    std::map<Target, std::vector<Condition>> exits;
    std::map<Target, std::vector<Condition>> exits_by_route;  // with the choices that led there
  };

  const std::vector<State>& states() const { return parser_.automaton.states; }

  bool only_passes_on(uint32_t index) const {
    const State& state = states()[index];
    return state.need == 0 && state.cases.size() == 1 && state.cases[0].guard == kTrue &&
           !is_finished(state.cases[0].target);
  }

  // Copies of a state, such as unrolling makes, have its label and place, and share its node.
  uint32_t node_for(uint32_t state) {
    const StateNotes& notes = parser_.notes[state];
    const auto [node, is_new] = nodes_.try_emplace(
        {notes.label, notes.position.file, notes.position.offset}, graph_.nodes.size());
    if (is_new) {
      graph_.nodes.emplace_back().name = notes.label.empty() ? "(start)" : notes.label;
      drafts_.emplace_back().position = notes.position;
      ++uses_of_name_[notes.label];
    }
    if (entered_.insert(state).second) {
      graph_.node_of[state] = node->second;
      entries_.push_back(state);
    }
    return node->second;
  }

  bool only_rejects(Target target) const {
    return target == kReject ||
           (target != kAccept && parser_.notes[target].label.empty() &&
            states()[target].cases.empty() && !states()[target].accepts_at_end);
  }

  // The error that a state which only rejects sets, or "" if it sets none.
  std::string error_of(Target target) const {
    if (target == kReject || !parser_.error) {
      return "";
    }
    for (const auto& [variable, value] : states()[target].assignments) {
      if (parser_.automaton.read(terms_, variable) == parser_.error->value) {
        const auto& names = parser_.error->value_names;
        const auto name = names.find(terms_[value].value.value().get_ui());
        return terms_.is_constant(value) && name != names.end() ? name->second : "an error";
      }
    }
    return "";
  }

  // Whether a case that only rejects says so in the source, or is what a front end adds.
  bool is_spelled_out(uint32_t state, size_t index) const {
    const Case& option = states()[state].cases[index];
    if (const std::string error = error_of(option.target); !error.empty()) {
      return error == "NoError";
    }
    const std::vector<std::string>& labels = parser_.notes[state].case_labels;
    const bool is_remarked = index < labels.size() && !labels[index].empty();
    return option.guard != kTrue || (option.target == kReject && !parser_.error && !is_remarked);
  }

  // Cases that come to the same thing get the same number. An implicit rejection gets none.
  std::vector<std::optional<uint64_t>> outcomes_of(uint32_t state, const std::string& label) {
    constexpr uint64_t kInner = uint64_t{1} << 32U;
    std::vector<std::optional<uint64_t>> outcomes;
    for (const Case& option : states()[state].cases) {
      const Target target = option.target;
      if (only_rejects(target)) {
        outcomes.push_back(is_spelled_out(state, outcomes.size()) ? std::optional(kReject)
                                                                  : std::nullopt);
      } else if (target == kAccept) {
        outcomes.emplace_back(kAccept);
      } else {
        outcomes.emplace_back(goes_on(parser_, label, target) ? kInner + target : node_for(target));
      }
    }
    return outcomes;
  }

  void note_reads(uint32_t node, uint32_t state) {
    for (const Extraction& read : parser_.notes[state].extractions) {
      const auto [widths, is_new] = drafts_[node].read_widths.try_emplace(read.name);
      if (is_new) {
        drafts_[node].read_order.push_back(read.name);
      }
      if (read.width > 0) {
        widths->second.insert(read.width);
      }
    }
    graph_.nodes[node].accepts_at_end |= states()[state].accepts_at_end;
  }

  // Follows the core states of one node from `entry`, up to where they leave it.
  void explore(uint32_t entry) {
    const uint32_t node = graph_.node_of[entry].value_or(0);
    const std::string& label = parser_.notes[entry].label;
    std::vector<uint32_t> parts = {entry};
    // The last choices that lead to each part.
    std::map<uint32_t, std::vector<Condition>> routes = {{entry, {Condition{}}}};
    for (size_t next = 0; next < parts.size(); ++next) {
      const uint32_t state = parts[next];
      note_reads(node, state);
      const std::vector<std::optional<uint64_t>> outcomes = outcomes_of(state, label);
      const std::vector<Condition> conditions =
          conditions_of(terms_, parser_, state, names_, outcomes);
      for (size_t index = 0; index < outcomes.size(); ++index) {
        const Case& option = states()[state].cases[index];
        const std::optional<uint64_t>& outcome = outcomes[index];

        const std::vector<Condition> route =
            conditions[index] == Condition{} ? routes[state] : std::vector{conditions[index]};
        if (!outcome) {
          if (option.guard != kTrue) {
            add_once(graph_.nodes[node].failures, error_of(option.target));
          }
        } else if (*outcome <= kReject) {
          add_exit(drafts_[node], static_cast<Target>(*outcome), conditions[index], route);
        } else {
          if (!routes.contains(option.target)) {
            parts.push_back(option.target);
          }
          add_all(routes[option.target], route);
        }
      }
      if (!parser_.notes[state].label.empty()) {
        graph_.node_of[state] = node;
      }
    }
  }

  static void add_all(std::vector<Condition>& alternatives, const std::vector<Condition>& more) {
    for (const Condition& condition : more) {
      add_alternative(alternatives, condition);
    }
  }

  static void add_exit(Draft& draft, Target to, const Condition& condition,
                       const std::vector<Condition>& route) {
    if (!draft.exits.contains(to)) {
      draft.exit_order.push_back(to);
    }
    add_alternative(draft.exits[to], condition);
    add_all(draft.exits_by_route[to], route);
  }

  void finish(uint32_t index) {
    const Draft& draft = drafts_[index];
    ParseGraph::Node& node = graph_.nodes[index];
    if (uses_of_name_[node.name] > 1 && draft.position.file != nullptr) {
      node.name += fmt::format(" (line {})", draft.position.line());
    }
    for (const std::string& name : draft.read_order) {
      const std::set<uint32_t>& widths = draft.read_widths.at(name);
      std::vector<std::string> parts;
      if (name != node.name) {
        parts.push_back(name);
      }
      if (!widths.empty()) {
        parts.push_back(widths.size() == 1 ? counted(*widths.begin(), "bit") : "length varies");
      }
      node.reads.push_back(list_text(parts));
    }
    // Choices inside a state matter here only if they decide where it goes.
    const auto& exits = draft.exits.size() > 1 ? draft.exits_by_route : draft.exits;
    for (const Target to : draft.exit_order) {
      if (!is_finished(to) && to > index && graph_.nodes[to].depth == 0) {
        graph_.nodes[to].depth = node.depth + 1;
      }
      graph_.edges.push_back({index, to, condition_lines(exits.at(to)), false});
    }
  }

  Terms& terms_;
  const LoweredParser& parser_;
  const std::vector<std::string> names_;
  ParseGraph graph_;
  std::deque<Draft> drafts_;
  std::map<std::tuple<std::string, const SourceFile*, uint32_t>, uint32_t> nodes_;
  std::map<std::string, size_t> uses_of_name_;
  std::vector<uint32_t> entries_;  // the core states by which nodes are entered
  std::set<uint32_t> entered_;
};

// For a language whose sources have no states. It numbers its core states breadth first.
ParseGraph symbol_graph(const Terms& terms, const LoweredParser& parser) {
  const Automaton& automaton = parser.automaton;
  ParseGraph graph;
  graph.nodes.resize(automaton.states.size());
  for (uint32_t state = 0; state < automaton.states.size(); ++state) {
    ParseGraph::Node& node = graph.nodes[state];
    node.name = automaton.states[state].name;
    node.accepts_at_end = automaton.states[state].accepts_at_end;
    graph.node_of.emplace_back(state);
    for (auto& [to, lines] : parser.arrows(terms, automaton.states[state], state)) {
      if (!is_finished(to) && to > state && graph.nodes[to].depth == 0) {
        graph.nodes[to].depth = node.depth + 1;
      }
      graph.edges.push_back({state, to, std::move(lines), false});
    }
  }
  return graph;
}

}  // namespace

std::string ParseGraph::name_of(Target node) const {
  if (is_finished(node)) {
    return node == kAccept ? "accept" : "reject";
  }
  return nodes[node].name;
}

const char* noun_of(const LoweredParser& parser) {
  return parser.notation ? parser.notation->noun() : "packet";
}

ParseGraph parse_graph(Terms& terms, const LoweredParser& parser) {
  ParseGraph graph =
      parser.arrows ? symbol_graph(terms, parser) : GraphBuilder(terms, parser).build();
  graph.noun = noun_of(parser);
  return graph;
}

void mark_path(ParseGraph& graph, const LoweredParser& parser, const std::vector<Step>& steps,
               Target end) {
  std::vector<uint32_t> path;
  const std::string* label = nullptr;
  const auto enter = [&](uint32_t state) {
    const std::optional<uint32_t> node = graph.node_of[state];
    if (node && (label == nullptr || !goes_on(parser, *label, state))) {
      label = &parser.notes[state].label;
      graph.nodes[*node].is_on_path = true;
      path.push_back(*node);
    }
  };
  for (const Step& step : steps) {
    enter(step.state);
  }
  if (is_finished(end)) {
    path.push_back(end);
  } else {
    enter(end);
    graph.stopped_in = path.empty() ? 0 : path.back();
  }
  std::set<std::pair<uint32_t, Target>> taken;
  for (size_t index = 1; index < path.size(); ++index) {
    taken.emplace(path[index - 1], path[index]);
  }
  for (ParseGraph::Edge& edge : graph.edges) {
    edge.is_on_path = taken.erase({edge.from, edge.to}) > 0;
  }
  for (const auto& [from, to] : taken) {
    const auto after = std::ranges::upper_bound(graph.edges, from, {}, &ParseGraph::Edge::from);
    graph.edges.insert(after, {from, to, {"fails"}, true});
  }
}

}  // namespace leapcert
