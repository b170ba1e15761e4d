// Keeps a proof to the states that a class can reach. Each other state becomes a trap, in which the
// claim fails, so a proof about what is left also shows that the class never gets there.
#pragma once

#include "prover/core/interpreter.h"

namespace leapcert::conform {

class Confinement {
 public:
  // `whole` is the left side of a problem, and must outlive this object.
  explicit Confinement(const Automaton& whole);

  // Lets in the states of a run and, with `is_generous`, those that it could have gone to instead.
  void admit(const Terms& terms, const BitVector& packet, Store store, const BitVector& noise,
             bool is_generous);
  void admit_all() { is_admitted_.assign(is_admitted_.size(), true); }

  // The same problem, but that its left side has a last variable that is set in the trap.
  Problem confine(Terms& terms, Problem problem) const;

 private:
  void admit(Target state);

  const Automaton& whole_;
  std::vector<bool> is_admitted_;
};

}  // namespace leapcert::conform
