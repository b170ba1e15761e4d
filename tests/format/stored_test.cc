// The certificates here were written once. Every later version must verify them as they are.
#include <doctest/doctest.h>

#include <set>

#include "certchecker/check.h"
#include "certchecker/core_text.h"
#include "certchecker/obligations.h"
#include "certchecker/summary.h"
#include "prover/base/files.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

std::set<fs::path> stored(const std::string& kind, const char* version = "v1") {
  const fs::directory_iterator folder(project_dir() / "tests/format" / version / kind);
  return {begin(folder), end(folder)};
}

// The names of what a certificate uses of the format.
class Features {
 public:
  void add(const format::Certificate& certificate) {
    for (const format::Term& term : certificate.terms()) {
      seen.insert(format::Term::Operator_Name(term.op()));
    }
    const format::Claim& claim = certificate.claim();
    const std::string evidence = certificate.has_proof() ? "proof of " : "refutation of ";
    seen.insert(format::Claim::Relation_Name(claim.relation()));
    note(evidence + "endless", claim.endless());
    note(evidence + "on_failure", claim.has_on_failure());
    note(evidence + "shared", !claim.shared().empty());
    note(evidence + "a wide unit", claim.unit() > 1);
    note("sources", !certificate.provenance().sources().empty());
    note("assumptions", !certificate.provenance().assumptions().empty());
    note("given noise", certificate.refutation().left().noise().width() > 0);
    for (const format::State& state : certificate.left().states()) {
      note(evidence + "accepts_at_end", state.accepts_at_end());
      note("lookahead", state.consume() < state.need());
      note("a state that reads nothing", state.need() == 0);
    }
    add_relation(certificate);
  }

  std::set<std::string> seen;

 private:
  void note(const std::string& feature, bool is_used) {
    if (is_used) {
      seen.insert(feature);
    }
  }

  void add_relation(const format::Certificate& certificate) {
    std::set<certchecker::TemplatePair> pairs;
    note("initial witness", !certificate.proof().initial_witness().lemmas().empty());
    for (const format::Entry& entry : certificate.proof().entries()) {
      note("entries that share templates", !pairs.insert(certchecker::templates_of(entry)).second);
      note("conjuncts", !entry.conjuncts().empty());
      note("closure witness", entry.closure_witness().lemmas_size() > 1);
      note("claim witness", !entry.claim_witness().lemmas().empty());
      note("a cut count", entry.left().place() < 0 && entry.left().count() > entry.right().count());
      for (const uint32_t definition : entry.definitions()) {
        const uint32_t defined = certchecker::term_at(certificate, definition).operands(0);
        seen.insert(certchecker::is_buffer(certchecker::term_at(certificate, defined))
                        ? "a defined buffer"
                        : "a defined variable");
      }
    }
  }
};

}  // namespace

TEST_CASE("the stored certificates verify, and use every feature of the format") {
  Features features;
  for (const std::string kind : {"proofs", "refutations"}) {
    for (const fs::path& path : stored(kind)) {
      CAPTURE(path);
      const certchecker::Valid valid = certchecker::check_certificate(read_file(path));
      CHECK(valid.refuted_at.has_value() == (kind == "refutations"));
      features.add(valid.certificate);
    }
  }
  std::vector<std::string> wanted = {"EQUIVALENT",
                                     "INCLUDED",
                                     "UNCONSTRAINED",
                                     "sources",
                                     "assumptions",
                                     "given noise",
                                     "lookahead",
                                     "a state that reads nothing",
                                     "entries that share templates",
                                     "conjuncts",
                                     "initial witness",
                                     "closure witness",
                                     "claim witness",
                                     "a cut count",
                                     "a defined buffer",
                                     "a defined variable"};
  for (const std::string evidence : {"proof of ", "refutation of "}) {
    for (const char* part : {"endless", "on_failure", "shared", "a wide unit", "accepts_at_end"}) {
      wanted.push_back(evidence + part);
    }
  }
  for (int op = format::Term::Operator_MIN; op <= format::Term::Operator_MAX; ++op) {
    wanted.push_back(format::Term::Operator_Name(op));
  }
  for (const std::string& feature : wanted) {
    CHECK_MESSAGE(features.seen.contains(feature), feature);
  }
}

TEST_CASE("the stored certificates of version 2 verify, and use the frame in every way") {
  bool initial_witness = false;
  bool definition_beside_frame = false;
  bool witness_after_suspension = false;
  for (const fs::path& path : stored("proofs", "v2")) {
    CAPTURE(path);
    const format::Certificate certificate =
        certchecker::check_certificate(read_file(path)).certificate;
    CHECK(certificate.format_version() == 2);
    const format::Proof& proof = certificate.proof();
    initial_witness |= !proof.initial_witness().lemmas().empty();
    for (const format::Entry& entry : proof.entries()) {
      definition_beside_frame |=
          !entry.definitions().empty() && entry.suspended_size() < proof.frame_size();
      witness_after_suspension |=
          !entry.suspended().empty() && !entry.closure_witness().lemmas().empty();
    }
  }
  CHECK(initial_witness);
  CHECK(definition_beside_frame);
  CHECK(witness_after_suspension);
}

// Auditors keep these texts beside a certificate, for --left, --right and --claim.
TEST_CASE("the core text and the claims of the stored certificates stay the same") {
  std::string text;
  std::string claims;
  for (const fs::path& path : stored("proofs")) {
    const format::Certificate certificate =
        certchecker::check_certificate(read_file(path)).certificate;
    claims +=
        "// " + path.filename().string() + "\n" + certchecker::claim_text(certificate, true) + "\n";
    for (const certchecker::Side side : certchecker::kSides) {
      text += "// " + path.filename().string() + ", " + certchecker::kSideNames[side] + "\n" +
              certchecker::automaton_text(certificate, side) + "\n";
    }
  }
  CHECK(text == read_file(project_dir() / "tests/format/v1/core-text.txt"));
  CHECK(claims == read_file(project_dir() / "tests/format/v1/claims.txt"));
}

}  // namespace leapcert::testing
