// The count of steps decides which certificates are over a limit, so it must not drift.
#include <doctest/doctest.h>

#include "certchecker/bit_blast.h"
#include "certchecker/obligations.h"
#include "certchecker/refutation.h"
#include "certchecker/witness.h"
#include "prover/base/files.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

using certchecker::Budget;

void check_steps(uint64_t steps, const std::function<void(Budget&)>& work) {
  Budget budget(0);
  REQUIRE_NOTHROW(work(budget));
  CHECK_NOTHROW(budget.spend(certchecker::kBaseSteps - steps));
  CHECK_THROWS_AS(budget.spend(1), certchecker::Rejected);
}

void check_evidence(const Certificate& certificate, Budget& budget) {
  const certchecker::WellFormed checked(certificate);
  if (certificate.has_refutation()) {
    certchecker::replay_refutation(checked, budget);
    return;
  }
  for (const auto obligation : certchecker::list_obligations(certificate.proof())) {
    if (const auto cnf = certchecker::derive_clauses(checked, obligation, budget)) {
      certchecker::check_witness(*cnf, obligation.witness(certificate.proof()), budget);
    }
  }
}

}  // namespace

TEST_CASE("stored certificates take the steps that they always took") {
  const struct {
    std::string name;
    uint64_t steps;
  } stored[] = {
      {"proofs/merged-paths", 1122},  {"proofs/buffers-by-wp", 2868},
      {"proofs/operator-less", 1547}, {"proofs/unconstrained-and-cut-counts", 587},
      {"proofs/random-06", 18262},    {"refutations/shared-and-on-failure", 64},

  };
  for (const auto& row : stored) {
    const std::string bytes = read_file(project_dir() / "tests/format/v1" / (row.name + ".cert"));
    CAPTURE(row.name);
    check_steps(row.steps, [&](Budget& budget) {
      check_evidence(certchecker::check_certificate(bytes).certificate, budget);
    });
  }
}

TEST_CASE("a comparison builds no gate after a bit that is known to differ") {
  using certchecker::Word;
  Certificate certificate;
  const uint32_t a = add_term(certificate, format::Term::WINDOW, 2, {}, 0);
  const uint32_t b = add_term(certificate, format::Term::WINDOW, 2, {}, 2);
  const uint32_t equal = add_term(certificate, format::Term::EQUAL, 1, {a, b});
  // Two inputs; the call; three terms and two operands; two bits compared, and one for the result.
  check_steps(2 * 5 + 1 + (3 * 16 + 2) + 2 + 1, [&](Budget& budget) {
    certchecker::Circuit circuit(budget);
    const Word inputs = circuit.new_inputs(2);
    const std::array window = {certchecker::kFalse, inputs[0], certchecker::kTrue, inputs[1]};
    certchecker::BitBlaster blaster(circuit, certificate,
                                    [&](const format::Term&) { return Word(window); });
    CHECK(blaster.condition(equal) == certchecker::kFalse);
  });
}

}  // namespace leapcert::testing
