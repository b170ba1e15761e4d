// What became of one row of a manifest.
#pragma once

#include "prover/batch/manifest.h"

namespace leapcert {

// In rising order of their exit codes.
enum class RowStatus {
  passed,
  failed,     // the verdict is not the expected one
  error,      // bad input, or a certificate that cannot be written
  undecided,  // a limit was reached, or there was an internal fault
};
const char* name_of(RowStatus status);

struct UnsavedFile {
  std::string path;
  std::string content;
};

struct RowOutcome {
  RowStatus status = RowStatus::undecided;
  std::string message;  // one line, not yet made printable
  std::string details;  // printable lines, for a row that did not pass
  std::string json;     // as `prove --json` prints it
  std::vector<UnsavedFile> certificates;
  double seconds = 0;
};

// Proves a row on one thread. `common` fills in what its flags leave open. With a
// `certificate_folder`, the certificates come back with paths directly inside it, which no other
// row's name gives. Throws only `std::bad_alloc`.
RowOutcome prove_row(const ManifestRow& row, const SourceOptions& common,
                     const std::string& certificate_folder);

RowOutcome error_outcome(const InputError& error);
RowOutcome undecided_outcome(const std::string& reason);

// The form in which an outcome passes between processes, without its time.
std::vector<std::string> packed(RowOutcome outcome);
RowOutcome unpacked(std::vector<std::string> parts);

}  // namespace leapcert
