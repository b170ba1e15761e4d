// The facts that a pass with relations keeps in each entry, beyond those of a plain pass.
#pragma once

#include "prover/engine/search/graph.h"
#include "prover/engine/search/hull.h"
#include "prover/engine/search/parities.h"

namespace leapcert {

class EntryRelations {
 public:
  EntryRelations(const Product& product, const CounterGuesses& counters);

  // Starts the hulls of the new entry that `arrival` makes. Returns conjuncts worth trying there,
  // which need not hold of the arrival.
  std::vector<Term> open(EntryIndex index, const Arrival& arrival, SatSolver& solver);

  // The values of the counters that only count rounds of a loop, as a stack's index does.
  std::vector<Term> rounds_of(const Arrival& arrival) const;

  // Takes the hulls' facts off the end of the entry's conjuncts.
  void retract(EntryIndex index, std::vector<Term>& conjuncts) const;

  // Grows the hulls as `Hull::cover` does, and puts their facts back.
  bool cover(EntryIndex index, const Arrival& arrival, Substitution& on_arrival, SatSolver& solver,
             std::vector<Term>& conjuncts);

 private:
  struct Hulls {
    Hull numbers;
    Parities parities;
    size_t stated = 0;  // how many of the entry's conjuncts are theirs
  };

  void note_distances(const Arrival& arrival);
  std::vector<Term> kept_distances(const Arrival& arrival, SatSolver& solver) const;

  const Product& product_;
  const CounterGuesses& counters_;
  const Quantities quantities_;
  const std::vector<Term> implications_;
  const std::vector<Term> parity_sums_;
  std::map<EntryIndex, Hulls> hulls_;
  // By a left counter, what it has begun as: a right counter plus a function of fields.
  std::map<Symbol, std::vector<Term>> distances_;
};

}  // namespace leapcert
