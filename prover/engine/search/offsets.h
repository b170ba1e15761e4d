// Finds values that lie a constant apart, whatever the sums that made them.
#pragma once

#include "prover/engine/search/guesses.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {

// The arrival's counters that steer and are not constant.
Bindings open_counters(const Product& product, const CounterGuesses& counters,
                       const Arrival& arrival);

// The constant `value - base`, if `conditions` leave it only one.
std::optional<Term> fixed_offset(Terms& terms, Term value, Term base, std::vector<Term> conditions,
                                 SatSolver& solver);

}  // namespace leapcert
