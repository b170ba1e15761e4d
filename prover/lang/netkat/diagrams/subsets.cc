#include "prover/lang/netkat/diagrams/subsets.h"

#include <algorithm>

namespace leapcert::netkat {

SubsetSearch::SubsetSearch(Semantics& semantics, const Sided<Nfa>& automata, bool is_inclusion)
    : semantics_(semantics),
      automata_(automata),
      is_inclusion_(is_inclusion),
      reach_(semantics.diagrams, [this](uint32_t node) { return moves(node); }) {
  breach_ = reach_.explore({nodes_.number({{{0}, {0}}}), kIdentity}, [this](const Visit& visit) {
    return semantics_.diagrams.inputs(wrong_outputs(visit));
  });
}

Diagram SubsetSearch::outputs(uint32_t node, Side side) {
  std::vector<Diagram> all;
  for (const uint32_t state : nodes_[node][static_cast<size_t>(side)]) {
    all.push_back(semantics_.relation(automata_[side][state].output));
  }
  return semantics_.diagrams.unite(all);
}

Diagram SubsetSearch::wrong_outputs(const Visit& visit) {
  Diagrams& diagrams = semantics_.diagrams;
  const Diagram left = outputs(visit.node, Side::left);
  const Diagram right = outputs(visit.node, Side::right);
  const Diagram right_only = is_inclusion_ ? kNothing : diagrams.subtract(right, left);
  return diagrams.compose(visit.packets,
                          diagrams.unite(diagrams.subtract(left, right), right_only));
}

bool SubsetSearch::left_has_history() {
  return std::ranges::any_of(reach_.reached(), [&](const auto& reached) {
    return semantics_.diagrams.compose(reached.second, outputs(reached.first, Side::left)) !=
           kNothing;
  });
}

std::span<const Move> SubsetSearch::moves(uint32_t node) {
  if (const auto known = moves_.find(node); known != moves_.end()) {
    return known->second;
  }
  Diagrams& diagrams = semantics_.diagrams;
  std::map<std::pair<size_t, uint32_t>, std::vector<Diagram>> labels;  // by side and target
  for (const Side side : kSides) {
    for (const uint32_t state : nodes_[node][static_cast<size_t>(side)]) {
      for (const auto& [label, to] : automata_[side][state].steps) {
        labels[{static_cast<size_t>(side), to}].push_back(semantics_.relation(label));
      }
    }
  }
  // Relations that do not overlap, each with all the states that it leads to.
  std::vector<std::pair<Diagram, Subsets>> parts;
  for (const auto& [target, all] : labels) {
    const auto [side, state] = target;
    Diagram rest = diagrams.unite(all);
    const size_t count = parts.size();
    for (size_t index = 0; index < count && rest != kNothing; ++index) {
      auto [part, targets] = parts[index];
      diagrams.allowance().spend(1 + targets[0].size() + targets[1].size());
      const Diagram shared = diagrams.intersect(part, rest);
      if (shared == kNothing) {
        continue;
      }
      if (shared != part) {
        parts.emplace_back(diagrams.subtract(part, shared), std::move(targets));
      }
      parts[index].first = shared;
      parts[index].second[side].push_back(state);
      rest = diagrams.subtract(rest, shared);
    }
    if (rest != kNothing) {
      parts.emplace_back(rest, Subsets()).second[side].push_back(state);
    }
  }
  std::vector<Move> moves;
  for (const auto& [relation, targets] : parts) {
    constexpr uint64_t kStepsPerNode = 32;
    diagrams.allowance().spend(kStepsPerNode);
    moves.push_back({relation, nodes_.number(targets)});
  }
  return moves_[node] = std::move(moves);
}

History SubsetSearch::counterexample(const Layout& layout) {
  Diagrams& diagrams = semantics_.diagrams;
  const Visit breach = breach_.value_or(Visit());
  History history;
  for (Hop& hop : reach_.path_to(breach, layout)) {
    history.push_back(std::move(hop.packet));
  }
  const Diagram wrong = wrong_outputs({breach.node, layout.only(diagrams, history.back())});
  history.push_back(layout.pick(diagrams, diagrams.outputs(wrong), history.back()));
  return history;
}

}  // namespace leapcert::netkat
