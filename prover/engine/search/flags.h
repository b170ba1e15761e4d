// Variables that only record how tests came out: a flag that stays set, or a code for an error. One
// side often notes in such a variable what makes the other reject at once.
#pragma once

#include "prover/engine/search/guesses.h"

namespace leapcert {

class Flags {
 public:
  Flags(const Product& product, const CounterGuesses& counters);

  // Whether these equalities leave open the value of a flag that steers in `pair`.
  bool is_any_open(const Pair& pair, const Bindings& equalities) const;

  // Conjuncts that hold of the arrival, which `naming` names: how each test of a flag comes out, or
  // else what each outcome says of the other locations. `holds` asks the arrival's conditions.
  std::vector<Term> facts(const Arrival& arrival, Naming& naming,
                          const std::function<bool(Term)>& holds) const;

 private:
  const Product& product_;
  std::map<Symbol, std::vector<Term>> tests_;  // of each flag, over it alone
};

}  // namespace leapcert
