// Adds to a finished automaton, keeping its names distinct and its indices as they are.
#pragma once

#include "prover/core/automaton.h"

namespace leapcert {

class Editor {
 public:
  explicit Editor(Automaton& automaton);

  uint32_t add_variable(std::string_view name, uint32_t width);
  // `state.name` is only a wish. References to states do not outlive this call.
  Target add_state(State state);
  // Makes every case that goes to `from` go to `to`.
  void redirect(Target from, Target to);
  // Makes state 0 one that only assigns. The old state 0 moves to the end, and follows it.
  void start_with(std::string_view name, std::vector<Assignment> assignments);

 private:
  Automaton& automaton_;
  CoreNames variable_names_;
  CoreNames state_names_;
};

// Gives the state a last case to reject, unless it always takes one of its cases.
void spell_out_rejection(State& state);

// The automaton that accepts where `automaton` runs `state` with `condition` holding, and nowhere
// else. Its store is then as that state leaves it.
Automaton accepting_at(Automaton automaton, Target state, Term condition = kTrue);

}  // namespace leapcert
