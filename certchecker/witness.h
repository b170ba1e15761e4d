// Replays a hinted refutation by unit propagation.
#pragma once

#include "certchecker/circuit.h"
#include "certchecker/format.h"

namespace certchecker {

// Returns only if `witness`, which is untrusted, shows that `cnf` is unsatisfiable. Otherwise
// throws `Rejected`, naming the first bad lemma. Linear in the literals of the clauses that it
// cites.
void check_witness(Cnf cnf, const format::Witness& witness, Budget& budget);

}  // namespace certchecker
