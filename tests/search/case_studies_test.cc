#include <doctest/doctest.h>

#include "certchecker/check.h"
#include "certchecker/core_text.h"
#include "certchecker/summary.h"
#include "prover/support/files.h"
#include "tests/support/paths.h"
#include "tests/support/proving.h"

namespace leapcert::testing {
namespace {

std::string studies() { return project_dir() / "certs/case-studies/"; }

}  // namespace

TEST_CASE("both engines decide the case studies") {
  CHECK(check_manifest(studies() + "pairs.tsv") == 8);
  CHECK(check_manifest(studies() + "pairs.tsv", "--engine wp") == 8);
}

TEST_CASE("each stored certificate is valid, and is about today's sources and claim") {
  Sources sources;
  for (const ManifestRow& row : read_manifest(sources, studies() + "pairs.tsv")) {
    CAPTURE(row.name);
    const auto stored = certchecker::check_certificate(read_file(studies() + row.name + ".cert"));
    const auto fresh =
        certchecker::check_certificate(prove_checked(command_of(row)).parsers[0].certificate);
    CHECK(stored.refuted_at.has_value() == (row.expected == Verdict::refuted));
    for (const certchecker::Side side : certchecker::kSides) {
      CHECK(certchecker::automaton_text(stored.certificate, side) ==
            certchecker::automaton_text(fresh.certificate, side));
    }
    CHECK(certchecker::claim_text(stored.certificate, true) ==
          certchecker::claim_text(fresh.certificate, true));
    for (const format::Source& source : stored.certificate.provenance().sources()) {
      CHECK(source.sha256() == sha256_hex(read_file(studies() + source.path())));
    }
  }
}

}  // namespace leapcert::testing
