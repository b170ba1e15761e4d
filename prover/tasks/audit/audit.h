// Whether a certificate is valid, and whether it is still about the files that it names.
#pragma once

#include "certchecker/check.h"
#include "prover/tasks/claim/file_pair.h"

namespace leapcert {

// From best to worst.
enum class Standing {
  current,   // valid, and its sources are unchanged and lower to its automata and claim
  stale,     // a source has changed
  missing,   // a source cannot be read
  mismatch,  // the sources are unchanged, but do not lower to its automata and claim
  invalid,   // the checker refuses it
};
const char* name_of(Standing standing);

struct AuditedSource {
  enum class State { unchanged, changed, missing };

  std::string recorded_path;  // relative to the certificate
  std::string sha256;         // as recorded
  std::string path;           // from the working folder
  State state = State::missing;
};
const char* name_of(AuditedSource::State state);

struct Audit {
  std::string path;
  Standing standing = Standing::invalid;
  std::vector<std::string> findings;        // sentences; none if it is current
  std::optional<certchecker::Valid> valid;  // unless it is invalid
  std::vector<AuditedSource> sources;

  // What the certificate says was asked, with paths from the working folder. It is confirmed only
  // if `task` is set.
  std::optional<Request> request;

  // Set if today's sources lower to the certificate's automata and claim, which a stale source may
  // still do. The task points into `files`.
  std::unique_ptr<FilePair> files;
  std::unique_ptr<Task> task;
  std::string parser;  // its name, if the files hold several
};

struct AuditOptions {
  std::vector<std::string> include_dirs;  // tried after those that the certificate names
};

// Whatever is wrong with the certificate or its sources is in the result, and is not thrown.
Audit audit_certificate(const std::string& path, const AuditOptions& options = {});

// `path` itself, or if it is a folder every `.cert` below it, sorted. Throws `InputError` if the
// folder has none or cannot be read.
std::vector<std::string> find_certificates(const std::string& path);

struct AuditTally {
  std::map<Standing, size_t> counts;
  size_t current_proofs = 0;
};

// Audits the certificates at or below `paths`. Throws as `find_certificates` does.
AuditTally audit_all(const std::vector<std::string>& paths, const AuditOptions& options,
                     const std::function<void(const Audit&)>& on_audit);

}  // namespace leapcert
