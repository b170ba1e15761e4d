#include "prover/core/automaton.h"

#include <algorithm>

namespace leapcert {
namespace {

bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) {
  return starts_name(c) || (c >= '0' && c <= '9') || c == '.' || c == '$';
}

}  // namespace

StateOrder order_states(const Automaton& automaton) {
  enum class Mark : uint8_t { unseen, open, closed };
  const auto count = static_cast<uint32_t>(automaton.states.size());
  StateOrder order{std::vector<uint32_t>(count), std::nullopt};
  std::vector<Mark> marks(count, Mark::unseen);
  uint32_t next_rank = count;
  std::vector<std::pair<uint32_t, size_t>> stack;
  for (uint32_t root = count; root-- > 0;) {
    if (marks[root] == Mark::unseen) {
      stack.emplace_back(root, 0);
    }
    while (!stack.empty()) {
      auto& [index, next_case] = stack.back();
      const State& state = automaton.states[index];
      marks[index] = Mark::open;
      if (state.consume > 0 || next_case == state.cases.size()) {
        marks[index] = Mark::closed;
        order.rank[index] = --next_rank;
        stack.pop_back();
      } else if (const Target target = state.cases[next_case++].target; !is_finished(target)) {
        if (marks[target] == Mark::open) {
          order.cycle = target;
          return order;
        }
        if (marks[target] == Mark::unseen) {
          stack.emplace_back(target, 0);
        }
      }
    }
  }
  return order;
}

bool is_core_name(std::string_view name) {
  return !name.empty() && starts_name(name[0]) && std::ranges::all_of(name, continues_name) &&
         name != "accept" && name != "reject" && name != "goto" && name != "_";
}

std::string CoreNames::take(std::string_view wanted) {
  std::string base;
  // Room is left for a prefix and a number.
  for (const char c : wanted.substr(0, kMaxNameLength - 12)) {
    if (c != ']') {
      base += continues_name(c) ? c : c == '[' ? '.' : '_';
    }
  }
  if (!is_core_name(base)) {
    base.insert(0, base.empty() ? "__" : "_");
  }
  std::string name = base;
  while (!taken_.insert(name).second) {
    name = base + "$" + std::to_string(++last_suffix_[base] + 1);
  }
  return name;
}

}  // namespace leapcert
