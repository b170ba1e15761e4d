// The folder that `diff -o` writes: the names in it, and the list of their hashes.
#pragma once

#include "prover/tasks/diff/diff.h"

namespace leapcert {

inline constexpr const char* kDiffPageName = "index.html";
inline constexpr const char* kDiffListName = "diff.sha256";

// `kind` is "rest" or "change", and `index` counts from 0.
std::string diff_certificate_name(const diff::DiffResult& result, size_t parser,
                                  std::string_view kind, size_t index);

// In the form that sha256sum checks.
struct FolderList {
  std::map<std::string, std::string> hashes;  // by path within the folder
  std::optional<double> timeout_seconds;      // if the run was undecided
};

// Empty if the folder has none. Paths that lead out of it are left out. Throws `InputError`.
FolderList read_folder_list(const std::string& folder);

// Writes all of `files` and their list, or nothing. An earlier result makes way, but no file that
// has been changed or added since, and none of `inputs`. Throws `InputError`.
void write_result_folder(const std::string& folder, std::map<std::string, std::string> files,
                         std::optional<double> timeout_seconds,
                         const std::vector<std::string>& inputs);

}  // namespace leapcert
