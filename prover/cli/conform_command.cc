#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/output/conformance/forms.h"

namespace leapcert {
namespace {

using conform::ConformCommand;

Options conform_command_options(ConformCommand& command) {
  Options limits = search_limits(command.options.prove);
  limits[0].help = "Answer 'unknown' to a question after this long";
  limits[1].help = "Judge this many requirements at once (default: all cores)";
  return conform_options(command.request) +
         Options{
             text_option("-o,--output", "DIR", "Write the dossier to this folder",
                         command.options.prove.certificate_folder),
             text_option("--expect", "FILE", "Fail on any change from the table in this file",
                         command.expect_path),
             text_option("--write-expect", "FILE",
                         "Write the table for --expect, keeping the file's reasons",
                         command.new_expect_path),
             text_option("--junit", "FILE", "Also write a JUnit XML report", command.junit_path),
             text_option("--pcap", "FILE", "Save the deviating frames here, as a capture",
                         command.pcap_path)} +
         limits + Options{json_option(command.json)};
}

ExitCode execute_conform(const ConformCommand& asked) {
  ConformCommand command = asked;
  ProgressCounter counter;
  command.options.on_progress = [&](size_t done, size_t all) {
    counter.show(done, all, "requirements");
  };
  const conform::ConformReport report =
      conform_and_save(command, {conform::dossier_files, conform::conform_junit});
  counter.hide();
  if (!command.json) {
    std::ranges::for_each(report.result.warnings, print_diagnostic);
  }
  print(command.json ? conform_json(command, report) : conform_text(command, report));
  return exit_code_of(report.verdict());
}

}  // namespace

Command conform_command() { return make_command(conform_command_options, execute_conform); }

}  // namespace leapcert
