// Packets that show a reader what a change does.
#pragma once

#include "prover/tasks/diff/cause.h"

namespace leapcert::diff {

// A packet, with stores and noise, that `automaton` accepts and leaves `condition` true after.
std::optional<Counterexample> accepted_by(Terms& terms, const Automaton& automaton, uint32_t unit,
                                          Term condition, const Deadline& deadline);

// The search gives short packets, which one version often finds too short. This gives each total
// cause from `first` on a scene in which both accept, if one is soon found; clear of the other
// causes if it can be. It also marks the conditions that spare a packet as coarse. `base` is the
// problem in which they were found.
void try_on_packets(const Versions& versions, const Problem& base, std::vector<Cause>& causes,
                    size_t first, const Deadline& deadline);

// A better example is not worth a long search, nor the time that the certificates need.
Deadline soon(const Deadline& deadline);

// The outputs that `cause` names, and those that none of `others` does.
OutputSet outputs_left_to(const Versions& versions, const Cause& cause,
                          const std::vector<Cause>& others);

}  // namespace leapcert::diff
