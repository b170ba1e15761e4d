#include "certchecker/check.h"

#include "certchecker/obligations.h"
#include "certchecker/refutation.h"
#include "certchecker/validate_terms.h"
#include "certchecker/witness.h"

namespace certchecker {
namespace {

void check_obligation(const WellFormed& checked, Obligation obligation, Budget& budget) {
  const format::Witness& witness = obligation.witness(checked.certificate().proof());
  check_known(witness);
  if (std::optional<Cnf> cnf = derive_clauses(checked, obligation, budget)) {
    check_witness(std::move(*cnf), witness, budget);
  } else {
    require(witness.lemmas().empty(), "it folds to true, yet has a witness");
  }
}

}  // namespace

Valid check_certificate(std::string_view bytes) {
  require(bytes.size() <= kMaxFileBytes, "the file is over the limit of ", kMaxFileBytes, " bytes");
  Valid valid;
  require(valid.certificate.ParseFromArray(bytes.data(), static_cast<int>(bytes.size())) &&
              valid.certificate.has_format_version(),
          "the file is not a certificate, or is cut short");
  const WellFormed checked(valid.certificate);
  require(valid.certificate.SerializeAsString() == bytes, "the encoding is not canonical");
  Budget budget(bytes.size());
  if (valid.certificate.has_refutation()) {
    within([&] { valid.refuted_at = replay_refutation(checked, budget); }, "refutation");
    return valid;
  }
  for (const Obligation obligation : list_obligations(valid.certificate.proof())) {
    within([&] { check_obligation(checked, obligation, budget); }, "obligation ",
           obligation.name());
  }
  return valid;
}

}  // namespace certchecker
