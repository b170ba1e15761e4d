// The forward pass: from the start, follow the feasible pairs of cases, and keep at each pair of
// templates what all arrivals there agree on.
//
// Leapfrog's section 5.1 uses reachability only to prune pairs. With facts kept at each pair, this
// pass alone proves most claims, and finds most differences.
#pragma once

#include <optional>

#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"
#include "prover/engine/search/guesses.h"
#include "prover/engine/search/path_search.h"

namespace leapcert {

enum class Precision {
  pairs,   // no facts at all: only which pairs can be reached
  joined,  // one entry per pair; stops where it cannot show the claim
  split,   // also keeps apart, up to a limit, arrivals that will go different ways
};

// What a pass keeps beyond the facts that it reads off the terms.
struct Extra {
  bool relations = false;  // the hull of the counters, and the claim's implications
  bool leads = false;      // an entry for each way that one side takes through the other's buffer
  bool flags = false;      // how the tests of flags come out, and what that says of the rest
  bool rounds = false;     // with relations: an entry for each round of a loop of fixed length

  bool any() const { return relations || leads || flags; }
};

// What a pass without extras shows of the use of one with them.
struct Prospects {
  Extra helpful;
  // If neither holds, the counters take a few constant values, which a split pass keeps exactly.
  bool follow_packet = false;  // the counters do, or implications of the claim are in doubt
  bool is_crowded = false;     // a pair has all the entries that it may
};

// All but `is_crowded`. `doubts_stores`: the claim is in doubt in an entry where it can hold.
Prospects prospects_of(const Product& product, const CounterGuesses& counters, const Graph& graph,
                       bool doubts_stores);

struct ForwardResult {
  Graph graph;          // closed under leaps, unless it is `joined` and not `proved`, or refuted
  bool proved = false;  // the facts imply the claim in every entry
  std::optional<Counterexample> counterexample;
  std::set<uint32_t> doubted_pairs = {};  // of the frame, which differ where the claim is in doubt
  Prospects prospects = {};
};

// Once the claim is in doubt or the pass grows long, `paths` gets a turn after each leap, unless it
// is null.
ForwardResult run_pass(Product& product, std::shared_ptr<const Frame> frame, Precision precision,
                       Extra extra, PathSearch* paths, SearchStatistics& statistics);

}  // namespace leapcert
