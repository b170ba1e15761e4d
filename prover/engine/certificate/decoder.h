// Reads a certificate back into the prover's data: the inverse of `Encoder`.
#pragma once

#include <variant>

#include "certchecker/validate.h"
#include "prover/engine/certificate/certify.h"

namespace leapcert {

// Variables, states, cases and entries keep their numbers. Ranks and witnesses are left behind.
struct Decoded {
  Problem problem;
  std::variant<ProofRelation, Counterexample> evidence;
  Provenance provenance;
};

// Builds the terms in `terms`, which simplifies them: each keeps its meaning, but perhaps not its
// shape. Does not judge the evidence; only `check_certificate` does.
Decoded decode(const certchecker::WellFormed& checked, Terms& terms);

}  // namespace leapcert
