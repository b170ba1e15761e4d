#include <algorithm>

#include "prover/certificate/certify.h"
#include "prover/cli/commands.h"
#include "prover/cli/json_line.h"
#include "prover/cli/json_output.h"
#include "prover/cli/single_parser.h"
#include "prover/cli/terminal.h"

namespace leapcert {
namespace {

void print_core(const Terms& terms, const Automaton& automaton, const LoweredParser& parser,
                bool json) {
  const std::string text = core_text(terms, automaton);
  if (!json) {
    std::ranges::for_each(parser.warnings, print_diagnostic);
  }
  print(json ? lower_json(parser.name, text, parser.warnings) : text);
}

// Prints one side, or with none the claim.
void lower_pair(const Request& request, std::optional<Side> side, bool json) {
  FilePair files(request);
  const std::unique_ptr<Task> task = files.make_task(0, request);
  LoweredParser& parser = *task->parsers[side.value_or(Side::left)];
  std::vector<std::string> names;
  for (size_t index = 0; index < files.parser_count(); ++index) {
    names.push_back(files.parser_name(index));
  }
  if (names.size() > 1) {
    parser.warnings.push_back(several_parsers_warning("FILE", names));
  }
  if (side) {
    return print_core(task->terms, task->problem.automata[*side], parser, json);
  }
  const std::string text = claim_text(task->terms, task->problem);
  if (!json) {
    std::ranges::for_each(parser.warnings, print_diagnostic);
  }
  print(json ? to_line({{"parser", text_or_null(parser.name)},
                        {"whole_claim", text},
                        {"warnings", parser.warnings}})
             : text);
}

}  // namespace

ExitCode execute(const LowerCommand& command) {
  const Request& request = command.request;
  if ((command.side || command.claim_text) == request.files.right.empty()) {
    throw InputError({}, "lower takes one file, or two files and --side or --claim-text");
  }
  if (!request.files.right.empty()) {
    lower_pair(request, command.side, command.json);
    return kExitSuccess;
  }
  if (request.names_fields()) {
    throw InputError({}, "filters, --require, --map and --ignore need two files and --side");
  }
  if (request.regular || !request.own_include_dirs.left.empty() ||
      !request.own_include_dirs.right.empty()) {
    throw InputError({}, "--regular, --left-include and --right-include need two files and --side");
  }
  const SingleParser single(request.files.left, request.source, request.claim, false,
                            {request.unit, request.depth});
  print_core(single.terms, single.parser->automaton, *single.parser, command.json);
  return kExitSuccess;
}

}  // namespace leapcert
