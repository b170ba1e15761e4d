// What one side has done with bits that the other still holds in its buffer.
#pragma once

#include "prover/engine/search/guesses.h"

namespace leapcert {

// All its terms are over the variables and the buffer of the side that waits.
struct Lead {
  Bindings computed;             // steering variables of the side that is ahead
  std::vector<Term> conditions;  // under which it got there
  std::vector<Term> key;         // equal for arrivals that took one way through the buffer
};

// Empty unless one side has more bits buffered than the other.
Lead lead_of(const Product& product, const Arrival& arrival);

// Puts into an arrival what its source knows of the variables in `computed`, so that it speaks of
// the waiting side alone. `before` is the source's valuation.
void apply_lead(Terms& terms, const Bindings& computed, const Valuation& before, Arrival& arrival);

}  // namespace leapcert
