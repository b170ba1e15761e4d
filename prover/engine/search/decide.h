// The search as a whole.
#pragma once

#include "prover/core/evidence.h"
#include "prover/engine/search/graph.h"

namespace leapcert {

enum class Engine {
  automatic,  // forward, then backward within the forward facts if need be
  wp,         // backward alone, on the reachable pairs
};

// A proof gets a frame, and so format 2, once the number of compared variables times the number of
// states is this large. Below it, restating them in each entry costs a few milliseconds.
inline constexpr size_t kFrameFrom = 4096;

// Throws `StoppedSearch`, an `Undecided`, at the deadline. A counterexample has been replayed and
// minimised. A relation is only the search's word until it has been certified.
Decision decide(Terms& terms, const Problem& problem, Engine engine, const Deadline& deadline,
                size_t frame_from = kFrameFrom);

// The search alone, for a caller that needs no proof. The result is not minimised.
std::optional<Counterexample> find_counterexample(Product& product, SearchStatistics& statistics);

}  // namespace leapcert
