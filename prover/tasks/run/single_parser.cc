#include "prover/tasks/run/single_parser.h"

#include "prover/engine/certificate/certify.h"
#include "prover/lang/registry.h"
#include "prover/tasks/claim/file_pair.h"

namespace leapcert {
namespace {

std::string several_parsers_warning(const std::string& argument,
                                    const std::vector<std::string>& names) {
  std::string others;
  for (size_t index = 1; index < std::min(names.size(), kMostNamesListed); ++index) {
    others += fmt::format("{}{}#{}", index > 1 ? " or " : "", argument, names[index]);
  }
  others += names.size() > kMostNamesListed ? ", and so on" : "";
  return diagnostic({}, "warning",
                    fmt::format("this is the first of {} parsers, {}; for another, write {}",
                                names.size(), names[0], others));
}

void refuse_options_of_a_pair(const LanguageOptions& given) {
  for (const Language* language : all_languages()) {
    for (const LanguageOption& option : language->options) {
      if (option.is_for_left && given.contains(option.name)) {
        throw InputError({}, "options such as {} need two files and --side", option.name);
      }
    }
  }
}

LoweredText lower_pair(const Request& request, std::optional<Side> side) {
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
  return {parser.name,
          side ? core_text(task->terms, task->problem.automata[*side])
               : claim_text(task->terms, task->problem),
          !side, parser.warnings};
}

}  // namespace

SingleParser::SingleParser(Request asked)
    : request(std::move(asked)),
      file(open_file(sources, request.files.left, request.source.language, request.source.read)) {}

LoweredParser& SingleParser::lower(std::optional<ClaimKind> claim, bool for_single_runs) {
  const Language& language = *file.language;
  refuse_foreign_options(request.language_options, language, nullptr);
  SharedCodes codes;
  parser = file.program->lower(
      0, {terms, codes, Side::left, request.source.undefined.value_or(language.default_undefined),
          claim.value_or(language.default_claim), for_single_runs, nullptr, nullptr, request.unit,
          request.language_options});
  std::vector<std::string> names;
  for (const ParserName& name : file.program->parsers()) {
    names.push_back(name.name);
  }
  if (names.size() > 1) {
    parser->warnings.push_back(several_parsers_warning(file.argument, names));
  }
  return *parser;
}

LoweredText lower_to_text(const LowerCommand& command) {
  const Request& request = command.request;
  if ((command.side || command.claim_text) == request.files.right.empty()) {
    throw InputError({}, "lower takes one file, or two files and --side or --claim-text");
  }
  if (!request.files.right.empty()) {
    return lower_pair(request, command.side);
  }
  if (request.names_fields()) {
    throw InputError({}, "filters, --require, --map and --ignore need two files and --side");
  }
  if (!request.own_include_dirs.left.empty() || !request.own_include_dirs.right.empty()) {
    throw InputError({}, "--left-include and --right-include need two files and --side");
  }
  refuse_options_of_a_pair(request.language_options);
  SingleParser single(request);
  const LoweredParser& parser = single.lower(request.claim);
  return {parser.name, core_text(single.terms, parser.automaton), false, parser.warnings};
}

}  // namespace leapcert
