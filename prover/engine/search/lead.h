// What one side has done with bits that the other still holds in its buffer.
#pragma once

#include "prover/engine/search/guesses.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {

// All its terms are over the variables and the buffer of the side that waits.
struct Lead {
  Bindings computed;             // steering variables of the side that is ahead
  std::vector<Term> conditions;  // under which it got there
  std::vector<Term> key;         // equal for arrivals that took one way through the buffer
};

// A side waits if it has more bits buffered than the other, or as many and looks further ahead.
// This is the side that waits, if it will not consume what it has buffered.
std::optional<Side> peeking_side(const Product& product, const Pair& pair);

// If no side waits on a buffer, the lead only has the counters that equal a narrower one of the
// other side.
Lead lead_of(const Product& product, const CounterGuesses& counters, const Arrival& arrival,
             SatSolver& solver);

// Where the conditions fix the size of a counter's step, writes the step as that constant. What was
// known of the counter before can then be said of it afterwards.
void settle_steps(const Product& product, const CounterGuesses& counters, const Valuation& before,
                  Arrival& arrival, SatSolver& solver);

// Puts into an arrival what its source knows of the variables in `computed`, so that it speaks of
// the waiting side alone. `before` is the source's valuation.
void apply_lead(Terms& terms, const Bindings& computed, const Valuation& before, Arrival& arrival);

}  // namespace leapcert
