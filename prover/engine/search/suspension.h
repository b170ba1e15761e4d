// Which pairs of the frame an arrival suspends, and how it meets an entry that suspends others.
#pragma once

#include "prover/engine/search/graph.h"
#include "prover/engine/search/guesses.h"

namespace leapcert {

// The pairs that may need suspending after `edge`: those that its source suspends, those that it
// writes, and those whose values are needed where it ends.
Suspended pairs_at_risk(const Graph& graph, const Edge& edge);

// Puts back in force the pairs of the arrival that are equal and not needed. `after` gives the
// values of dead variables, which the arrival lacks.
void resume_pairs(const Frame& frame, const Valuation& after, Arrival& arrival);

// Makes each suspend what the other does, so that they have the same locations. Returns whether the
// entry changed.
bool align_suspensions(const Product& product, const Frame& frame, Entry& entry, Arrival& arrival);

// The pairs that an entry suspends and does not know to be equal.
Suspended differing_pairs(const Product& product, const Graph& graph, EntryIndex index);

}  // namespace leapcert
