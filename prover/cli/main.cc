#include "prover/cli/commands.h"
#include "prover/cli/help_texts.h"
#include "prover/cli/terminal.h"
#include "prover/output/json/json.h"

namespace leapcert {
namespace {

struct CommandRow {
  const char* name;
  const char* help;
  const char* footer;
  Command (*make)();
};

constexpr CommandRow kCommands[] = {
    {"conform", "Certify a parser against the RFCs, one requirement at a time", kConformHelp,
     conform_command},
    {"prove", "Compare two parsers, and certify the answer", kProveHelp, prove_command},
    {"diff", "List all that a change to a parser does, and prove that it does no more", kDiffHelp,
     diff_command},
    {"run", "Run a parser on packets", kRunHelp, run_command},
    {"lower", "Print a parser as core text, the form that certificates are about", kLowerHelp,
     lower_command},
    {"graph", "Draw a parser's states and transitions", kGraphHelp, graph_command},
    {"batch", "Compare many pairs, each with the verdict expected of it", kBatchHelp,
     batch_command},
    {"check", "Test what a file expects of itself", kCheckHelp, check_command},
    {"connectivity", "Show which hosts of a network cannot reach which", kConnectivityHelp,
     connectivity_command},
    {"loops", "Prove that a network has no forwarding loop, or show one", kLoopsHelp,
     loops_command},
    {"validate", "Compare a network's policy with its forwarding tables", kValidateHelp,
     validate_command},
    {"report", "Write a certificate up as a web page", kReportHelp, report_command},
    {"export", "Write a certificate in forms that other tools can confirm", kExportHelp,
     export_command},
    {"audit", "Check certificates, and that they are still about their source files", kAuditHelp,
     audit_command},
};

ExitCode parse_and_execute(const std::vector<std::string>& arguments) {
  Command command;
  std::vector<Usage> usages;
  for (const CommandRow& row : kCommands) {
    usages.push_back({row.name, row.help, row.footer});
    // Only the command in use gets its options, since building them all shows in the start-up time.
    if (!arguments.empty() && arguments[0] == row.name) {
      command = row.make();
      usages.back().options = command.options;
    }
  }
  const Usage program{
      "leapcert",
      "Proves that two packet parsers behave the same, or shows a packet on which they differ.",
      kOverview};
  if (const auto text = parse_command_line(program, version_text(), usages, arguments)) {
    print(*text);
    return kExitSuccess;
  }
  if (!command.execute) {
    throw InputError({}, "a command must come first (try --help)");
  }
  return command.execute();
}

ExitCode run(const std::vector<std::string>& arguments) {
  const auto fail = [&](ExitCode code, const InputError& error) {
    print_diagnostic(error.what());
    if (std::ranges::count(arguments, "--json") > 0) {
      std::fputs(failure_json(error).c_str(), stdout);
    }
    return code;
  };
  try {
    return parse_and_execute(arguments);
  } catch (const InputError& error) {
    return fail(kExitBadInput, error);
  } catch (const std::exception& fault) {
    return fail(kExitUndecided, error_for(fault));
  }
}

}  // namespace
}  // namespace leapcert

int main(int argc, char** argv) { return leapcert::run({argv + 1, argv + argc}); }
