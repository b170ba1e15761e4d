// From the search's answer to a checked certificate.
#pragma once

#include <string>

#include "prover/engine/search/decide.h"

namespace leapcert {

namespace format {
class Certificate;
}

struct Provenance {
  struct Source {
    std::string path;
    std::string sha256;
  };
  std::string prover;
  std::vector<std::string> arguments;
  std::vector<Source> sources;
  std::vector<std::string> assumptions;
};

struct CertifyOptions {
  unsigned threads = 1;  // for the witnesses, or 0 for one per core; the bytes do not depend on it
  std::function<void(const format::Certificate&)> before_check;  // if set
};

// The bytes of a certificate, which have passed the checker. Throws `Undecided` at the deadline or
// at one of the checker's limits, and `std::logic_error` if the checker refuses the evidence.
std::string certify(const Terms& terms, const Problem& problem, const Decision& decision,
                    const Provenance& provenance, const Deadline& deadline,
                    const CertifyOptions& options = {});

// Like `certify`, for an answer whose certificate nobody keeps. The checker takes each witness as
// it is found, so the clauses of an obligation are derived once and not twice.
void confirm(const Terms& terms, const Problem& problem, const Decision& decision,
             const Deadline& deadline, unsigned threads = 1);

struct ProofSize {
  size_t entries = 0;
  size_t definitions = 0;
  size_t conjuncts = 0;
  size_t witnesses = 0;  // the obligations that did not fold to true
  size_t lemmas = 0;
  size_t witness_bytes = 0;
};
void add_size(const format::Certificate& certificate, ProofSize& size);

// Gives each obligation of a proof its witness. Throws `certchecker::Rejected` if one does not
// hold.
void add_witnesses(format::Certificate& certificate, const Deadline& deadline,
                   unsigned threads = 1);

// The automaton as the checker prints it.
std::string core_text(const Terms& terms, const Automaton& automaton);

// The claim as the checker prints it in full.
std::string claim_text(const Terms& terms, const Problem& problem);

}  // namespace leapcert
