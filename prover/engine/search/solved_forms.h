// Turns equations among an entry's conjuncts into definitions.
//
// The checker substitutes a definition, so the bits of `left := 32 * words - 8` are a few gates
// over those of `words`. As a conjunct the same fact leaves them all free, and the witness of every
// leap must work out again what they can be.
#pragma once

#include "prover/engine/search/product.h"

namespace leapcert {

// The entry stands for the same configurations afterwards.
void define_solved_variables(const Product& product, RelationEntry& entry);

}  // namespace leapcert
