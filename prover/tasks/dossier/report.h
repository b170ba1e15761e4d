// `conform` with its options and its files.
#pragma once

#include "prover/tasks/dossier/table.h"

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
};

}  // namespace leapcert::conform
