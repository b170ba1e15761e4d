// A conformance table that is pinned in a file, and how a result differs from it.
#pragma once

#include "prover/tasks/dossier/table.h"

namespace leapcert::conform {

using RowKey = std::pair<std::string, std::string>;  // the requirement, and the tunnel or nothing

struct PinnedRow {
  Outcome outcome = Outcome::unknown;
  std::optional<uint32_t> up_to;
  std::string reason;
};
using Expectations = std::map<RowKey, PinnedRow>;

// Throws `InputError`, also at an unknown row and at a deviation without a reason.
Expectations read_expectations(const SourceFile& file);

// Lets those two pass.
Expectations read_draft_expectations(const SourceFile& file);

// The file that pins `result`. A row that is as in `earlier` keeps its reason. If the result
// `is_partial`, the requirements that it lacks keep their rows.
std::string expectations_text(const Conformance& result, const Expectations& earlier,
                              bool is_partial);

struct Change {
  RowKey row;
  std::string expected;  // a verdict in words; empty if the row is not pinned
  std::string found;     // likewise; empty if the result has no such row
};

// An unknown row is no change. Nor is a requirement that a partial result lacks.
std::vector<Change> changes_from(const Expectations& expected, const Conformance& result,
                                 bool is_partial);

// Empty unless the row is as pinned, and has one.
std::string reason_for(const Expectations& expected, const Row& row);

}  // namespace leapcert::conform
