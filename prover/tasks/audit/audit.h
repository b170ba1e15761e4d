// Whether a certificate is valid, and whether it or a dossier is still about the files that it
// names.
#pragma once

#include "certchecker/check.h"
#include "prover/tasks/claim/file_pair.h"
#include "prover/tasks/dossier/dossier.h"

namespace leapcert {

// From best to worst.
enum class Standing {
  current,   // valid, and its sources are unchanged and lower to its automata and claim
  stale,     // a source has changed
  missing,   // a source, or a file of a dossier, cannot be read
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

struct AuditedDossier {
  // These are set if the table could be derived again.
  std::optional<conform::Outcome> outcome;
  std::string counts;  // in words
  std::string parser;
  std::vector<std::string> arguments;  // with paths from the working folder
  std::vector<std::string> assumptions;

  size_t certificates = 0;
  std::vector<std::string> notes;  // on what was not compared
};

// What the sources give again of a certificate of `diff`.
struct AuditedDiff {
  std::vector<std::string> assumptions;
  std::vector<std::string> changes;  // in words, if it is a proof of the rest
};

struct Audit {
  void find(Standing found, std::string sentence) {
    standing = std::max(standing, found);
    findings.push_back(std::move(sentence));
  }

  std::string path;
  Standing standing = Standing::invalid;
  std::vector<std::string> findings;        // sentences; none if it is current
  std::optional<certchecker::Valid> valid;  // unless it is invalid
  std::vector<AuditedSource> sources;

  // What the certificate says was asked, with paths from the working folder. It is confirmed only
  // if `task` or `diff` is set.
  std::optional<Request> request;

  // Set if today's sources lower to the certificate's automata and claim, which a stale source may
  // still do. The task points into `files`.
  std::unique_ptr<FilePair> files;
  std::unique_ptr<Task> task;
  std::string parser;  // its name, if the files hold several

  std::optional<AuditedDossier> dossier;  // if `path` is the folder of one; `valid` is then unset
  std::optional<AuditedDiff> diff;
  std::string statement;  // of a certificate of a dossier or a diff, if its sources give it again
};

struct AuditOptions {
  std::vector<std::string> include_dirs;  // tried after those that the certificate names
  conform::Render render = nullptr;       // needed for a whole dossier
  std::function<void(size_t done, size_t all)> on_progress = {};  // of a dossier
};

// What has been derived again, so that the certificates of one dossier or diff share that work.
struct SharedWork {
  std::map<std::string, std::shared_ptr<const struct Rederived>> dossiers;  // by folder
  std::shared_ptr<struct RederivedDiff> last_diff;
};

// Whatever is wrong with the certificate or its sources is in the result, and is not thrown.
Audit audit_certificate(const std::string& path, const AuditOptions& options, SharedWork& shared);

// `path` itself, or if it is a folder every `.cert` below it, sorted. Throws `InputError` if the
// folder has none or cannot be read.
// With `stops_at_dossiers`, the folder of a dossier stands for all that is in it.
std::vector<std::string> find_certificates(const std::string& path, bool stops_at_dossiers = false);

// The same for what is below a folder, which may be nothing.
std::vector<std::string> find_below(const std::string& path, bool stops_at_dossiers);

struct AuditTally {
  std::map<Standing, size_t> counts;
  size_t current_proofs = 0;
  size_t current_refutations = 0;
  size_t dossiers = 0;
};

// Audits the certificates and dossiers at or below `paths`. Throws as `find_certificates` does.
AuditTally audit_all(const std::vector<std::string>& paths, const AuditOptions& options,
                     const std::function<void(const Audit&)>& on_audit);

}  // namespace leapcert
