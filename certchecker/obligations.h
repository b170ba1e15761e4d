// The proof rule: the formulas that must be valid for a relation to prove the claim.
#pragma once

#include <optional>

#include "certchecker/circuit.h"
#include "certchecker/validate.h"

namespace certchecker {

struct Obligation {
  enum Kind { kInitial, kClosure, kClaim };
  Kind kind = kInitial;
  int entry = 0;  // unless it is kInitial

  std::string name() const;
  const format::Witness& witness(const format::Proof& proof) const;
};

// Initial, and then closure and claim for each entry.
std::vector<Obligation> list_obligations(const format::Proof& proof);

// Clauses that are unsatisfiable exactly when the obligation holds, or nothing if it folds to true.
// Rejects if it folds to false. Takes nothing from the witnesses.
std::optional<Cnf> derive_clauses(const WellFormed& checked, Obligation obligation, Budget& budget);

}  // namespace certchecker
