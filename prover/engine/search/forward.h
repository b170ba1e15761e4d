// The forward pass: from the start, follow the feasible pairs of cases, and keep at each pair of
// templates what all arrivals there agree on.
//
// Leapfrog's section 5.1 uses reachability only to prune pairs. With facts kept at each pair, this
// pass alone proves most claims, and finds most differences.
#pragma once

#include <optional>

#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"
#include "prover/engine/search/path_search.h"

namespace leapcert {

enum class Precision {
  pairs,   // no facts at all: only which pairs can be reached
  joined,  // one entry per pair; stops where it cannot show the claim
  split,   // also keeps apart, up to a limit, arrivals that will go different ways
};

struct ForwardResult {
  Graph graph;          // closed under leaps, unless it is `joined` and not `proved`, or refuted
  bool proved = false;  // the facts imply the claim in every entry
  std::optional<Counterexample> counterexample;
  std::set<uint32_t> doubted_pairs = {};  // of the frame, which differ where the claim is in doubt
};

// Once the claim is in doubt or the pass grows long, `paths` gets a turn after each leap, unless it
// is null. If pairs of the frame are in doubt, the pass is repeated with those watched.
ForwardResult explore_forward(Product& product, std::shared_ptr<const Frame> frame,
                              Precision precision, PathSearch* paths, SearchStatistics& statistics);

}  // namespace leapcert
