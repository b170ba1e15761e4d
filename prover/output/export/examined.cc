#include "prover/output/export/examined.h"

#include <algorithm>

#include "certchecker/check.h"
#include "prover/base/files.h"

namespace leapcert {
namespace {

// The checker looks into a witness only when it gets to it.
bool witnesses_are_known(const format::Proof& proof) {
  for (const certchecker::Obligation obligation : certchecker::list_obligations(proof)) {
    const format::Witness& witness = obligation.witness(proof);
    const auto is_known = [](const auto& message) { return message.unknown_fields().empty(); };
    if (!is_known(witness) || !std::ranges::all_of(witness.lemmas(), is_known)) {
      return false;
    }
  }
  return true;
}

bool read_well_formed(const std::string& bytes, format::Certificate& certificate) {
  if (bytes.size() > certchecker::kMaxFileBytes || !certificate.ParseFromString(bytes)) {
    return false;
  }
  try {
    const certchecker::WellFormed checked(certificate);
  } catch (const certchecker::Rejected&) {
    return false;
  }
  return certificate.SerializeAsString() == bytes && witnesses_are_known(certificate.proof());
}

}  // namespace

Examined examine_certificate(const std::string& bytes) {
  Examined subject;
  subject.sha256 = sha256_hex(bytes);
  try {
    subject.certificate = certchecker::check_certificate(bytes).certificate;
  } catch (const certchecker::Rejected& rejected) {
    if (!read_well_formed(bytes, subject.certificate)) {
      throw;
    }
    subject.refusal = rejected.what();
  }
  return subject;
}

Derived derive(const certchecker::WellFormed& checked, certchecker::Obligation obligation,
               certchecker::Budget& budget) {
  try {
    return {certchecker::derive_clauses(checked, obligation, budget), true};
  } catch (const certchecker::Rejected& rejected) {
    if (std::string_view(rejected.what()) != "it is false") {
      certchecker::reject("obligation ", obligation.name(), ": ", rejected.what());
    }
    return {std::nullopt, false};
  }
}

}  // namespace leapcert
