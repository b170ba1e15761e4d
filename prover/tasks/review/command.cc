#include "prover/tasks/review/command.h"

#include "prover/base/capture.h"
#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/tasks/prove/command.h"

namespace leapcert {

Options diff_options(DiffCommand& command) {
  Options reading = request_options(command.request);
  std::erase_if(reading, [](const Option& option) {
    const std::string_view name = option.name;
    return name == "--claim" || name == "--require" || name.ends_with("-filter");
  });
  return Options{argument("OLD", "A parser: FILE or FILE#name", command.request.files.left),
                 argument("NEW", "Its new version", command.request.files.right),
                 text_option("-o,--output", "DIR", "Write the certificates and a page here",
                             command.folder)} +
         reading + search_limits(command.options) +
         Options{text_option("--pcap", "FILE", "Save the examples here, as a capture",
                             command.pcap_path),
                 flag_option("--json", "Print one JSON object", command.json)};
}

DiffReport diff_and_save(const DiffCommand& command, const DiffPage& /*page*/) {
  ProveOptions options = command.options;
  options.certificate_folder = command.folder;
  DiffReport report{command.request.files, diff::diff(command.request, options), {}, {}, {}, {}};
  std::map<std::string, std::string> files;
  for (const diff::ParserDiff& parser : report.result.parsers) {
    SavedCertificates& saved = report.certificates.emplace_back();
    const auto add = [&](const char* kind, size_t number, const std::string& bytes) {
      if (command.folder.empty() || bytes.empty()) {
        return std::string();
      }
      const std::string name =
          fmt::format("parser-{}-{}-{}.cert", report.certificates.size(), kind, number);
      files[name] = bytes;
      return name;
    };
    for (const diff::RestProof& rest : parser.rest) {
      saved.rest.push_back(add("rest", saved.rest.size() + 1, rest.certificate));
    }
    for (const diff::Change& change : parser.changes) {
      saved.changes.push_back(add("change", saved.changes.size() + 1, change.certificate));
    }
    append_new(report.warnings, parser.warnings);
  }
  if (!command.folder.empty()) {
    NewFolder folder(command.folder);
    for (const auto& [name, bytes] : files) {
      folder.add(name, bytes);
    }
    folder.publish();
    report.folder = command.folder;
  }
  return report;
}

}  // namespace leapcert
