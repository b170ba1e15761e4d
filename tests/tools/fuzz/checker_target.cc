#include <algorithm>

#include "certchecker/check.h"
#include "certchecker/core_text.h"
#include "certchecker/obligations.h"
#include "certchecker/refutation.h"
#include "certchecker/summary.h"
#include "certchecker/witness.h"
#include "prover/base/error.h"
#include "tests/tools/fuzz/targets.h"

namespace leapcert::fuzz {
namespace {

using namespace certchecker;

// The full budget takes seconds under the sanitizers, and one changed width can use it all.
constexpr uint64_t kTrialSteps = uint64_t{1} << 21U;

void ensure_printable(std::string_view text) {
  ensure(std::ranges::all_of(text, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); }),
         "the checker prints only lines of printable ASCII");
}

// The reason for which `check` rejects, if it does.
std::optional<std::string> rejection_of(const std::function<void()>& check) {
  try {
    check();
    return std::nullopt;
  } catch (const Rejected& rejected) {
    const std::string reason = rejected.what();
    ensure_printable(reason);
    ensure(reason.find('\n') == std::string::npos, "a reason is one line");
    return reason;
  }
}

// Tries each obligation, whatever became of those before it. Returns whether all stayed within
// the trial's budget.
bool try_evidence(const WellFormed& checked) {
  Budget budget(0);
  budget.spend(kBaseSteps - kTrialSteps);
  const auto is_cheap = [](const std::function<void()>& check) {
    return rejection_of(check).value_or("").find("over the limit") == std::string::npos;
  };
  if (checked.certificate().has_refutation()) {
    return is_cheap([&] { replay_refutation(checked, budget); });
  }
  const format::Proof& proof = checked.certificate().proof();
  return std::ranges::all_of(list_obligations(proof), [&](Obligation obligation) {
    return is_cheap([&] {
      if (std::optional<Cnf> cnf = derive_clauses(checked, obligation, budget)) {
        check_witness(std::move(*cnf), obligation.witness(proof), budget);
      }
    });
  });
}

void print_problem(const Certificate& certificate) {
  ensure_printable(provenance_text(certificate.provenance()));
  ensure_printable(pairs_text(certificate, certificate.proof().frame()));
  for (const bool whole : {false, true}) {
    ensure_printable(claim_text(certificate, whole));
  }
  for (const certchecker::Side side : certchecker::kSides) {
    ensure_printable(automaton_text(certificate, side));
  }
}

bool is_valid(std::string_view bytes) {
  return !rejection_of([&] {
    const Valid valid = check_certificate(bytes);
    if (valid.refuted_at) {
      ensure_printable(refutation_text(valid.certificate, *valid.refuted_at, true));
    }
  });
}

}  // namespace

bool fuzz_checker(std::string_view input) {
  Certificate certificate;
  std::optional<WellFormed> checked;
  if (!certificate.ParseFromArray(input.data(), static_cast<int>(input.size())) ||
      rejection_of([&] { checked.emplace(certificate); })) {
    ensure(!is_valid(input), "a certificate that is ill-formed is not valid");
    return false;
  }
  rejection_of([&] { print_problem(certificate); });
  if (!try_evidence(*checked)) {
    return false;
  }
  const std::string canonical = certificate.SerializeAsString();
  ensure(canonical == input || !is_valid(input), "only the canonical encoding is valid");
  return is_valid(canonical);
}

}  // namespace leapcert::fuzz
