#include "prover/tasks/audit/diff_audit.h"

#include "prover/base/files.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/tasks/audit/judging.h"
#include "prover/tasks/prove/command.h"
#include "prover/tasks/review/result_folder.h"

namespace leapcert {

struct RederivedDiff {
  std::vector<std::string> arguments;  // with paths from the working folder
  std::unique_ptr<FilePair> files;
  std::optional<diff::DiffResult> result;  // once a certificate with unchanged sources has asked
  std::string obstacle;
};

namespace {

namespace fs = std::filesystem;

// A run that met its time limit may never end without one, and this machine may be slower.
double time_to_rederive(double recorded_seconds) { return 10 + 4 * recorded_seconds; }

class DiffAuditor {
 public:
  DiffAuditor(Audit& audit, const certchecker::Valid& valid)
      : audit_(audit),
        certificate_(valid.certificate),
        is_proof_(!valid.refuted_at),
        folder_(folder_of_file(audit.path)),
        name_(fs::canonical(audit.path).filename()),
        list_(read_folder_list(folder_)) {}

  void run(const AuditOptions& options, std::shared_ptr<RederivedDiff>& today) {
    audit_.standing = Standing::current;
    for (const format::Source& recorded : certificate_.provenance().sources()) {
      add_source(audit_, folder_, {recorded.path(), recorded.sha256()});
    }
    Request request;
    std::string obstacle = obstacle_to([&] {
      request = audit_.request.emplace(recorded_request());
      std::ranges::copy(options.include_dirs, std::back_inserter(request.source.read.include_dirs));
      if (!today || today->arguments != arguments_of(request)) {
        today = read_again(request);
      }
      match_files_read(audit_, files_read_by(today->files->sources(), folder_), "certificate");
    });
    judge_sources(audit_, "certificate");
    if (obstacle.empty() && audit_.standing == Standing::current) {
      derive_once(request, *today);
      obstacle = today->obstacle;
      if (today->result) {
        match(*today->result);
      }
    }
    if (!obstacle.empty() && audit_.standing != Standing::missing) {
      audit_.find(audit_.standing == Standing::current ? Standing::mismatch : audit_.standing,
                  "its sources cannot be compared: " + obstacle);
    }
    compare_with_list();
    if (audit_.standing != Standing::current) {
      audit_.statement.clear();
      audit_.diff.reset();
    }
  }

 private:
  Request recorded_request() const {
    const auto& recorded = certificate_.provenance().arguments();
    std::vector<std::string> arguments(recorded.begin(), recorded.end());
    arguments.at(0) = "prove";
    if (const auto command = parse_prove_command(arguments)) {
      return request_under(folder_, command->request);
    }
    throw InputError({}, "it does not say from which files it was made");
  }

  static std::shared_ptr<RederivedDiff> read_again(const Request& request) {
    require_plain_files(request);
    return std::make_shared<RederivedDiff>(
        RederivedDiff{arguments_of(request), std::make_unique<FilePair>(request), {}, {}});
  }

  void derive_once(const Request& request, RederivedDiff& today) const {
    if (today.result || !today.obstacle.empty()) {
      return;
    }
    ProveOptions options;
    options.certify = false;
    options.already_read = &today.files->sources();
    if (list_.timeout_seconds) {
      options.timeout_seconds = time_to_rederive(*list_.timeout_seconds);
    }
    today.obstacle = obstacle_to([&] { today.result = diff::diff(request, options); });
  }

  bool is_about(const diff::ParserDiff& parser, size_t problem) const {
    Encoder encoder(parser.task->terms);
    encoder.add_problem(parser.certified.at(problem));
    return parts_that_differ(certificate_, encoder.certificate()).empty();
  }

  // Under a name that diff gives, it must be what diff gives that name. Else it may be any.
  void match(const diff::DiffResult& result) {
    struct Candidate {
      size_t parser;
      std::optional<size_t> rest;  // not set for a change
    };
    std::vector<Candidate> all;
    std::vector<Candidate> named;
    for (size_t which = 0; which < result.parsers.size(); ++which) {
      const diff::ParserDiff& parser = result.parsers[which];
      all.push_back({which, std::nullopt});
      for (size_t index = 0; index < parser.changes.size(); ++index) {
        if (name_ == diff_certificate_name(result, which, "change", index)) {
          named.push_back(all.back());
        }
      }
      for (size_t index = 0; index < parser.rest.size(); ++index) {
        all.push_back({which, index});
        if (name_ == diff_certificate_name(result, which, "rest", index)) {
          named.push_back(all.back());
        }
      }
    }
    for (const auto& [which, rest] : named.empty() ? all : named) {
      if (rest.has_value() == is_proof_ && is_about(result.parsers[which], rest ? *rest + 1 : 0)) {
        audit_.parser = result.parsers.size() > 1 ? result.parsers[which].name : "";
        confirm(result.parsers[which], rest);
        return;
      }
    }
    audit_.find(Standing::mismatch,
                named.empty() ? "today's files give no certificate with its automata and claim"
                              : "today's files give another certificate under this name");
    if (result.verdict() == Verdict::unknown) {
      audit_.find(Standing::mismatch, "the comparison is undecided today");
    }
    if (!is_of_this_version()) {
      audit_.find(Standing::mismatch,
                  fmt::format("it was made by {}, which may state the changes differently from {}",
                              certificate_.provenance().prover(), version_text()));
    }
  }

  void confirm(const diff::ParserDiff& parser, std::optional<size_t> rest) {
    audit_.statement = rest ? fmt::format("proof {} of {} that nothing else changed: {}", *rest + 1,
                                          parser.rest.size(), parser.rest[*rest].statement)
                            : "the two versions differ on its packet";
    AuditedDiff& summary = audit_.diff.emplace(AuditedDiff{parser.assumptions, {}});
    for (size_t index = 0; rest && index < parser.changes.size(); ++index) {
      summary.changes.push_back(parser.changes[index].where + ": " + parser.changes[index].what);
    }
    // Another version may word them differently. What follows them is only for certchecker's
    // reader.
    const auto& recorded = certificate_.provenance().assumptions();
    if (is_of_this_version() &&
        std::ranges::mismatch(parser.assumptions, recorded).in1 != parser.assumptions.end()) {
      audit_.find(Standing::mismatch, "it lists other assumptions than today's files give");
    }
  }

  // "Nothing else changed" takes all of its certificates.
  void compare_with_list() {
    const auto own = list_.hashes.find(name_);
    if (own == list_.hashes.end()) {
      return;
    }
    if (own->second != sha256_hex(read_file(audit_.path))) {
      audit_.find(Standing::mismatch,
                  fmt::format("it is not the file that {} lists under this name", kDiffListName));
    }
    for (const auto& [name, hash] : list_.hashes) {
      if (name.ends_with(".cert") && !is_plain_file(fs::path(folder_) / name)) {
        audit_.find(Standing::missing, name + ", which was written with it, is missing");
      }
    }
  }

  bool is_of_this_version() const { return certificate_.provenance().prover() == version_text(); }

  Audit& audit_;
  const format::Certificate& certificate_;
  const bool is_proof_;
  const std::string folder_;
  const std::string name_;
  const FolderList list_;
};

}  // namespace

bool is_of_a_diff(const certchecker::Certificate& certificate) {
  const auto& arguments = certificate.provenance().arguments();
  return !arguments.empty() && arguments[0] == "diff";
}

void audit_in_diff(Audit& audit, const certchecker::Valid& valid, const AuditOptions& options,
                   SharedWork& shared) {
  DiffAuditor(audit, valid).run(options, shared.last_diff);
}

}  // namespace leapcert
