// Loops that consume nothing, which P4 allows and the core does not.
#pragma once

#include "prover/p4/model/constants.h"

namespace leapcert::p4 {

// Copies the states of each such loop along every path into it, until the path leaves the loop or
// comes back to a state with the same store, where it fails with ParserTimeout. Returns whether
// there was a loop. Throws `InputError` if some path does neither soon enough.
bool unroll_idle_loops(Flow& flow, const ConstantFacts& facts);

}  // namespace leapcert::p4
