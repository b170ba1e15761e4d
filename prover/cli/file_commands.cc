#include <charconv>

#include "prover/base/files.h"
#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/output/json/json.h"
#include "prover/output/junit.h"
#include "prover/output/text/text.h"

namespace leapcert {
namespace {

Shard parse_shard(std::string_view text) {
  const auto number_in = [](std::string_view digits) {
    uint32_t number = 0;
    const char* end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, number).ptr == end ? number : 0;
  };
  const size_t slash = text.find('/');
  const Shard shard{number_in(text.substr(0, slash)), number_in(text.substr(slash + 1))};
  if (slash == std::string_view::npos || shard.number == 0 || shard.number > shard.count) {
    throw InputError({}, "--shard takes I/N, with I from 1 to N, not '{}'", text);
  }
  return shard;
}

Options batch_options(BatchCommand& command) {
  const Option::Real set_timeout = [&command](double seconds) {
    if (!(seconds > 0 && seconds <= 1e9)) {
      throw InputError({}, "--timeout takes a number of seconds above 0, and up to 1e9");
    }
    command.limits.seconds = seconds;
  };
  const Option::Text set_shard = [&command](const std::string& text) {
    command.shard = parse_shard(text);
  };
  return Options{argument("MANIFEST", "A table of pairs", command.manifest),
                 text_option("-o,--output", "DIR", "Save the certificates in this folder",
                             command.certificate_folder)} +
         source_options(command.source) +
         Options{
             number_option("-j,--jobs", "N", "Prove this many pairs at once (default: all cores)",
                           command.jobs, 1, 1024),
             showing_default(fmt::format("{:g}", command.limits.seconds),
                             {"--timeout", "SECONDS", "The time limit of each pair", set_timeout}),
             showing_default(std::to_string(command.limits.mebibytes),
                             number_option("--memory", "MIB", "The memory limit of each pair",
                                           command.limits.mebibytes, 64, 1 << 30)),
             {"--shard", "I/N", "Take every Nth pair, starting with the Ith", set_shard},
             text_option("--junit", "FILE", "Also write a JUnit XML report", command.junit_path),
             flag_option("--json", "Print a line of JSON for each pair", command.json)};
}

ExitCode execute_batch(const BatchCommand& command) {
  Sources sources;
  ProgressCounter counter;
  const auto on_row = [&](const FinishedRow& row) {
    counter.hide();
    print(command.json ? row_json(row) : row_text(row));
  };
  const auto on_wait = [&](size_t ended, size_t all) { counter.show(ended, all, "pairs"); };
  const std::vector<FinishedRow> rows =
      run_batch(command, sources, {prove_text, prove_json, failure_json, on_row, on_wait});
  counter.hide();
  print(command.json ? "" : summary_text(rows));
  RowStatus worst = RowStatus::passed;
  std::vector<TestCase> tests;
  for (const auto& [row, outcome] : rows) {
    worst = std::max(worst, outcome.status);
    tests.push_back({row.name, outcome.seconds,
                     outcome.status == RowStatus::passed ? nullptr : name_of(outcome.status),
                     outcome.status != RowStatus::failed, outcome.message, outcome.details});
  }
  if (!command.junit_path.empty()) {
    write_file(command.junit_path, junit_xml(command.manifest, tests));
  }
  return static_cast<ExitCode>(worst);
}

// For a command that asks many questions of one file.
Options question_options(CheckCommand& command) {
  const Option::Flag trust = [&command] { command.options.certify = false; };
  return Options{text_option("-o,--output", "DIR", "Save the certificates in this folder",
                             command.certificate_folder),
                 excluding({"--output"}, {"--no-certificate", "",
                                          "Take the search's word, which is faster", trust})} +
         source_options(command.source) + search_limits(command.options) +
         Options{json_option(command.json)};
}

Options check_options(CheckCommand& command) {
  return Options{argument("FILE", "A file that states its own expectations", command.file)} +
         question_options(command);
}

ExitCode execute_check(const CheckCommand& command) {
  FileQuestions questions(command);
  const Review review = questions.program().review();
  print(command.json ? "" : remarks_text(review));
  std::vector<std::string> lines;
  const CheckResult result =
      test_expectations(command, questions, review, [&](const Tested& tested) {
        command.json ? lines.push_back(tested_json(tested)) : print(tested_text(tested));
      });
  print(command.json ? check_json(command, review, result.outcome, lines)
                     : check_text(command, review, result.met, questions.assurance()));
  return exit_code_of(result.outcome);
}

Option from_option(Ends& ends) {
  return text_option("--from", "TEST", "Ask only about packets that enter passing this", ends.from);
}

Option to_option(Ends& ends) {
  return text_option("--to", "TEST", "Count only packets that leave passing this", ends.to);
}

Options connectivity_options(ConnectivityCommand& command) {
  return Options{
             argument("HOP", "A policy: FILE#name", command.check.file),
             showing_default(
                 command.place_field,
                 text_option("--place", "FIELD", "The field that says where a packet is",
                             command.place_field)),
             showing_default(
                 command.destination_field,
                 text_option("--destination", "FIELD", "The field that says where it is for",
                             command.destination_field)),
             text_option("--hosts", "TEST", "Take only the places that pass this", command.hosts),
             from_option(command.ends),
             to_option(command.ends)} +
         question_options(command.check);
}

ExitCode execute_connectivity(const ConnectivityCommand& command) {
  const Connectivity result = find_connectivity(command);
  print(command.check.json ? connectivity_json(command, result)
                           : connectivity_text(command, result));
  return exit_code_of(result.outcome());
}

// For a command that puts one question about a network to `prove`.
Options network_proof_options(ProveCommand& command) {
  return Options{text_option("-o,--output", "FILE", "Save the certificate here",
                             command.certificate_path)} +
         source_options(command.request.source) + search_limits(command.options) +
         Options{json_option(command.json)};
}

Options loops_options(NetworkCommand& command) {
  return Options{argument("HOP", "A policy: FILE#name", command.prove.request.files.left),
                 from_option(command.ends)} +
         network_proof_options(command.prove);
}

Options validate_options(NetworkCommand& command) {
  Sided<std::string>& files = command.prove.request.files;
  return Options{
             argument("POLICY", "A policy: FILE#name", files.left),
             argument("TABLES", "A file with table statements", files.right),
             text_option("--topology", "POLICY",
                         "The links between switches, to compare whole paths", command.topology),
             from_option(command.ends), to_option(command.ends)} +
         network_proof_options(command.prove);
}

template <ProveReport (*kQuestion)(const NetworkCommand&)>
ExitCode execute_network(const NetworkCommand& asked) {
  NetworkCommand command = asked;
  return print_proof(command.prove, [&] { return kQuestion(command); });
}

}  // namespace

Command batch_command() { return make_command(batch_options, execute_batch); }
Command check_command() { return make_command(check_options, execute_check); }
Command connectivity_command() { return make_command(connectivity_options, execute_connectivity); }
Command loops_command() { return make_command(loops_options, execute_network<prove_loop_freedom>); }
Command validate_command() {
  return make_command(validate_options, execute_network<validate_tables>);
}

}  // namespace leapcert
