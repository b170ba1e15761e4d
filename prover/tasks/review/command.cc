#include "prover/tasks/review/command.h"

#include "prover/base/capture.h"
#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/tasks/prove/command.h"
#include "prover/tasks/review/revisions.h"

namespace leapcert {
namespace {

using FolderFiles = std::map<std::string, std::string>;

DiffReport compare_files(const Request& request, ProveOptions options, const std::string& folder) {
  options.certificate_folder = folder;
  DiffReport report{request.files, diff::diff(request, options), {}, {}, {}, {}};
  for (const diff::ParserDiff& parser : report.result.parsers) {
    append_new(report.warnings, parser.warnings);
  }
  return report;
}

void reword(DiffReport& report, const Revisions& revisions) {
  const auto reword_one = [&](std::string& text) { text = revisions.in_users_terms(text); };
  std::ranges::for_each(report.warnings, reword_one);
  append_new(report.warnings, revisions.warnings());
  for (const Side side : kSides) {
    report.files[side] = revisions.title_of(side);
  }
  for (diff::ParserDiff& parser : report.result.parsers) {
    reword_one(parser.undecided);
    for (auto* texts :
         {&parser.compared, &parser.not_compared, &parser.assumptions, &parser.notes}) {
      std::ranges::for_each(*texts, reword_one);
    }
    for (diff::Change& change : parser.changes) {
      reword_one(change.where);
      reword_one(change.what);
      std::ranges::for_each(change.places, reword_one);
      if (change.example) {
        for (Influences::Value& read : change.example->influences.undefined_reads) {
          reword_one(read.place);
        }
      }
    }
  }
}

// Adds the sources to `kept`.
DiffReport compare_revisions(const std::string& range, const Request& request,
                             const ProveOptions& options, FolderFiles& kept) {
  Revisions revisions(range, request);
  try {
    DiffReport report = compare_files(revisions.fetch(), options, revisions.folder());
    const Sources& read = report.result.files->sources();
    revisions.confirm(read);
    kept = revisions.files_to_keep(read);
    reword(report, revisions);
    report.result.files_read = revisions.lasting_paths(read);
    return report;
  } catch (InputError& error) {
    std::string text = revisions.in_users_terms(error.what());
    for (const std::string& warning : revisions.warnings()) {
      text += "\n" + warning;
    }
    static_cast<std::runtime_error&>(error) = std::runtime_error(text);
    error.message = revisions.in_users_terms(error.message);
    error.file = revisions.in_users_terms(error.file);
    throw;
  }
}

// Names them in the report, and adds them to `files`, unless there is no folder for them.
void add_certificates(DiffReport& report, FolderFiles& files) {
  for (size_t which = 0; which < report.result.parsers.size(); ++which) {
    const auto add = [&](std::vector<std::string>& names, const char* kind,
                         const std::string& bytes) {
      const std::string name = diff_certificate_name(report.result, which, kind, names.size());
      if (!names.emplace_back(report.folder.empty() || bytes.empty() ? "" : name).empty()) {
        files[name] = bytes;
      }
    };
    SavedCertificates& saved = report.certificates.emplace_back();
    for (const diff::RestProof& rest : report.result.parsers[which].rest) {
      add(saved.rest, "rest", rest.certificate);
    }
    for (const diff::Change& change : report.result.parsers[which].changes) {
      add(saved.changes, "change", change.certificate);
    }
  }
}

std::string capture_of(const diff::DiffResult& result) {
  std::vector<std::string> packets;
  for (const diff::ParserDiff& parser : result.parsers) {
    for (const diff::Change& change : parser.changes) {
      if (change.packet) {
        packets.push_back(change.packet->to_bytes());
      }
    }
  }
  return capture_bytes(packets);
}

void refuse_capture_in_place_of(const DiffReport& report, const FolderFiles& files) {
  namespace fs = std::filesystem;
  refuse_to_overwrite(report.pcap_path, report.result.files_read);
  if (report.folder.empty() || report.pcap_path.empty()) {
    return;
  }
  std::error_code unreadable;
  const std::string name =
      fs::relative(fs::absolute(report.pcap_path), fs::absolute(report.folder), unreadable);
  if (files.contains(name) || name == kDiffListName || name == ".") {
    refuse_to_overwrite(report.pcap_path, {report.pcap_path});
  }
}

}  // namespace

Options diff_options(DiffCommand& command) {
  Options reading = request_options(command.request);
  std::erase_if(reading, [](const Option& option) {
    const std::string_view name = option.name;
    return name == "--claim" || name == "--require" || name.ends_with("-filter");
  });
  return Options{argument("OLD", "A parser: FILE or FILE#name", command.request.files.left),
                 text_option("NEW", "TEXT", "Its new version; with --git, only if it was renamed",
                             command.request.files.right),
                 text_option("--git", "REV[..REV]",
                             "Compare this revision with the working tree, or with a second one",
                             command.revisions),
                 text_option("-o,--output", "DIR", "Write the certificates and a page here",
                             command.folder)} +
         reading + search_limits(command.options) +
         Options{
             text_option("--pcap", "FILE", "Save the examples here, as a capture",
                         command.pcap_path),
             flag_option("--json", "Print one JSON object", command.json),
             excluding({"--json"}, flag_option("--markdown", "Print a comment for a pull request",
                                               command.markdown))};
}

DiffReport diff_and_save(const DiffCommand& command, const DiffPage& page) {
  Request request = command.request;
  if (request.files.right.empty()) {
    if (!command.revisions) {
      throw InputError({}, "diff needs OLD and NEW, or --git and one file (try --help)");
    }
    request.files.right = request.files.left;
  }
  FolderFiles files;
  DiffReport report = command.revisions
                          ? compare_revisions(*command.revisions, request, command.options, files)
                          : compare_files(request, command.options, command.folder);
  report.folder = command.folder;
  report.pcap_path = command.pcap_path;
  add_certificates(report, files);
  if (!report.folder.empty()) {
    files[kDiffPageName] = page(report);
  }
  refuse_capture_in_place_of(report, files);
  if (!report.folder.empty()) {
    const bool is_cut_short = report.result.verdict() == Verdict::unknown;
    write_result_folder(report.folder, std::move(files),
                        is_cut_short ? command.options.timeout_seconds : std::nullopt,
                        report.result.files_read);
  }
  if (!report.pcap_path.empty()) {
    write_file(report.pcap_path, capture_of(report.result));
  }
  return report;
}

}  // namespace leapcert
