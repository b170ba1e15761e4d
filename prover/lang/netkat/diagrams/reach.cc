#include "prover/lang/netkat/diagrams/reach.h"

#include <algorithm>

namespace leapcert::netkat {

std::optional<Visit> Reach::explore(Visit start, const Goal& goal) {
  std::map<uint32_t, std::vector<Diagram>> arrivals = {{start.node, {start.packets}}};
  while (!arrivals.empty()) {
    if (rounds_.size() == kMaxRounds) {
      throw Undecided(fmt::format("a path is over the limit of {} steps", kMaxRounds));
    }
    std::vector<Visit>& round = rounds_.emplace_back();
    for (const auto& [node, sets] : arrivals) {
      Diagram& known = reached_[node];
      const Visit visit{node, diagrams_.subtract(diagrams_.unite(sets), known)};
      if (visit.packets == kNothing) {
        continue;
      }
      known = diagrams_.unite(known, visit.packets);
      round.push_back(visit);
      if (const Diagram sought = goal ? goal(visit) : kNothing; sought != kNothing) {
        return Visit{node, sought};
      }
    }
    arrivals.clear();
    for (const Visit& visit : round) {
      const std::span<const Move> moves = moves_(visit.node);
      diagrams_.allowance().spend(1 + moves.size() / 16);
      for (const Move& move : moves) {
        const Diagram moved = move.is_test ? diagrams_.intersect(visit.packets, move.relation)
                                           : diagrams_.image(visit.packets, move.relation);
        if (moved != kNothing) {
          arrivals[move.to].push_back(moved);
        }
      }
    }
  }
  return std::nullopt;
}

Hop Reach::hop_before(const Hop& next, std::span<const Visit> round, const Layout& layout) {
  const Diagram point = layout.only(diagrams_, next.packet);
  for (const Visit& visit : round) {
    for (const Move& move : moves_(visit.node)) {
      if (move.to != next.node) {
        continue;
      }
      const Diagram sources = diagrams_.inputs(
          diagrams_.compose(diagrams_.compose(visit.packets, move.relation), point));
      if (sources != kNothing) {
        return {visit.node, layout.pick(diagrams_, sources, next.packet)};
      }
    }
  }
  throw std::logic_error("a packet that was reached came from the round before");
}

std::vector<Hop> Reach::path_to(Visit found, const Layout& layout) {
  std::vector<Hop> path = {{found.node, layout.pick(diagrams_, found.packets)}};
  for (size_t round = rounds_.size() - 1; round-- > 0;) {
    path.push_back(hop_before(path.back(), rounds_[round], layout));
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace leapcert::netkat
