// A certificate's evidence as questions on words, by the prover's own reading of the core.
#pragma once

#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"
#include "prover/output/export/query.h"

namespace leapcert {

// Each of these three is unsatisfiable exactly when its obligation holds, for any relation that has
// no frame, and whose definitions do not overlap or read each other. `product` must keep dead
// writes.
Query initial_query(Product& product, const ProofRelation& relation);
Query closure_query(Product& product, const ProofRelation& relation, uint32_t entry);
Query claim_query(const Product& product, const ProofRelation& relation, uint32_t entry);

// Satisfiable exactly when `example` is a valid refutation. The interpreter only suggests the two
// routes: the solver works out every guard, both stores and the verdict.
Query refutation_query(const Product& product, const Counterexample& example);

}  // namespace leapcert
