#include "prover/tasks/audit/audit.h"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "certchecker/core_text.h"
#include "certchecker/summary.h"
#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/tasks/prove/command.h"
#include "prover/tasks/request/request.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;
using SourceState = AuditedSource::State;

// A certificate may name a device or a pipe, whose reading would never end.
bool is_plain_file(const std::string& path) {
  std::error_code missing;
  return fs::is_regular_file(path, missing);
}

SourceState state_of(const AuditedSource& source) {
  try {
    if (is_plain_file(source.path)) {
      const bool same = sha256_hex(read_file(source.path)) == source.sha256;
      return same ? SourceState::unchanged : SourceState::changed;
    }
  } catch (const InputError&) {
    return SourceState::missing;
  }
  return SourceState::missing;
}

// The parts of the theorem that are not the task's.
std::vector<std::string> parts_that_differ(const format::Certificate& certificate,
                                           const Task& task) {
  Encoder encoder(task.terms);
  encoder.add_problem(task.problem);
  const format::Certificate& fresh = encoder.certificate();
  std::vector<std::string> parts;
  for (const certchecker::Side side : certchecker::kSides) {
    if (automaton_text(certificate, side) != automaton_text(fresh, side)) {
      parts.push_back(fmt::format("{} automaton", certchecker::kSideNames[side]));
    }
  }
  if (certchecker::claim_text(certificate, true) != certchecker::claim_text(fresh, true)) {
    parts.emplace_back("claim");
  }
  return parts;
}

class Auditor {
 public:
  Auditor(Audit& audit, const format::Certificate& certificate)
      : audit_(audit), certificate_(certificate), folder_(folder_of_file(audit.path)) {}

  void run(const AuditOptions& options) {
    audit_.standing = Standing::current;
    for (const format::Source& recorded : certificate_.provenance().sources()) {
      AuditedSource source{recorded.path(), recorded.sha256(),
                           path_under(folder_, recorded.path())};
      source.state = state_of(source);
      audit_.sources.push_back(std::move(source));
    }
    std::string obstacle;
    try {
      lower_again(options);
    } catch (const InputError& error) {
      obstacle = in_one_line(error);
    } catch (const certchecker::Rejected& too_large) {
      obstacle = too_large.what();
    } catch (const Undecided& too_large) {
      obstacle = too_large.what();
    }
    judge_sources();
    judge_lowering(obstacle);
  }

