#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/output/graph/drawing.h"
#include "prover/output/json/json.h"
#include "prover/output/text/text.h"

namespace leapcert {
namespace {

Option file_argument(Request& request) {
  return argument("FILE", "A parser: FILE or FILE#name", request.files.left);
}

void warn_unless(bool json, const std::vector<std::string>& warnings) {
  if (!json) {
    std::ranges::for_each(warnings, print_diagnostic);
  }
}

ExitCode execute_prove(const ProveCommand& asked) {
  Sources sources;
  if (asks_for_rule_table(sources, asked.request)) {
    const RuleTable table = compare_rules(sources, asked);
    print(asked.json ? rules_json(asked, table) : rules_text(asked, table));
    return exit_code_of(table.verdict());
  }
  ProveCommand command = asked;
  return print_proof(command, [&] { return prove_and_save(command, sources); });
}

Options run_options(RunCommand& command) {
  return Options{
             file_argument(command.request),
             text_option("--hex", "BYTES", "The packet, in hex", command.hex),
             text_option("--pcap", "FILE", "Every packet of a pcap or pcapng file", command.pcap),
             text_option("--text", "STRING", "The packet, as the bytes of a string", command.text),
             text_option("--text-file", "FILE", "As --text, with the whole of this file",
                         command.text_file),
             excluding({"--hex", "--pcap"},
                       flag_option("--crlf", "End each line of the text with CR LF, as RFCs do",
                                   command.crlf)),
             excluding({"--pcap"},
                       number_option("--length", "BITS", "Use only this many bits of the packet",
                                     command.length, 0, UINT32_MAX)),
             list_option("--set", "NAME=VALUE", "Start a variable with this, and not with 0",
                         command.start_with)} +
         unit_options(command.request.unit,
                      "A grammar's symbol is a bit, and the text is 0s and 1s",
                      "A grammar's symbol is a byte, even if it has values above 255") +
         source_options(command.request.source) + Options{json_option(command.json)};
}

ExitCode execute_run(const RunCommand& command) {
  const std::variant<RunReport, MatchResult> result = run_file(command);
  if (const auto* report = std::get_if<RunReport>(&result)) {
    warn_unless(command.json, report->warnings);
  }
  std::visit([&](const auto& run) { print(command.json ? run_json(run) : run_text(run)); }, result);
  return kExitSuccess;
}

Options lower_options(LowerCommand& command) {
  return Options{file_argument(command.request),
                 text_option("RIGHT", "TEXT",
                             "With --side or --claim-text: the parser to compare it with",
                             command.request.files.right),
                 choice_option(
                     "--side", "Print what prove, with the same options, embeds for this side",
                     command.side,
                     std::map<std::string, Side>{{"left", Side::left}, {"right", Side::right}}),
                 excluding({"--side"},
                           flag_option("--claim-text",
                                       "Print the claim that prove, with the same options, embeds",
                                       command.claim_text))} +
         request_options(command.request) + Options{json_option(command.json)};
}

ExitCode execute_lower(const LowerCommand& command) {
  const LoweredText lowered = lower_to_text(command);
  warn_unless(command.json, lowered.warnings);
  print(command.json ? lower_json(lowered) : lowered.text);
  return kExitSuccess;
}

Options graph_options(GraphCommand& command) {
  return Options{
             file_argument(command.request),
             text_option("-o,--output", "FILE", "Write here, and not to standard output",
                         command.output_path),
             choice_option("--format", "What to write (default: by the ending of -o, or else dot)",
                           command.format,
                           std::map<std::string, GraphFormat>{{"dot", GraphFormat::dot},
                                                              {"svg", GraphFormat::svg}})} +
         unit_options(command.request.unit, "A grammar's symbol is a bit",
                      "A grammar's symbol is a byte") +
         language_options(command.request.language_options, false) +
         source_options(command.request.source);
}

ExitCode execute_graph(const GraphCommand& command) {
  print(draw_parser(command, print_diagnostic));
  return kExitSuccess;
}

}  // namespace

ExitCode print_proof(ProveCommand& command, const std::function<ProveReport()>& prove) {
  std::optional<StageProgress> progress(std::in_place);
  command.options.on_stage = [&progress](Stage stage) { progress->set(stage); };
  const ProveReport report = prove();
  progress.reset();
  for (const ParserResult& parser : report.result.parsers) {
    warn_unless(command.json, parser.warnings);
  }
  print(command.json ? prove_json(report) : prove_text(report));
  return exit_code_of(report.result.verdict());
}

Command prove_command() { return make_command(prove_options, execute_prove); }
Command run_command() { return make_command(run_options, execute_run); }
Command lower_command() { return make_command(lower_options, execute_lower); }
Command graph_command() { return make_command(graph_options, execute_graph); }

}  // namespace leapcert
