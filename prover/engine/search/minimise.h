// Makes a counterexample plain.
#pragma once

#include "prover/base/deadline.h"
#include "prover/core/interpreter.h"

namespace leapcert {

// Within a bound on its work, cuts the packet short where it can, and clears every bit of the
// packet, the stores and the noise that can be cleared on its own. The result has been replayed and
// breaks the claim, and its noise is exactly what the runs draw. If `is_wanted` is set, it holds of
// each step on the way.
using IsWanted = std::function<bool(const Counterexample&)>;
Counterexample minimise(const Terms& terms, const Problem& problem, Counterexample example,
                        const Deadline& deadline, const IsWanted& is_wanted = {});

}  // namespace leapcert
