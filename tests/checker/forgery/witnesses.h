// Witnesses for a forged proof: honest ones wherever they exist, and bluffs for the rest.
#pragma once

#include "certchecker/obligations.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

// An obligation that does not hold.
struct Gap {
  certchecker::Obligation obligation;
  std::optional<certchecker::Cnf> clauses;  // none if the checker refuses to derive any
};

format::Witness& witness_in(Certificate& certificate, certchecker::Obligation obligation);

// Gives each obligation that holds its witness, and each other one an empty clause that nothing
// supports. Returns those others, which are none for an ill-formed certificate.
std::vector<Gap> add_best_witnesses(Certificate& certificate);

// A way to pretend that satisfiable clauses have a refutation.
struct Bluff {
  const char* name;
  format::Witness (*make)(Random&, const certchecker::Cnf&);
};

const std::vector<Bluff>& bluffs();

}  // namespace leapcert::testing
