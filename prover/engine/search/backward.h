// The backward pass: Algorithm 1 of Doenges et al., "Leapfrog" (PLDI 2022), with leaps, on the
// reachable pairs.
//
// It starts from what the claim demands of each entry, and adds weakest preconditions until every
// one is entailed. It departs from the paper in two ways. The facts of the forward pass are
// premises of every entailment. And a precondition's quantifier over the leap's bits is removed by
// taking instances, so that the relation is quantifier-free.
#pragma once

#include <optional>

#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"
#include "prover/engine/search/path_search.h"

namespace leapcert {

// Adds conjuncts to the entries of `graph`, which is closed under leaps, until they prove the
// claim; or returns a packet that breaks it. Complete, given time. `paths` gets turns in between,
// unless it is null.
std::optional<Counterexample> strengthen_backward(Product& product, Graph& graph, PathSearch* paths,
                                                  SearchStatistics& statistics);

}  // namespace leapcert
