#include "prover/core/editor.h"

namespace leapcert {

Editor::Editor(Automaton& automaton) : automaton_(automaton) {
  for (const Variable& variable : automaton.variables) {
    variable_names_.take(variable.name);
  }
  for (const State& state : automaton.states) {
    state_names_.take(state.name);
  }
}

uint32_t Editor::add_variable(std::string_view name, uint32_t width) {
  automaton_.variables.push_back({variable_names_.take(name), width});
  return static_cast<uint32_t>(automaton_.variables.size() - 1);
}

Target Editor::add_state(State state) {
  state.name = state_names_.take(state.name);
  automaton_.states.push_back(std::move(state));
  return static_cast<Target>(automaton_.states.size() - 1);
}

void Editor::redirect(Target from, Target to) {
  for (State& state : automaton_.states) {
    for (Case& option : state.cases) {
      option.target = option.target == from ? to : option.target;
    }
  }
}

void Editor::start_with(std::string_view name, std::vector<Assignment> assignments) {
  State start;
  start.name = name;
  start.assignments = std::move(assignments);
  const Target moved = add_state(std::move(start));
  redirect(0, moved);
  std::swap(automaton_.states[0], automaton_.states[moved]);
  automaton_.states[0].cases = {{kTrue, moved}};
}

void spell_out_rejection(State& state) {
  if (state.cases.empty() || state.cases.back().guard != kTrue) {
    state.cases.push_back({kTrue, kReject});
  }
}

Automaton accepting_at(Automaton automaton, Target state, Term condition) {
  Editor(automaton).redirect(kAccept, kReject);
  for (State& each : automaton.states) {
    each.accepts_at_end = false;
  }
  std::vector<Case>& cases = automaton.states[state].cases;
  if (condition == kTrue) {
    cases.clear();
  }
  cases.insert(cases.begin(), {condition, kAccept});
  return automaton;
}

}  // namespace leapcert
