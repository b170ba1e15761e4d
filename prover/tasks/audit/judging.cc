#include "prover/tasks/audit/judging.h"

#include "certchecker/core_text.h"
#include "certchecker/summary.h"
#include "prover/base/error.h"
#include "prover/base/files.h"

namespace leapcert {
namespace {

using SourceState = AuditedSource::State;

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

}  // namespace

void add_source(Audit& audit, const std::string& folder, const Provenance::Source& recorded) {
  AuditedSource source{recorded.path, recorded.sha256, path_under(folder, recorded.path)};
  source.state = state_of(source);
  audit.sources.push_back(std::move(source));
}

void match_files_read(Audit& audit, const FilesRead& read, const char* noun) {
  std::vector<bool> is_read(audit.sources.size());
  for (size_t file = 0; file < read.names.size(); ++file) {
    const std::string& name = read.names[file];
    bool is_recorded = false;
    for (size_t index = 0; index < is_read.size(); ++index) {
      AuditedSource& source = audit.sources[index];
      std::error_code missing;
      if (source.state == SourceState::missing && source.sha256 == read.hashed[file].sha256) {
        source.path = name;
        source.state = SourceState::unchanged;
      }
      if (std::filesystem::equivalent(source.path, name, missing)) {
        is_read[index] = is_recorded = true;
      }
    }
    if (!is_recorded) {
      audit.find(Standing::stale,
                 fmt::format("{} is read now, and the {} does not list it", name, noun));
    }
  }
  for (size_t index = 0; index < is_read.size(); ++index) {
    if (!is_read[index] && audit.sources[index].state == SourceState::unchanged) {
      audit.find(Standing::stale, audit.sources[index].path + " is listed, and is not read now");
    }
  }
}

void judge_sources(Audit& audit, const char* noun) {
  for (const AuditedSource& source : audit.sources) {
    if (source.state == SourceState::changed) {
      audit.find(Standing::stale,
                 fmt::format("{} has changed since the {} was made", source.path, noun));
    } else if (source.state == SourceState::missing) {
      audit.find(Standing::missing, source.path + " is missing, or cannot be read");
    }
  }
}

void require_plain_files(const Request& request) {
  for (const Side side : kSides) {
    if (const std::string path = path_of(request.files[side]); !is_plain_file(path)) {
      throw InputError({}, "there is no file '{}'", path);
    }
  }
}

std::string obstacle_to(const std::function<void()>& lower) {
  try {
    lower();
  } catch (const InputError& error) {
    return in_one_line(error);
  } catch (const certchecker::Rejected& too_large) {
    return too_large.what();
  } catch (const Undecided& too_large) {
    return too_large.what();
  }
  return "";
}

std::vector<std::string> parts_that_differ(const certchecker::Certificate& certificate,
                                           const certchecker::Certificate& fresh) {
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

}  // namespace leapcert
