// Which outcomes of a leap's two sides can happen together.
#pragma once

#include "prover/engine/search/product.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {

// Past this effort a pair of outcomes counts as feasible and a guess as broken, which is always
// safe.
inline constexpr int kMaxConflicts = 2000;

// All pairs that are feasible under `premise`, and rarely some that are not. They point into
// `leap`.
std::vector<Sided<const Outcome*>> feasible_pairs(Product& product, const Leap& leap, Term premise,
                                                  SatSolver& solver);

}  // namespace leapcert
