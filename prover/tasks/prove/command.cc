#include "prover/tasks/prove/command.h"

#include <filesystem>

#include "prover/base/capture.h"
#include "prover/base/files.h"
#include "prover/tasks/request/request.h"

namespace leapcert {
namespace {

std::string path_for(const std::string& path, const ProveResult& result,
                     const ParserResult& parser) {
  if (path.empty() || parser.certificate.empty()) {
    return "";
  }
  return result.parsers.size() == 1 ? path : certificate_path_for(path, parser.name);
}

void save_files(const ProveCommand& command, ProveReport& report) {
  const ProveResult& result = report.result;
  std::vector<std::string> packets;
  for (const ParserResult& parser : result.parsers) {
    if (!command.pcap_path.empty() && parser.counterexample && parser.counterexample->text &&
        parser.unit != 8) {
      throw InputError({}, "--pcap saves packets, and what refutes this claim is none");
    }
    report.certificate_paths.push_back(path_for(command.certificate_path, result, parser));
    refuse_to_overwrite(report.certificate_paths.back(), result.files_read);
    for (const Explanation& example : parser.all_counterexamples) {
      packets.push_back(example.packet.to_bytes());
    }
    if (parser.counterexample && parser.all_counterexamples.empty()) {
      packets.push_back(parser.counterexample->packet.to_bytes());
    }
  }
  if (!command.pcap_path.empty() && !packets.empty()) {
    refuse_to_overwrite(command.pcap_path, result.files_read);
    refuse_to_overwrite(command.pcap_path, report.certificate_paths);
    write_file(command.pcap_path, capture_bytes(packets));
    report.pcap_path = command.pcap_path;
  }
  for (size_t index = 0; index < result.parsers.size(); ++index) {
    if (!report.certificate_paths[index].empty()) {
      write_file(report.certificate_paths[index], result.parsers[index].certificate);
    }
  }
}

}  // namespace

Options search_limits(ProveOptions& options) {
  const Option::Real set_timeout = [&options](double seconds) {
    if (!(seconds >= 0)) {
      throw InputError({}, "--timeout takes a number of seconds that is not negative");
    }
    options.timeout_seconds = seconds;
  };
  return {
      {"--timeout", "SECONDS", "Answer 'undecided' after this long", set_timeout},
      number_option("-j,--jobs", "N", "Solve obligations on this many threads (default: all cores)",
                    options.threads, 1, 1024)};
}

Options prove_options(ProveCommand& command) {
  ProveOptions& options = command.options;
  Option limit = number_option("--limit", "N", "With --all: list at most this many",
                               options.most_differences, 1, 100000);
  limit.needs = "--all";
  return Options{argument("LEFT", "A parser: FILE or FILE#name", command.request.files.left),
                 argument("RIGHT", "The parser to compare it with", command.request.files.right),
                 text_option("-o,--output", "FILE", "Save the certificate here",
                             command.certificate_path)} +
         request_options(command.request) + search_limits(options) +
         Options{
             choice_option(
                 "--engine", "wp uses weakest preconditions alone, and is slower", options.engine,
                 std::map<std::string, Engine>{{"auto", Engine::automatic}, {"wp", Engine::wp}}),
             flag_option("--stats", "Also print the time of each stage, and counts of the work",
                         command.stats),
             flag_option("--all", "List each distinct way in which they differ, with a packet",
                         options.all),
             showing_default(std::to_string(options.most_differences), limit),
             text_option("--pcap", "FILE", "Save the counterexamples here, as a capture",
                         command.pcap_path),
             flag_option("--json", "Print one JSON object", command.json)};
}

std::optional<ProveCommand> parse_prove_command(const std::vector<std::string>& arguments) {
  ProveCommand command;
  const Usage usage[] = {{"prove", "", "", prove_options(command)}};
  if (arguments.empty() || arguments[0] != "prove" ||
      parse_command_line({"leapcert", "", ""}, "", usage, arguments)) {
    return std::nullopt;
  }
  return command;
}

ProveOptions options_of(const ProveCommand& command) {
  ProveOptions options = command.options;
  std::error_code missing;
  if (!std::filesystem::is_other(command.certificate_path, missing)) {
    options.certificate_folder = folder_of_file(command.certificate_path);
  }
  return options;
}

std::string certificate_path_for(const std::string& path, const std::string& name) {
  std::filesystem::path named = path;
  return named.replace_extension(name + named.extension().string());
}

ProveReport prove_and_save(const ProveCommand& command, const Sources& sources) {
  ProveOptions options = options_of(command);
  options.already_read = &sources;
  ProveReport report{command.request.files, prove(command.request, options), {}, {}, command.stats};
  save_files(command, report);
  return report;
}

}  // namespace leapcert
