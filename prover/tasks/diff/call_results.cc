#include "prover/tasks/diff/call_results.h"

namespace leapcert::diff {
namespace {

// The variables that can take a value from one of `sources`, those included.
VariableSet flowing_from(const Terms& terms, const Automaton& automaton, VariableSet sources) {
  for (bool grew = true; grew;) {
    grew = false;
    for (const State& state : automaton.states) {
      for (const auto& [variable, value] : state.assignments) {
        if (!sources.contains(variable) && !terms.is_constant(value)) {
          VariableSet read(automaton.variables.size());
          insert_reads(terms, {&value, 1}, automaton.side, read);
          if (!read.list_within(sources).empty()) {
            sources.insert(variable);
            grew = true;
          }
        }
      }
    }
  }
  return sources;
}

}  // namespace

CallResults::CallResults(const Versions& versions) : versions_(versions) {
  for (const Side side : kSides) {
    tainted_[side] = VariableSet(versions.automaton(side).variables.size());
    for (const Input& input : versions.parser(side).inputs) {
      if (input.kind == Input::Kind::call_result) {
        tainted_[side].insert(input.variable);
        has_results_ = true;
      }
    }
    if (has_results_) {
      tainted_[side] = flowing_from(versions.terms(), versions.automaton(side), tainted_[side]);
    }
  }
}

bool CallResults::is_tainted(Term term) const {
  return std::ranges::any_of(symbols_of(versions_.terms(), {&term, 1}), [&](Symbol symbol) {
    return symbol.kind == Symbol::Kind::variable && tainted_[symbol.side].contains(symbol.index);
  });
}

bool CallResults::branches_on_result(const State& state) const {
  return std::ranges::any_of(state.cases,
                             [&](const Case& option) { return is_tainted(option.guard); });
}

std::vector<Target> CallResults::widen(Cause& cause) const {
  const std::vector<Output>& outputs = versions_.outputs();
  if (has_results_ &&
      std::ranges::any_of(cause.outputs, [&](size_t index) { return outputs[index].is_call; })) {
    for (size_t index = 0; index < outputs.size(); ++index) {
      if (is_tainted(outputs[index].agrees)) {
        cause.outputs.insert(index);
      }
    }
    for (const Side side : kSides) {
      cause.is_total = cause.is_total || std::ranges::any_of(versions_.automaton(side).states,
                                                             [&](const State& state) {
                                                               return branches_on_result(state);
                                                             });
    }
  }
  const bool excuses_calls =
      cause.is_total ||
      std::ranges::any_of(cause.outputs, [&](size_t index) { return outputs[index].is_call; });
  if (!has_results_ || !excuses_calls) {
    return {};
  }
  Terms& terms = versions_.terms();
  std::vector<Term> tests = conjuncts_of(terms, cause.condition.holds);
  if (std::erase_if(tests, [&](Term test) { return is_tainted(test); }) > 0) {
    cause.condition.holds = terms.all_of(tests);
    cause.condition.is_coarse = true;
  }
  const Automaton& automaton = versions_.automaton(kOld);
  std::set<Target> branching;
  for (Target state = 0; state < automaton.states.size(); ++state) {
    if (branches_on_result(automaton.states[state]) &&
        reachable_from(automaton, state)[cause.condition.anchor]) {
      branching.insert(state);
    }
  }
  const std::vector<bool> is_first = reachable_from(automaton, 0, branching);
  std::vector<Target> first;
  std::ranges::copy_if(branching, std::back_inserter(first),
                       [&](Target state) { return state == 0 || is_first[state]; });
  return first;
}

}  // namespace leapcert::diff
