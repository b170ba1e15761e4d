// Finds the witness for one obligation.
#pragma once

#include <optional>

#include "certchecker/circuit.h"
#include "certificate.pb.h"
#include "prover/base/deadline.h"

namespace leapcert {

// A trimmed, hinted refutation of `cnf`, or nothing if it is satisfiable. The same clauses always
// give the same witness. Throws `Undecided` at the deadline.
std::optional<format::Witness> refute(const certchecker::Cnf& cnf, const Deadline& deadline);

}  // namespace leapcert
