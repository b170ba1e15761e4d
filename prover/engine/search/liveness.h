// Which variables can still matter, at each place of an automaton.
#pragma once

#include <vector>

#include "prover/core/automaton.h"

namespace leapcert {

// A variable is live at a place if its value there can reach a guard, or one of the given
// conditions at the end of a run. One that flows only into dead variables is dead.
class Liveness {
 public:
  Liveness(const Terms& terms, const Automaton& automaton, Term on_accept, Term on_failure);

  bool is_live(Target place, uint32_t variable) const { return live_in_[slot(place)][variable]; }
  bool is_live_after(uint32_t state, uint32_t variable) const { return live_out_[state][variable]; }

  // In rising order.
  const std::vector<uint32_t>& live_at(Target place) const { return lists_[slot(place)]; }

 private:
  // Accept and reject come after the states.
  size_t slot(Target place) const {
    return is_finished(place) ? live_out_.size() + (place - kAccept) : place;
  }

  std::vector<std::vector<bool>> live_in_;
  std::vector<std::vector<bool>> live_out_;
  std::vector<std::vector<uint32_t>> lists_;
};

// Numbers the states in reverse postorder, so that loops aside, a state comes after all that lead
// to it.
std::vector<uint32_t> flow_order(const Automaton& automaton);

// For each state, the fewest cases that lead to an accept; the number of states if none do.
std::vector<uint32_t> distances_to_accept(const Automaton& automaton);

}  // namespace leapcert
