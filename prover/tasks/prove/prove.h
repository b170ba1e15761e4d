// The whole of `prove`, from a request to checked certificates, with nothing printed or written.
#pragma once

#include "prover/tasks/claim/file_pair.h"
#include "prover/tasks/prove/answer.h"

namespace leapcert {

struct ProveResult {
  std::vector<ParserResult> parsers;
  std::vector<std::string> files_read;
  ProofSize proof_size;  // over all parsers
  std::array<double, kStageNames.size()> seconds{};

  Verdict verdict() const;  // the highest
};

// Throws `InputError`.
ProveResult prove(const Request& request, const ProveOptions& options = {});

struct FilesRead {
  std::vector<std::string> names;
  std::vector<Provenance::Source> hashed;  // with paths from the certificate's folder
};
FilesRead files_read_by(const Sources& sources, const std::string& certificate_folder);

// The same as `prove`, where the request's files are open already.
ProveResult prove_opened(const Request& request, const ProveOptions& options,
                         Sided<OpenedFile> files, const FilesRead& files_read);

// "leapcert 1.2.3"
std::string version_text();

// The counts that --stats prints, over all parsers.
std::vector<std::pair<const char*, size_t>> work_counts(const ProveResult& result);

}  // namespace leapcert
