// Results as JSON, each one object on one line. docs/commands.md lists the fields.
#pragma once

#include "prover/tasks/audit/audit.h"
#include "prover/tasks/batch/batch.h"
#include "prover/tasks/network/network.h"
#include "prover/tasks/rules/rule_table.h"
#include "prover/tasks/run/run.h"
#include "prover/tasks/run/single_parser.h"

namespace leapcert {

// parsers.cc
std::string prove_json(const ProveReport& report);
std::string run_json(const RunReport& report);
std::string lower_json(const LoweredText& lowered);
std::string failure_json(const InputError& error);

// files.cc
std::string run_json(const MatchResult& match);
std::string rules_json(const ProveCommand& command, const RuleTable& table);
std::string tested_json(const Tested& tested);
std::string check_json(const CheckCommand& command, const Review& review, Verdict outcome,
                       const std::vector<std::string>& tested);
std::string connectivity_json(const ConnectivityCommand& command, const Connectivity& result);
std::string audit_json(const Audit& audit);
std::string row_json(const FinishedRow& finished);

}  // namespace leapcert
