// Changes that lie behind other changes.
#pragma once

#include "prover/tasks/diff/cause.h"

namespace leapcert::diff {

// The causes that no packet shows by itself, because it meets one of `causes` on its way there.
// They are sought from the states that the two versions have, and lower differently.
std::vector<Cause> causes_behind(const Versions& versions, const std::vector<Cause>& causes,
                                 const Deadline& deadline);

}  // namespace leapcert::diff
