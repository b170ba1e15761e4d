// Results as JSON, each one object on one line. docs/commands.md lists the fields.
#pragma once

#include "prover/cli/results.h"

namespace leapcert {

std::string prove_json(const ProveReport& report);
std::string run_json(const RunReport& report);
std::string lower_json(const std::string& parser, const std::string& core_text,
                       const std::vector<std::string>& warnings);
std::string failure_json(const InputError& error);

}  // namespace leapcert
