#include "prover/engine/search/liveness.h"

#include <algorithm>
#include <bit>
#include <set>

#include "prover/core/rewrite.h"

namespace leapcert {

void insert_reads(const Terms& terms, std::span<const Term> roots, Side side, VariableSet& set) {
  for (const Term leaf : leaves_of(terms, roots)) {
    const Symbol symbol = terms[leaf].symbol;
    if (symbol.kind == Symbol::Kind::variable && symbol.side == side) {
      set.insert(symbol.index);
    }
  }
}

bool VariableSet::insert_all(const VariableSet& that) {
  uint64_t added = 0;
  for (size_t index = 0; index < words_.size(); ++index) {
    added |= that.words_[index] & ~words_[index];
    words_[index] |= that.words_[index];
  }
  return added != 0;
}

std::vector<uint32_t> VariableSet::list_within(const VariableSet& that) const {
  std::vector<uint32_t> variables;
  for (uint32_t index = 0; index < words_.size(); ++index) {
    for (uint64_t word = words_[index] & that.words_[index]; word != 0; word &= word - 1) {
      variables.push_back(index * kBits + static_cast<uint32_t>(std::countr_zero(word)));
    }
  }
  return variables;
}

Liveness::Liveness(const Terms& terms, const Automaton& automaton, Term on_accept, Term on_failure,
                   std::span<const VariableSet> used)
    : live_in_(automaton.states.size() + 2, VariableSet(automaton.variables.size())),
      live_out_(automaton.states.size(), VariableSet(automaton.variables.size())) {
  insert_reads(terms, {&on_accept, 1}, automaton.side, live_in_[slot(kAccept)]);
  insert_reads(terms, {&on_failure, 1}, automaton.side, live_in_[slot(kReject)]);
  for (uint32_t index = 0; index < automaton.states.size(); ++index) {
    const State& state = automaton.states[index];
    std::vector<Term> guards;
    guards.reserve(state.cases.size());
    for (const Case& option : state.cases) {
      guards.push_back(option.guard);
    }
    insert_reads(terms, guards, automaton.side, live_in_[index]);
    if (state.need > 0) {
      live_in_[index].insert_all(live_at(state.accepts_at_end ? kAccept : kReject));
    }
    if (!used.empty()) {
      live_in_[index].insert_all(used[index]);
    }
  }
  propagate(terms, automaton);
}

// Against the flow, so that a state outside loops is visited once.
void Liveness::propagate(const Terms& terms, const Automaton& automaton) {
  const std::vector<uint32_t> order = flow_order(automaton);
  std::vector<std::vector<uint32_t>> sources(live_in_.size());
  std::set<std::pair<uint32_t, uint32_t>, std::greater<>> pending;
  for (uint32_t index = 0; index < automaton.states.size(); ++index) {
    pending.emplace(order[index], index);
    live_out_[index] = live_at(kReject);
    for (const Case& option : automaton.states[index].cases) {
      if (auto& list = sources[slot(option.target)]; list.empty() || list.back() != index) {
        list.push_back(index);
      }
    }
  }
  VariableSet before;
  VariableSet passed;
  std::vector<bool> is_visited(live_out_.size());
  while (!pending.empty()) {
    const uint32_t index = pending.extract(pending.begin()).value().second;
    const State& state = automaton.states[index];
    before = live_out_[index];
    for (const Case& option : state.cases) {
      live_out_[index].insert_all(live_at(option.target));
    }
    passed = live_out_[index];
    std::vector<Term> newly_needed;
    for (const Assignment& assignment : state.assignments) {
      if (is_live_after(index, assignment.variable) && !terms.is_constant(assignment.value) &&
          !(is_visited[index] && before.contains(assignment.variable))) {
        newly_needed.push_back(assignment.value);
      }
      passed.erase(assignment.variable);
    }
    is_visited[index] = true;
    insert_reads(terms, newly_needed, automaton.side, passed);
    if (live_in_[index].insert_all(passed)) {
      for (const uint32_t source : sources[index]) {
        pending.emplace(order[source], source);
      }
    }
  }
}

}  // namespace leapcert
