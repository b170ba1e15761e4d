#include <filesystem>

#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/output/html/pages.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

void add_inputs(const Audit& audit, std::vector<std::string>& inputs) {
  inputs.push_back(audit.path);
  std::ranges::transform(audit.sources, std::back_inserter(inputs), &AuditedSource::path);
  if (audit.files) {
    std::ranges::transform(audit.files->sources().files(), std::back_inserter(inputs),
                           &SourceFile::name);
  }
}

void tell_findings(const Audit& audit, Warn warn) {
  for (const std::string& finding : audit.findings) {
    warn(
        diagnostic({}, audit.valid ? "warning" : "error",
                   fmt::format("{}{}: {}", audit.path, audit.valid ? "" : " is invalid", finding)));
  }
}

WrittenPages report_certificate(const ReportCommand& command, Warn warn) {
  SharedWork shared;
  Audit audit = audit_certificate(command.path, {command.include_dirs}, shared);
  tell_findings(audit, warn);
  if (!audit.valid) {
    return {"", false};
  }
  const std::string output =
      command.output.empty() ? fs::path(command.path).stem().string() + ".html" : command.output;
  std::vector<std::string> inputs;
  add_inputs(audit, inputs);
  refuse_to_overwrite(output, inputs);
  const Page page = certificate_page(audit);
  write_file(output, page.html);
  // With -o /dev/stdout, this line would end up in the page.
  std::error_code missing;
  if (!fs::equivalent(output, "/dev/stdout", missing) && fs::is_regular_file(output, missing)) {
    return {printable(fmt::format("{}: {}", output, page.summary.headline)) + "\n"};
  }
  return {};
}

// An invalid certificate gets a page too, so that no page from when it was valid stays behind.
WrittenPages report_folder(const ReportCommand& command, Warn warn) {
  const fs::path output = command.output.empty()
                              ? fs::canonical(command.path).filename().string() + "-report"
                              : command.output;
  std::vector<std::string> inputs;
  std::vector<IndexEntry> entries;
  std::vector<std::pair<fs::path, std::string>> files;
  bool are_valid = true;
  SharedWork shared;
  for (const std::string& path : find_certificates(command.path)) {
    Audit audit = audit_certificate(path, {command.include_dirs}, shared);
    tell_findings(audit, warn);
    add_inputs(audit, inputs);
    are_valid &= audit.valid.has_value();
    Page page = certificate_page(audit);
    const std::string name = fs::path(path).lexically_relative(command.path);
    entries.push_back({name, name + ".html", page.summary});
    files.emplace_back(output / entries.back().page, std::move(page.html));
  }
  files.emplace_back(output / "index.html", index_page(entries));
  for (const auto& [path, content] : files) {
    if (std::error_code missing; fs::exists(path, missing)) {
      refuse_to_overwrite(path, inputs);
    }
  }
  for (const auto& [path, content] : files) {
    make_folder(path.parent_path());
    write_file(path, content);
  }
  return {printable(fmt::format("{}: the index of {}", files.back().first.string(),
                                counted(entries.size(), "certificate"))) +
              "\n",
          are_valid};
}

}  // namespace

WrittenPages write_report(const ReportCommand& command, Warn warn) {
  std::error_code missing;
  return (fs::is_directory(command.path, missing) ? report_folder : report_certificate)(command,
                                                                                        warn);
}

}  // namespace leapcert
