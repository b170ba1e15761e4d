// Proves the rows of a manifest, each in a process of its own.
#pragma once

#include "prover/base/isolation.h"
#include "prover/tasks/batch/manifest.h"

namespace leapcert {

// Each is its own exit code.
enum class RowStatus {
  passed,
  failed,     // the verdict is not the expected one
  error,      // bad input, or a certificate that cannot be written
  undecided,  // a limit was reached, or there was an internal fault
};
const char* name_of(RowStatus status);

struct RowOutcome {
  RowStatus status = RowStatus::undecided;
  std::string message;  // one line, not yet made printable
  std::string details;  // printable lines, for a row that did not pass
  std::string json;     // as `prove --json` prints it
  double seconds = 0;
};

struct FinishedRow {
  ManifestRow row;
  RowOutcome outcome;
};

struct Shard {
  uint32_t number = 1;  // from 1 to `count`
  uint32_t count = 1;
};

struct BatchCommand {
  std::string manifest;
  SourceOptions source;  // for every row
  unsigned jobs = 0;     // 0 for one per core
  JobLimits limits;
  Shard shard;
  std::string certificate_folder;
  std::string junit_path;
  bool json = false;
};

// Only text passes from a row's process, so it is made there.
struct BatchListener {
  std::string (*text_of)(const ProveReport&);
  std::string (*json_of)(const ProveReport&);
  std::string (*json_of_error)(const InputError&);
  std::function<void(const FinishedRow&)> on_row;  // in order; its JSON is dropped afterwards
  std::function<void(size_t ended, size_t all)> on_wait;
};

// The rows point into `sources`. Throws `InputError` if the manifest or an output path is bad.
std::vector<FinishedRow> run_batch(const BatchCommand& command, Sources& sources,
                                   const BatchListener& listener);

size_t count_of(RowStatus status, const std::vector<FinishedRow>& rows);

}  // namespace leapcert
