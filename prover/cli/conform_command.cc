#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/output/conformance/forms.h"

namespace leapcert {
namespace {

using conform::ConformCommand;

Options conform_command_options(ConformCommand& command) {
  return conform_options(command.request) + search_limits(command.options.prove) +
         Options{json_option(command.json)};
}

ExitCode execute_conform(const ConformCommand& asked) {
  ConformCommand command = asked;
  ProgressCounter counter;
  command.options.on_progress = [&](size_t done, size_t all) {
    counter.show(done, all, "questions");
  };
  conform::ConformReport report{check_conformance(command.request, command.options), {}};
  report.lines = quote_lines(report.result);
  counter.hide();
  if (!command.json) {
    std::ranges::for_each(report.result.warnings, print_diagnostic);
  }
  print(command.json ? conform_json(command, report) : conform_text(command, report));
  const conform::Outcome outcome = report.result.outcome();
  if (outcome == conform::Outcome::deviates) {
    return kExitRefuted;
  }
  return outcome == conform::Outcome::unknown ? kExitUndecided : kExitSuccess;
}

}  // namespace

Command conform_command() { return make_command(conform_command_options, execute_conform); }

}  // namespace leapcert
