#include "prover/tasks/audit/audit.h"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/tasks/audit/diff_audit.h"
#include "prover/tasks/audit/dossier_audit.h"
#include "prover/tasks/audit/judging.h"
#include "prover/tasks/prove/command.h"
#include "prover/tasks/request/request.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

class Auditor {
 public:
  Auditor(Audit& audit, const format::Certificate& certificate)
      : audit_(audit), certificate_(certificate), folder_(folder_of_file(audit.path)) {}

  void run(const AuditOptions& options) {
    audit_.standing = Standing::current;
    for (const format::Source& recorded : certificate_.provenance().sources()) {
      add_source(audit_, folder_, {recorded.path(), recorded.sha256()});
    }
    const std::string obstacle = obstacle_to([&] { lower_again(options); });
    if (audit_.files) {
      match_files_read(audit_, files_read_by(audit_.files->sources(), folder_), "certificate");
    }
    judge_sources(audit_, "certificate");
    judge_lowering(obstacle);
  }

 private:
  Request recorded_request() const {
    const auto& arguments = certificate_.provenance().arguments();
    if (const auto command = parse_prove_command({arguments.begin(), arguments.end()})) {
      return request_under(folder_, command->request);
    }
    throw InputError({}, "it does not say from which files it was made");
  }

  void lower_again(const AuditOptions& options) {
    Request request = audit_.request.emplace(recorded_request());
    std::ranges::copy(options.include_dirs, std::back_inserter(request.source.read.include_dirs));
    require_plain_files(request);
    audit_.files = std::make_unique<FilePair>(request);
    const size_t count = audit_.files->parser_count();
    for (size_t index = 0; index < count; ++index) {
      std::unique_ptr<Task> task = audit_.files->make_task(index, request);
      Encoder encoder(task->terms);
      encoder.add_problem(task->problem);
      std::vector<std::string> parts = parts_that_differ(certificate_, encoder.certificate());
      if (parts.empty()) {
        audit_.task = std::move(task);
        audit_.parser = count > 1 ? audit_.files->parser_name(index) : "";
        return;
      }
      if (index == 0 || parts.size() < differing_.size()) {
        differing_ = std::move(parts);
      }
    }
  }

  void judge_lowering(const std::string& obstacle) {
    const bool sources_hold = audit_.standing == Standing::current;
    const Standing standing = sources_hold ? Standing::mismatch : audit_.standing;
    if (audit_.task) {
      if (!sources_hold) {
        audit_.find(standing, "today's files still give the same automata and claim");
      }
      // Another version may word them differently.
      if (certificate_.provenance().prover() == version_text() &&
          !std::ranges::equal(certificate_.provenance().assumptions(),
                              assumptions_of(*audit_.task))) {
        audit_.find(standing, "it lists other assumptions than today's files give");
      }
    } else if (obstacle.empty()) {
      audit_.find(standing, fmt::format("today's files give another {}",
                                        fmt::join(differing_, " and another ")));
      if (sources_hold && certificate_.provenance().prover() != version_text()) {
        audit_.find(standing,
                    fmt::format("it was made by {}, which may lower them differently from {}",
                                certificate_.provenance().prover(), version_text()));
      }
    } else if (standing != Standing::missing) {
      audit_.find(standing, "its sources cannot be lowered: " + obstacle);
    }
  }

  Audit& audit_;
  const format::Certificate& certificate_;
  const std::string folder_;
  std::vector<std::string> differing_;
};

}  // namespace

const char* name_of(Standing standing) {
  constexpr std::array kNames = {"current", "stale", "missing", "mismatch", "invalid"};
  return kNames.at(static_cast<size_t>(standing));
}

const char* name_of(AuditedSource::State state) {
  constexpr std::array kNames = {"unchanged", "changed", "missing"};
  return kNames.at(static_cast<size_t>(state));
}

Audit audit_certificate(const std::string& path, const AuditOptions& options, SharedWork& shared) {
  Audit audit;
  audit.path = path;
  try {
    const certchecker::Valid& valid =
        audit.valid.emplace(certchecker::check_certificate(read_file(path)));
    if (conform::is_of_a_dossier(valid.certificate)) {
      audit_in_dossier(audit, options, shared);
    } else if (is_of_a_diff(valid.certificate)) {
      audit_in_diff(audit, valid, options, shared);
    } else {
      Auditor(audit, valid.certificate).run(options);
    }
  } catch (const InputError& unreadable) {
    audit.findings.push_back(unreadable.message);
  } catch (const certchecker::Rejected& rejected) {
    audit.findings.emplace_back(rejected.what());
  }
  return audit;
}

std::vector<std::string> find_below(const std::string& path, bool stops_at_dossiers) {
  std::error_code missing;
  std::vector<std::string> paths;
  try {
    std::set<fs::path> folders = {fs::canonical(path)};
    for (fs::recursive_directory_iterator next(path,
                                               fs::directory_options::follow_directory_symlink);
         next != end(next); ++next) {
      const fs::directory_entry& entry = *next;
      if (entry.is_directory(missing) && !folders.insert(fs::canonical(entry)).second) {
        next.disable_recursion_pending();
      } else if (stops_at_dossiers && conform::is_dossier(entry.path())) {
        next.disable_recursion_pending();
        paths.push_back(entry.path());
      }
      // A link to nothing is listed, so that it is reported.
      if (entry.path().extension() == ".cert" && (entry.is_regular_file() || !entry.exists())) {
        paths.push_back(entry.path());
      }
    }
  } catch (const fs::filesystem_error& failure) {
    throw InputError({}, "cannot read the folder '{}': {}", path, failure.code().message());
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<std::string> find_certificates(const std::string& path, bool stops_at_dossiers) {
  std::error_code missing;
  if (!fs::is_directory(path, missing) || (stops_at_dossiers && conform::is_dossier(path))) {
    return {path};
  }
  std::vector<std::string> paths = find_below(path, stops_at_dossiers);
  if (paths.empty()) {
    throw InputError({}, "there is no .cert file in '{}'", path);
  }
  return paths;
}

AuditTally audit_all(const std::vector<std::string>& paths, const AuditOptions& options,
                     const std::function<void(const Audit&)>& on_audit) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::ranges::copy(find_certificates(path, true), std::back_inserter(files));
  }
  AuditTally tally;
  SharedWork shared;
  for (const std::string& file : files) {
    const Audit audit = conform::is_dossier(file) ? audit_dossier(file, options)
                                                  : audit_certificate(file, options, shared);
    ++tally.counts[audit.standing];
    tally.dossiers += audit.dossier ? 1 : 0;
    if (audit.standing == Standing::current && audit.valid) {
      ++(audit.valid->refuted_at ? tally.current_refutations : tally.current_proofs);
    }
    on_audit(audit);
  }
  return tally;
}

}  // namespace leapcert
