// Results as text for a person. All text from inputs is made printable.
#pragma once

#include "prover/tasks/audit/audit.h"
#include "prover/tasks/batch/batch.h"
#include "prover/tasks/network/network.h"
#include "prover/tasks/rules/rule_table.h"
#include "prover/tasks/run/run.h"

namespace leapcert {

// parsers.cc
std::string prove_text(const ProveReport& report);
std::string run_text(const RunReport& report);

// grammars.cc
std::string run_text(const MatchResult& match);
std::string rules_text(const ProveCommand& command, const RuleTable& table);

// files.cc
std::string remarks_text(const Review& review);
std::string tested_text(const Tested& tested);  // empty if the expectation is met
std::string check_text(const CheckCommand& command, const Review& review, size_t met,
                       const Assurance& assurance);
std::string connectivity_text(const ConnectivityCommand& command, const Connectivity& result);

// archives.cc
std::string audit_text(const Audit& audit);
std::string summary_text(const AuditTally& tally);
std::string row_text(const FinishedRow& finished);
// The counts, and the names of the rows that did not pass.
std::string summary_text(const std::vector<FinishedRow>& rows);

}  // namespace leapcert
