#include "prover/engine/certificate/certify.h"

#include <mutex>

#include "certchecker/check.h"
#include "certchecker/core_text.h"
#include "certchecker/obligations.h"
#include "certchecker/summary.h"
#include "certchecker/witness.h"
#include "prover/base/parallel.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/engine/witness/refute.h"

namespace leapcert {
namespace {

static_assert(kMaxWidth == certchecker::kMaxWidth && kMaxNameLength == certchecker::kMaxNameLength);

format::Witness& witness_slot(format::Proof& proof, certchecker::Obligation obligation) {
  if (obligation.kind == certchecker::Obligation::kInitial) {
    return *proof.mutable_initial_witness();
  }
  format::Entry& entry = *proof.mutable_entries(obligation.entry);
  return obligation.kind == certchecker::Obligation::kClosure ? *entry.mutable_closure_witness()
                                                              : *entry.mutable_claim_witness();
}

void add_provenance(const Provenance& provenance, format::Provenance& out) {
  out.set_prover(provenance.prover);
  for (const std::string& argument : provenance.arguments) {
    out.add_arguments(argument);
  }
  for (const Provenance::Source& source : provenance.sources) {
    format::Source& out_source = *out.add_sources();
    out_source.set_path(source.path);
    out_source.set_sha256(source.sha256);
  }
  for (const std::string& assumption : provenance.assumptions) {
    out.add_assumptions(assumption);
  }
}

// A limit means that the problem is too large. Anything else is a fault of the prover.
[[noreturn]] void report_refusal(const certchecker::Rejected& rejected) {
  const std::string reason = rejected.what();
  if (reason.find("over the limit") != std::string::npos) {
    throw Undecided("the certificate would be too large to check: " + reason);
  }
  throw std::logic_error("the checker refused the prover's certificate: " + reason);
}

struct Refuted {
  certchecker::Obligation obligation;
  certchecker::Cnf cnf;
  format::Witness witness;
};

// Gives `take` each obligation that does not fold to true, from any of the threads.
void find_witnesses(const format::Certificate& certificate, const Deadline& deadline,
                    unsigned threads, const std::function<void(Refuted)>& take) {
  const certchecker::WellFormed checked(certificate);
  const std::vector<certchecker::Obligation> obligations =
      certchecker::list_obligations(certificate.proof());
  run_in_parallel(obligations.size(), threads, [&](size_t index) {
    deadline.check();
    const auto find_witness = [&] {
      certchecker::Budget budget(0);
      if (auto cnf = certchecker::derive_clauses(checked, obligations[index], budget)) {
        std::optional<format::Witness> witness = refute(*cnf, deadline);
        if (!witness) {
          certchecker::reject("it does not hold");
        }
        take({obligations[index], std::move(*cnf), std::move(*witness)});
      }
    };
    certchecker::within(find_witness, "obligation ", obligations[index].name());
  });
}

}  // namespace

void add_size(const format::Certificate& certificate, ProofSize& size) {
  for (const format::Entry& entry : certificate.proof().entries()) {
    ++size.entries;
    size.definitions += static_cast<size_t>(entry.definitions_size());
    size.conjuncts += static_cast<size_t>(entry.conjuncts_size());
  }
  for (const certchecker::Obligation obligation :
       certchecker::list_obligations(certificate.proof())) {
    const format::Witness& witness = obligation.witness(certificate.proof());
    size.witnesses += witness.lemmas().empty() ? 0 : 1;
    size.lemmas += static_cast<size_t>(witness.lemmas_size());
    size.witness_bytes += witness.ByteSizeLong();
  }
}

void add_witnesses(format::Certificate& certificate, const Deadline& deadline, unsigned threads) {
  std::mutex storing;
  find_witnesses(certificate, deadline, threads, [&](Refuted refuted) {
    const std::lock_guard lock(storing);
    witness_slot(*certificate.mutable_proof(), refuted.obligation) = std::move(refuted.witness);
  });
}

std::string certify(const Terms& terms, const Problem& problem, const Decision& decision,
                    const Provenance& provenance, const Deadline& deadline,
                    const CertifyOptions& options) {
  Encoder encoder(terms);
  encoder.add_problem(problem);
  add_provenance(provenance, *encoder.certificate().mutable_provenance());
  try {
    if (const auto* relation = std::get_if<ProofRelation>(&decision.evidence)) {
      encoder.add_relation(*relation);
      add_witnesses(encoder.certificate(), deadline, options.threads);
    } else {
      encoder.add_counterexample(std::get<Counterexample>(decision.evidence));
    }
    std::string bytes = encoder.certificate().SerializeAsString();
    if (options.before_check) {
      options.before_check(encoder.certificate());
    }
    certchecker::check_certificate(bytes);
    return bytes;
  } catch (const certchecker::Rejected& rejected) {
    report_refusal(rejected);
  }
}

void confirm(const Terms& terms, const Problem& problem, const Decision& decision,
             const Deadline& deadline, unsigned threads) {
  const auto* relation = std::get_if<ProofRelation>(&decision.evidence);
  if (relation == nullptr) {
    certify(terms, problem, decision, {}, deadline);
    return;
  }
  Encoder encoder(terms);
  encoder.add_problem(problem);
  try {
    encoder.add_relation(*relation);
    find_witnesses(encoder.certificate(), deadline, threads, [](Refuted refuted) {
      certchecker::Budget budget(refuted.witness.ByteSizeLong());
      certchecker::check_witness(std::move(refuted.cnf), refuted.witness, budget);
    });
  } catch (const certchecker::Rejected& rejected) {
    report_refusal(rejected);
  }
}

std::string claim_text(const Terms& terms, const Problem& problem) {
  Encoder encoder(terms);
  encoder.add_problem(problem);
  try {
    return certchecker::claim_text(encoder.certificate(), true);
  } catch (const certchecker::Rejected& rejected) {
    report_refusal(rejected);
  }
}

std::string core_text(const Terms& terms, const Automaton& automaton) {
  Encoder encoder(terms);
  encoder.add_automaton(automaton);
  try {
    return certchecker::automaton_text(encoder.certificate(), automaton.side == Side::left
                                                                  ? certchecker::kLeft
                                                                  : certchecker::kRight);
  } catch (const certchecker::Rejected& rejected) {
    report_refusal(rejected);
  }
}

}  // namespace leapcert
