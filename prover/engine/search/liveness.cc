#include "prover/engine/search/liveness.h"

#include <algorithm>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

std::vector<uint32_t> variables_of(const Terms& terms, std::span<const Term> roots, Side side) {
  std::vector<uint32_t> variables;
  for (const Term leaf : leaves_of(terms, roots)) {
    const Symbol symbol = terms[leaf].symbol;
    if (symbol.kind == Symbol::Kind::variable && symbol.side == side) {
      variables.push_back(symbol.index);
    }
  }
  return variables;
}

}  // namespace

Liveness::Liveness(const Terms& terms, const Automaton& automaton, Term on_accept, Term on_failure)
    : live_in_(automaton.states.size() + 2, std::vector<bool>(automaton.variables.size())),
      live_out_(automaton.states.size(), std::vector<bool>(automaton.variables.size())),
      lists_(live_in_.size()) {
  std::vector<std::pair<size_t, uint32_t>> pending;
  const auto mark = [&](size_t place, uint32_t variable) {
    if (!live_in_[place][variable]) {
      live_in_[place][variable] = true;
      lists_[place].push_back(variable);
      pending.emplace_back(place, variable);
    }
  };
  const auto mark_all = [&](size_t place, const std::vector<uint32_t>& variables) {
    for (const uint32_t variable : variables) {
      mark(place, variable);
    }
  };

  const auto accept_reads = variables_of(terms, {&on_accept, 1}, automaton.side);
  const auto failure_reads = variables_of(terms, {&on_failure, 1}, automaton.side);
  mark_all(slot(kAccept), accept_reads);
  mark_all(slot(kReject), failure_reads);
  std::vector<std::vector<uint32_t>> sources(live_in_.size());
  std::vector<std::vector<Assignment>> sorted_assignments;
  for (uint32_t index = 0; index < automaton.states.size(); ++index) {
    const State& state = automaton.states[index];
    std::vector<Term> guards;
    sources[slot(kReject)].push_back(index);
    for (const Case& option : state.cases) {
      guards.push_back(option.guard);
      if (auto& list = sources[slot(option.target)]; list.empty() || list.back() != index) {
        list.push_back(index);
      }
    }
    mark_all(index, variables_of(terms, guards, automaton.side));
    if (state.need > 0) {
      mark_all(index, state.accepts_at_end ? accept_reads : failure_reads);
    }
    std::ranges::sort(sorted_assignments.emplace_back(state.assignments), {},
                      &Assignment::variable);
  }

  while (!pending.empty()) {
    const auto [place, variable] = pending.back();
    pending.pop_back();
    for (const uint32_t source : sources[place]) {
      if (live_out_[source][variable]) {
        continue;
      }
      live_out_[source][variable] = true;
      const std::vector<Assignment>& assignments = sorted_assignments[source];
      const auto found = std::ranges::lower_bound(assignments, variable, {}, &Assignment::variable);
      if (found != assignments.end() && found->variable == variable) {
        mark_all(source, variables_of(terms, {&found->value, 1}, automaton.side));
      } else {
        mark(source, variable);
      }
    }
  }
  for (std::vector<uint32_t>& list : lists_) {
    std::ranges::sort(list);
  }
}

}  // namespace leapcert
