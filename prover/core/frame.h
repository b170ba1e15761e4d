// The meaning of a relation's frame, in terms of a relation that has none.
#pragma once

#include "prover/core/evidence.h"

namespace leapcert {

// The same configurations, with each pair in force as a definition of its right variable. That
// takes room for every pair in every entry.
ProofRelation without_frame(Terms& terms, const Problem& problem, ProofRelation relation);

}  // namespace leapcert
