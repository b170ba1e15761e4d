#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/output/changes/forms.h"

namespace leapcert {
namespace {

ExitCode execute_diff(const DiffCommand& command) {
  const DiffReport report = diff_and_save(command, diff_page);
  if (!command.json) {
    std::ranges::for_each(report.warnings, print_diagnostic);
  }
  print(command.json       ? diff_json(report)
        : command.markdown ? diff_markdown(report)
                           : diff_text(report));
  return exit_code_of(report.result.verdict());
}

}  // namespace

Command diff_command() { return make_command(diff_options, execute_diff); }

}  // namespace leapcert
