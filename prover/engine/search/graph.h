// The entries that the forward pass found, and the leaps between them.
#pragma once

#include <deque>

#include "prover/engine/search/equalities.h"
#include "prover/engine/search/frame.h"

namespace leapcert {

using EntryIndex = uint32_t;

// The source of the edges that lead to the initial entries.
inline constexpr EntryIndex kStart = UINT32_MAX;

// One feasible pair of outcomes of a leap. Its terms are over the representatives of its source,
// and the leap's bits and noise.
struct Edge {
  EntryIndex from = kStart;
  EntryIndex to = 0;
  Sided<Outcome> outcomes;

  Pair rests() const { return {{outcomes.left.rest, outcomes.right.rest}}; }
};

// The uncut templates after the start and after each leap. They fix the length of a packet.
using Route = std::vector<Pair>;

// What holds of some of the configurations with one pair of templates.
struct Entry {
  Pair pair;
  Bindings equalities;
  std::vector<Term> conjuncts;  // over the variables and buffers
  std::vector<Edge> edges;      // none if the claim is false here whatever the stores hold

  // The last step of the shortest known route here, and that route's length in bits.
  EntryIndex parent = kStart;
  Pair rests;
  uint64_t depth = 0;

  Suspended suspended = {};  // the equalities have the variables of no other pair of the frame
};

struct Graph {
  std::shared_ptr<const Frame> frame;
  std::vector<Edge> initial_edges;
  std::deque<Entry> entries;

  const std::vector<Edge>& edges_from(EntryIndex index) const {
    return index == kStart ? initial_edges : entries[index].edges;
  }

  // The values of the locations in an entry, over its representatives; or before the run.
  Valuation valuation(const Product& product, EntryIndex index) const;

  // The values of the locations after an edge, which must outlive the result.
  Valuation valuation_after(const Product& product, const Edge& edge) const;

  // An entry's conjuncts over its representatives.
  std::vector<Term> premises(const Product& product, EntryIndex index) const;

  Route route_to(EntryIndex index) const;

  // The entries that edges lead to from the start, not passing those with a false conjunct, in
  // breadth-first order.
  std::vector<EntryIndex> reachable() const;
};

// `term` with each leaf replaced by its value.
Term instantiate(Terms& terms, Term term, const Valuation& valuation);

// The reachable part of a graph whose facts prove the claim.
ProofRelation extract_relation(const Product& product, const Graph& graph);

}  // namespace leapcert
