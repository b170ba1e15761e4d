#include "prover/engine/search/liveness.h"

namespace leapcert {

std::vector<uint32_t> flow_order(const Automaton& automaton) {
  const auto count = static_cast<uint32_t>(automaton.states.size());
  std::vector<uint32_t> order(count, count);
  std::vector<bool> seen(count);
  uint32_t next = count;
  std::vector<std::pair<uint32_t, size_t>> stack = {{0, 0}};
  seen[0] = true;
  while (!stack.empty()) {
    auto& [state, next_case] = stack.back();
    const std::vector<Case>& cases = automaton.states[state].cases;
    if (next_case == cases.size()) {
      order[state] = --next;
      stack.pop_back();
    } else if (const Target target = cases[next_case++].target;
               !is_finished(target) && !seen[target]) {
      seen[target] = true;
      stack.emplace_back(target, 0);
    }
  }
  return order;
}

std::vector<uint32_t> loop_ends(const Automaton& automaton, const std::vector<uint32_t>& order) {
  std::vector<uint32_t> ends = order;
  for (uint32_t index = 0; index < automaton.states.size(); ++index) {
    for (const Case& option : automaton.states[index].cases) {
      if (!is_finished(option.target) && order[index] < order.size()) {
        ends[option.target] = std::max(ends[option.target], order[index]);
      }
    }
  }
  return ends;
}

std::vector<uint32_t> distances_to_accept(const Automaton& automaton) {
  const auto count = static_cast<uint32_t>(automaton.states.size());
  std::vector<uint32_t> distances(count, count);
  std::vector<std::vector<uint32_t>> sources(count);
  std::vector<uint32_t> reached;
  for (uint32_t index = 0; index < count; ++index) {
    bool accepts = automaton.states[index].accepts_at_end;
    for (const Case& option : automaton.states[index].cases) {
      accepts = accepts || option.target == kAccept;
      if (!is_finished(option.target)) {
        sources[option.target].push_back(index);
      }
    }
    if (accepts) {
      distances[index] = 0;
      reached.push_back(index);
    }
  }
  for (size_t next = 0; next < reached.size(); ++next) {
    for (const uint32_t source : sources[reached[next]]) {
      if (distances[source] == count) {
        distances[source] = distances[reached[next]] + 1;
        reached.push_back(source);
      }
    }
  }
  return distances;
}

}  // namespace leapcert
