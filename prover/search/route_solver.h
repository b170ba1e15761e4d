// Finds a packet that follows a given route.
#pragma once

#include <optional>

#include "prover/core/interpreter.h"
#include "prover/search/graph.h"
#include "prover/search/statistics.h"

namespace leapcert {

// A packet, stores and noise on which both sides follow `route`, and `wanted` then holds of their
// variables; or nothing if there are none. Exact: no fact of the forward pass goes into it.
std::optional<Counterexample> solve_route(Product& product, const Route& route, Term wanted,
                                          SearchStatistics& statistics);

}  // namespace leapcert
