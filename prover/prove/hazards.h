// Warnings about states that no packet should reach, such as a loop that never ends.
#pragma once

#include "prover/frontend/lowered.h"
#include "prover/support/deadline.h"

namespace leapcert {

// One warning for each hazard that a packet reaches, with that packet, or that was not ruled out in
// time.
std::vector<std::string> hazard_warnings(Terms& terms, const LoweredParser& parser, uint32_t unit,
                                         const Deadline& deadline);

}  // namespace leapcert
