// Lists of pairs to compare, with the verdicts expected of them. docs/batch.md has the format.
#pragma once

#include "prover/tasks/prove/command.h"

namespace leapcert {

struct ManifestRow {
  std::string name;
  std::optional<Verdict> expected;  // none if either verdict will do
  std::string folder;               // of the manifest, which the paths are relative to
  Sided<std::string> files;
  std::string flags;
  Position flags_position;
};

// As a manifest spells it.
const char* expectation_word(std::optional<Verdict> expected);

// Throws `InputError` if the table itself is bad. A row's files and flags are not looked at yet.
std::vector<ManifestRow> read_manifest(Sources& sources, const std::string& path);

// The row as a `prove` command, with paths that hold from the working folder. Throws `InputError`.
ProveCommand command_of(const ManifestRow& row);

}  // namespace leapcert
