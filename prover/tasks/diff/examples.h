// Packets that show a reader what a change does.
#pragma once

#include "prover/tasks/diff/cause.h"

namespace leapcert::diff {

// A packet, with stores and noise, that `automaton` accepts and leaves `condition` true after.
std::optional<Counterexample> accepted_by(Terms& terms, const Automaton& automaton, uint32_t unit,
                                          Term condition, const Deadline& deadline);

// The search gives short packets, which one version often finds too short. This is a scene of the
// total `cause` on a packet that both accept, if there is one, and clear of `others` if it can be.
std::optional<Scene> accepted_scene(const Versions& versions, const Cause& cause,
                                    const std::vector<Cause>& others, const Deadline& deadline);

// The outputs that `cause` names, and those that none of `others` does.
OutputSet outputs_left_to(const Versions& versions, const Cause& cause,
                          const std::vector<Cause>& others);

}  // namespace leapcert::diff
