// Conjuncts worth trying in a new entry. Each holds of the arrival that made the entry; the forward
// pass drops those that a later arrival breaks.
#pragma once

#include "prover/engine/search/equalities.h"
#include "prover/engine/search/product.h"

namespace leapcert {

// The configurations in which one edge ends.
struct Arrival {
  Pair pair;
  Bindings values;               // of the live locations
  std::vector<Term> conditions;  // that are known to hold
  // The pairs of the frame that are among the values; and by its left variable, the value of each
  // that the edge put back in force.
  std::vector<uint32_t> suspended = {};
  Bindings resumed = {};
  // Those conditions that only restate the hulls of the edge's source.
  std::vector<Term> inherited = {};
};

// The conditions that bear on where a side goes next, such as the patterns that one side has ruled
// out while the other has yet to look at the same bits.
std::vector<Term> steering_conditions(const Product& product, const Arrival& arrival,
                                      Naming& naming);

// `part == f(its operands)`, if locations hold all of those.
std::optional<Term> computed_value(Terms& terms, Term part, Naming& naming);

// `location == f(other locations)`, for one side that has computed what the other has not yet.
std::vector<Term> computed_values(const Product& product, const Arrival& arrival, Naming& naming);

// The parts of the claim that are implications, each with one conclusion. An arrival where the
// premise fails and one where the conclusion holds agree on nothing else.
std::vector<Term> claimed_implications(const Product& product);

// Relates the counters of the two sides: variables that some state adds to or subtracts from.
class CounterGuesses {
 public:
  explicit CounterGuesses(const Product& product);

  // `x == y + constant` for counters that may move together, `x + y == ...` for opposite ones.
  // And what `carried_facts` gives.
  std::vector<Term> guess(const Arrival& arrival, Naming& naming) const;

  // Gives a right counter the value term of a left one that `holds` shows it equals. They may have
  // got there by different sums.
  void unify(Arrival& arrival, const std::function<bool(Term)>& holds) const;

  // Where one side has rejected: the next tests that the other will make of its counters, as
  // conditions on the store in `pair`, and their opposites. One side may check before a step what
  // the other checks after it. These need not hold of any arrival.
  std::vector<Term> guards_ahead(const Pair& pair) const;

  const std::vector<uint32_t>& of(Side side) const { return counters_[side]; }

 private:
  Sided<std::vector<const Binding*>> live_counters(const Arrival& arrival) const;
  std::vector<Term> names_of_total(Term total, const Arrival& arrival, Symbol x, Symbol y) const;

  const Product& product_;
  Sided<std::vector<uint32_t>> counters_;
};

// Conjuncts that hold of the arrival, which `naming` names. `counters` are some of its values.
std::vector<Term> carried_facts(const Product& product, const Arrival& arrival, Naming& naming,
                                const std::vector<const Binding*>& counters);

}  // namespace leapcert
