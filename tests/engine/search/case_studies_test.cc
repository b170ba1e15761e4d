#include <doctest/doctest.h>

#include "certchecker/check.h"
#include "certchecker/core_text.h"
#include "certchecker/summary.h"
#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

std::string studies() { return project_dir() / "certs/case-studies/"; }

void check_stored_certificate(const ManifestRow& row, const std::filesystem::path& path) {
  CAPTURE(path);
  const auto stored = certchecker::check_certificate(read_file(path));
  const ProveResult result = prove_checked(command_of(row));
  REQUIRE(result.parsers.size() == 1);
  REQUIRE(result.verdict() == row.expected);
  const auto fresh = certchecker::check_certificate(result.parsers[0].certificate);
  CHECK(stored.refuted_at.has_value() == (row.expected == Verdict::refuted));
  for (const certchecker::Side side : certchecker::kSides) {
    CHECK(certchecker::automaton_text(stored.certificate, side) ==
          certchecker::automaton_text(fresh.certificate, side));
  }
  CHECK(certchecker::claim_text(stored.certificate, true) ==
        certchecker::claim_text(fresh.certificate, true));
}

}  // namespace

TEST_CASE("both engines decide the case studies") {
  CHECK(check_manifest(studies() + "pairs.tsv") == 8);
  CHECK(check_manifest(studies() + "pairs.tsv", "--engine wp") == 8);
}

TEST_CASE("each row under certs/ gets its verdict, and its stored certificate is about today's") {
  size_t rows = 0;
  for (const auto& folder : std::filesystem::directory_iterator(project_dir() / "certs")) {
    const std::filesystem::path manifest = folder.path() / "pairs.tsv";
    if (!std::filesystem::exists(manifest)) {
      continue;
    }
    Sources sources;
    for (const ManifestRow& row : read_manifest(sources, manifest)) {
      check_stored_certificate(row, folder.path() / (row.name + ".cert"));
      ++rows;
    }
  }
  CHECK(rows >= 30);
}

TEST_CASE("fields that each side writes under its own spelling of a condition need no Z3") {
  const std::string folder = project_dir() / "certs/rfc/icmp/";
  const Finished finished = run_program(
      {"leapcert", "prove", folder + "reference.p4", folder + "hardware.p4", "--stats"});
  CHECK(finished.code == 0);
  CHECK(contains(finished.out, "smt_calls 0,"));
}

}  // namespace leapcert::testing
