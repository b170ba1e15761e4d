// The outcomes of a batch as text, JSON lines and JUnit XML. docs/batch.md describes each.
#pragma once

#include "prover/batch/outcome.h"

namespace leapcert {

struct FinishedRow {
  const ManifestRow* row = nullptr;
  RowOutcome outcome;
};

std::string row_text(const FinishedRow& finished);
std::string row_json(const FinishedRow& finished);

// The counts, and the names of the rows that did not pass.
std::string summary_text(const std::vector<FinishedRow>& rows);

std::string junit_xml(const std::string& suite, const std::vector<FinishedRow>& rows);

}  // namespace leapcert
