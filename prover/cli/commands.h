// The commands of leapcert. Each reads its options into a request, runs a task, and prints the
// result.
#pragma once

#include "prover/base/command_line.h"
#include "prover/tasks/prove/command.h"

namespace leapcert {

enum ExitCode { kExitSuccess = 0, kExitRefuted = 1, kExitBadInput = 2, kExitUndecided = 3 };

inline ExitCode exit_code_of(Verdict verdict) {
  constexpr std::array kCodes = {kExitSuccess, kExitRefuted, kExitUndecided};
  return kCodes.at(static_cast<size_t>(verdict));
}

// `execute` throws `InputError` on bad input.
struct Command {
  Options options;
  std::function<ExitCode()> execute;
};

template <typename Asked>
Command make_command(Options (*options_of)(Asked&), ExitCode (*execute)(const Asked&)) {
  const auto asked = std::make_shared<Asked>();
  return {options_of(*asked), [asked, execute] { return execute(*asked); }};
}

inline Option json_option(bool& json) {
  return flag_option("--json", "Print one JSON object", json);
}

// Runs a task that proves, with its progress on the terminal, and prints its report.
ExitCode print_proof(ProveCommand& command, const std::function<ProveReport()>& prove);

// conform_command.cc
Command conform_command();

// diff_command.cc
Command diff_command();

// parser_commands.cc
Command prove_command();
Command run_command();
Command lower_command();
Command graph_command();

// file_commands.cc
Command batch_command();
Command check_command();
Command connectivity_command();
Command loops_command();
Command validate_command();

// certificate_commands.cc
Command report_command();
Command export_command();
Command audit_command();

}  // namespace leapcert
