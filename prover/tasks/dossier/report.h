// `conform` with its options and its files.
#pragma once

#include "prover/tasks/dossier/dossier.h"
#include "prover/tasks/dossier/expectations.h"

namespace leapcert::conform {

struct ConformCommand {
  ConformRequest request;
  ConformOptions options;  // with the dossier's folder, or none
  std::string expect_path;
  std::string new_expect_path;
  std::string junit_path;
  std::string pcap_path;
  bool json = false;

  const std::string& folder() const { return options.prove.certificate_folder; }
};

struct ConformReport {
  Conformance result;
  QuotedLines lines;
  std::optional<Expectations> expected;
  std::vector<Change> changes;

  // Refuted by a change if the table is pinned, and otherwise by a deviation.
  Verdict verdict() const;
};

struct Writers {
  Render dossier;
  std::string (*junit)(const ConformCommand&, const ConformReport&);
};

// Asks the questions, and saves what the command asks for. Throws `InputError`.
ConformReport conform_and_save(const ConformCommand& command, const Writers& writers);

}  // namespace leapcert::conform
