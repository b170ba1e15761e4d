// The two automata side by side, moving in leaps (Doenges et al., "Leapfrog", PLDI 2022,
// section 5.2).
//
// This is the search's own reading of the core, on terms. The checker has another, on gates.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "prover/base/deadline.h"
#include "prover/core/evidence.h"
#include "prover/engine/search/liveness.h"
#include "prover/engine/search/patterns.h"

namespace leapcert {

// Cuts the count of a finished side to at most the other's plus one.
Pair cut(Pair pair);

using Writes = std::map<uint32_t, Term>;

// One way for one side to come to rest. The guards of a side's outcomes are disjoint and
// exhaustive.
struct Outcome {
  Template rest;  // not cut
  Term guard = kTrue;
  std::shared_ptr<Writes> writes;  // see `DeadWrites`
  Term buffer;                     // if `rest.has_buffer()`
};

// The noise of one run of one state within a leap.
struct Draw {
  Symbol symbol;
  uint32_t width = 0;
  Term taken;  // whether the state runs
};

struct Leap {
  std::optional<Pair> from;  // none for the start
  Symbol input;
  uint32_t size = 0;
  Sided<std::vector<Outcome>> outcomes;
  std::vector<Draw> draws;  // each side's in the order of its run
};

struct LeapOptions {
  std::span<const Term> premises = {};
  // `number` goes into the symbol for the bits, and `first_draw` is the index of the first draw, so
  // that a chain of leaps can keep its symbols apart.
  uint32_t number = 0;
  uint32_t first_draw = 0;
  // If set, paths that meet are dropped where this says that the premises rule out their guards.
  std::function<bool(Term)> is_impossible = {};
  // With `is_impossible`: the side whose first few paths that meet get outcomes of their own.
  std::optional<Side> keeps_apart = {};
  // A frame speaks of dead variables too.
  bool keeps_dead_writes = false;
};

// Gives the value of a whole variable or buffer.
using Valuation = std::function<Term(Symbol)>;

// Runs that a search should pass over. With any, what it finds is no proof.
struct Exclusions {
  using Turn = std::pair<std::optional<Pair>, Pair>;  // a leap's `from`, and its cut target
  std::set<Turn> turns;
  std::set<Pair> ends;  // the claim is not asked of packets that end here
};

// Whether outcomes have the writes to variables that neither a guard nor the claim can read. The
// search never asks for those, but a relation from elsewhere may.
enum class DeadWrites { dropped, kept };

class Product {
 public:
  Product(Terms& terms, const Problem& problem, const Deadline& deadline,
          DeadWrites dead_writes = DeadWrites::dropped);

  Terms& terms() const { return terms_; }
  const Problem& problem() const { return problem_; }
  const Deadline& deadline() const { return deadline_; }
  Patterns& patterns() { return patterns_; }

  void exclude(Exclusions exclusions) { excluded_ = std::move(exclusions); }
  bool is_excluded(const Leap& leap, const Outcome& left, const Outcome& right) const {
    return excluded_.turns.contains({leap.from, cut({{left.rest, right.rest}})});
  }

  // A whole variable, or the whole buffer in `pair`, as a leaf.
  Term location(Symbol symbol, const Pair& pair) const;

  // The value of a variable before the run, where a shared right variable is its left partner.
  Term start_value(Symbol variable) const;

  // Runs the start states to rest on no bits.
  Leap start(const LeapOptions& options = {});

  // The fewest whole units that let a side move. Both may not be finished.
  uint32_t leap_size(const Pair& pair) const;

  // Leaps from `pair`. The outcomes are right where all the premises hold.
  Leap leap(const Pair& pair, const Valuation& before, const LeapOptions& options = {});

  // The condition on the variables under which the claim holds in `pair`.
  Term claim_in(const Pair& pair) const;

  bool accepts(const Pair& pair, Side side) const;

  // Whether the claim can still read the stores, from `pair` on.
  bool observes(const Pair& pair) const;
  const Liveness& observed(Side side) const { return observed_[side]; }

  // The variables and buffers that can still matter in `pair`, in rising order.
  std::vector<Symbol> live_in(const Pair& pair) const;

  // Whether the location can still decide where a run goes.
  bool steers(Symbol location, const Pair& pair) const;

 private:
  struct Path;
  using Settled = std::unordered_map<Term, Term, TermHash>;  // conditions, and their truth
  Leap feed(const Pair& pair, const Valuation& before, Leap leap, const LeapOptions& options);
  void run_side(Side side, Template from, const Valuation& before, const Settled& settled,
                const LeapOptions& options, Leap& leap);
  std::map<Target, Term> branch(const State& state, const std::function<Term(Term)>& evaluate,
                                const Settled& settled);

  Terms& terms_;
  const Problem& problem_;
  const Deadline& deadline_;
  DeadWrites dead_writes_;
  Exclusions excluded_;
  Patterns patterns_;
  Sided<std::vector<uint32_t>> ranks_;
  Sided<Liveness> observed_;  // by guards or by the claim
  Sided<Liveness> steering_;  // by guards
  std::map<uint32_t, uint32_t> left_partner_;
};

// The value of a variable or buffer after `outcome`, which is of its side.
Term value_after(const Outcome& outcome, Symbol location, const Valuation& before);

// Replaces a leaf by its part of the value of its symbol.
Term read_leaf(Terms& terms, Term leaf, const Valuation& valuation);

}  // namespace leapcert
