// Warnings about states that no packet should reach, such as a loop that never ends.
#pragma once

#include "prover/frontend/lowered.h"
#include "prover/support/deadline.h"

namespace leapcert {

// A short packet that the automaton accepts, if the search finds one. Throws `Undecided`.
std::optional<BitVector> accepted_packet(Terms& terms, const Automaton& automaton, uint32_t unit,
                                         const Deadline& deadline);

std::string packet_in_words(const BitVector& packet);

// One warning for each hazard that a packet reaches, with that packet, or that was not ruled out in
// time.
std::vector<std::string> hazard_warnings(Terms& terms, const LoweredParser& parser, uint32_t unit,
                                         const Deadline& deadline);

}  // namespace leapcert
