// The certificate that is being exported, and what the checker says of it.
#pragma once

#include <optional>
#include <string>

#include "certchecker/obligations.h"

namespace leapcert {

// It is well-formed and in the canonical encoding, so every reader sees the same fields in it.
struct Examined {
  format::Certificate certificate;
  std::string sha256;                  // of the file
  std::optional<std::string> refusal;  // the checker's reason, if the evidence is not valid
};

// Throws `certchecker::Rejected` unless `bytes` are such a certificate.
Examined examine_certificate(const std::string& bytes);

// An obligation as the checker derives it.
struct Derived {
  std::optional<certchecker::Cnf> clauses;  // unless it folds to a constant
  bool folds_to = false;
};

// Throws `certchecker::Rejected` if the obligation has no formula: it is past a limit, or the
// definitions of its entry overlap, read each other or name a pair in force.
Derived derive(const certchecker::WellFormed& checked, certchecker::Obligation obligation,
               certchecker::Budget& budget);

}  // namespace leapcert
