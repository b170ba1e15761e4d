// Seeded frames for relations that a search would write without one.
#pragma once

#include "prover/core/evidence.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

// Pairs in any order, mostly shared ones. Empty only if no two variables fit.
std::vector<SharedPair> random_frame(Random& random, const Problem& problem);

// The same configurations, under a random frame. A pair is in force where a definition equated it,
// and no other named it.
ProofRelation with_frame(Random& random, Terms& terms, const Problem& problem,
                         ProofRelation relation);

// Puts a pair in force in this entry, and drops the definitions that name it.
void put_in_force(const Terms& terms, ProofRelation& relation, uint32_t entry, uint32_t pair);

// Suspends a random pair in this entry, or puts it in force if it is suspended.
void toggle_pair(Random& random, const Terms& terms, ProofRelation& relation, uint32_t entry);

}  // namespace leapcert::testing
