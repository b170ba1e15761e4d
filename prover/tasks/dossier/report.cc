#include "prover/tasks/dossier/report.h"

#include "prover/base/capture.h"
#include "prover/base/files.h"

namespace leapcert::conform {
namespace {

// No output may be an input, or another output.
void refuse_clashes(const ConformCommand& command, const Conformance& result) {
  std::vector<std::string> taken = result.files_read.names;
  std::vector outputs = {command.junit_path, command.pcap_path};
  if (!command.folder().empty()) {
    for (const char* name : {kIndexName, kPageName, kFramesName}) {
      outputs.push_back(std::filesystem::path(command.folder()) / name);
    }
  }
  refuse_to_overwrite(command.new_expect_path, taken);
  taken.insert(taken.end(), {command.expect_path, command.new_expect_path});
  for (const std::string& path : outputs) {
    refuse_to_overwrite(path, taken);
    taken.push_back(path);
  }
}

}  // namespace

Verdict ConformReport::verdict() const {
  if (expected ? !changes.empty() : result.count(Outcome::deviates) > 0) {
    return Verdict::refuted;
  }
  return result.count(Outcome::unknown) > 0 ? Verdict::unknown : Verdict::proved;
}

ConformReport conform_and_save(const ConformCommand& command, const Writers& writers) {
  Sources sources;
  ConformReport report;
  if (!command.expect_path.empty()) {
    report.expected = read_expectations(sources.read(command.expect_path));
  }
  Expectations earlier;
  if (is_plain_file(command.new_expect_path) &&
      !sources.read(command.new_expect_path).text.empty()) {
    earlier = read_draft_expectations(sources.read(command.new_expect_path));
  }
  report.result = check_conformance(command.request, command.options);
  const Conformance& result = report.result;
  report.lines = quote_lines(result);
  const bool is_partial = !command.request.only.empty();
  if (report.expected) {
    report.changes = changes_from(*report.expected, result, is_partial);
  }
  refuse_clashes(command, result);
  if (!command.folder().empty()) {
    const Origin origin = origin_of(command.request, command.options, result);
    write_dossier(command.folder(), make_dossier(origin, result), writers.dossier);
  }
  if (!command.pcap_path.empty()) {
    write_file(command.pcap_path, capture_bytes(deviating_frames(result)));
  }
  if (!command.junit_path.empty()) {
    write_file(command.junit_path, writers.junit(command, report));
  }
  if (!command.new_expect_path.empty()) {
    write_file(command.new_expect_path, expectations_text(result, earlier, is_partial));
  }
  return report;
}

}  // namespace leapcert::conform