 private:
  void find(Standing standing, std::string sentence) {
    audit_.standing = std::max(audit_.standing, standing);
    audit_.findings.push_back(std::move(sentence));
  }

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
    for (const Side side : kSides) {
      if (const std::string path = path_of(request.files[side]); !is_plain_file(path)) {
        throw InputError({}, "there is no file '{}'", path);
      }
    }
    audit_.files = std::make_unique<FilePair>(request);
    const size_t count = audit_.files->parser_count();
    for (size_t index = 0; index < count; ++index) {
      std::unique_ptr<Task> task = audit_.files->make_task(index, request);
      std::vector<std::string> parts = parts_that_differ(certificate_, *task);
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

  // What counts is what is read today: an include may now be found in another folder.
  void match_files_read() {
    std::vector<bool> is_read(audit_.sources.size());
    for (const SourceFile& file : audit_.files->sources().files()) {
      const std::string sha256 = file.on_disk ? sha256_hex(file.bytes) : "";
      bool is_recorded = !file.on_disk;
      for (size_t index = 0; index < is_read.size() && file.on_disk; ++index) {
        AuditedSource& source = audit_.sources[index];
        std::error_code missing;
        if (source.state == SourceState::missing && source.sha256 == sha256) {
          source.path = file.name;
          source.state = SourceState::unchanged;
        }
        if (fs::equivalent(source.path, file.name, missing)) {
          is_read[index] = is_recorded = true;
        }
      }
      if (!is_recorded) {
        find(Standing::stale, file.name + " is read now, and the certificate does not list it");
      }
    }
    for (size_t index = 0; index < is_read.size(); ++index) {
      if (!is_read[index] && audit_.sources[index].state == SourceState::unchanged) {
        find(Standing::stale, audit_.sources[index].path + " is listed, and is not read now");
      }
    }
  }

  void judge_sources() {
    if (audit_.files) {
      match_files_read();
    }
    for (const AuditedSource& source : audit_.sources) {
      if (source.state == SourceState::changed) {
        find(Standing::stale, source.path + " has changed since the certificate was made");
      } else if (source.state == SourceState::missing) {
        find(Standing::missing, source.path + " is missing, or cannot be read");
      }
    }
  }

  void judge_lowering(const std::string& obstacle) {
    const bool sources_hold = audit_.standing == Standing::current;
    const Standing standing = sources_hold ? Standing::mismatch : audit_.standing;
    if (audit_.task) {
      if (!sources_hold) {
        find(standing, "today's files still give the same automata and claim");
      }
      // Another version may word them differently.
      if (certificate_.provenance().prover() == version_text() &&
          !std::ranges::equal(certificate_.provenance().assumptions(),
                              assumptions_of(*audit_.task))) {
        find(standing, "it lists other assumptions than today's files give");
      }
    } else if (obstacle.empty()) {
      find(standing,
           fmt::format("today's files give another {}", fmt::join(differing_, " and another ")));
      if (sources_hold && certificate_.provenance().prover() != version_text()) {
        find(standing, fmt::format("it was made by {}, which may lower them differently from {}",
                                   certificate_.provenance().prover(), version_text()));
      }
    } else if (standing != Standing::missing) {
      find(standing, "its sources cannot be lowered: " + obstacle);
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

Audit audit_certificate(const std::string& path, const AuditOptions& options) {
  Audit audit;
  audit.path = path;
  try {
    const certchecker::Valid& valid =
        audit.valid.emplace(certchecker::check_certificate(read_file(path)));
    Auditor(audit, valid.certificate).run(options);
  } catch (const InputError& unreadable) {
    audit.findings.push_back(unreadable.message);
  } catch (const certchecker::Rejected& rejected) {
    audit.findings.emplace_back(rejected.what());
  }
  return audit;
}

std::vector<std::string> find_certificates(const std::string& path) {
  std::error_code missing;
  if (!fs::is_directory(path, missing)) {
    return {path};
  }
  std::vector<std::string> paths;
  try {
    std::set<fs::path> folders = {fs::canonical(path)};
    for (fs::recursive_directory_iterator next(path,
                                               fs::directory_options::follow_directory_symlink);
         next != end(next); ++next) {
      const fs::directory_entry& entry = *next;
      if (entry.is_directory(missing) && !folders.insert(fs::canonical(entry)).second) {
        next.disable_recursion_pending();
      }
      // A link to nothing is listed, so that it is reported.
      if (entry.path().extension() == ".cert" && (entry.is_regular_file() || !entry.exists())) {
        paths.push_back(entry.path());
      }
    }
  } catch (const fs::filesystem_error& failure) {
    throw InputError({}, "cannot read the folder '{}': {}", path, failure.code().message());
  }
  if (paths.empty()) {
    throw InputError({}, "there is no .cert file in '{}'", path);
  }
  std::ranges::sort(paths);
  return paths;
}

AuditTally audit_all(const std::vector<std::string>& paths, const AuditOptions& options,
                     const std::function<void(const Audit&)>& on_audit) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::ranges::copy(find_certificates(path), std::back_inserter(files));
  }
  AuditTally tally;
  for (const std::string& file : files) {
    const Audit audit = audit_certificate(file, options);
    ++tally.counts[audit.standing];
    tally.current_proofs +=
        audit.standing == Standing::current && audit.valid && !audit.valid->refuted_at ? 1 : 0;
    on_audit(audit);
  }
  return tally;
}

}  // namespace leapcert
