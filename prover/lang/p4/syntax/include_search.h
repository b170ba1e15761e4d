// Finds the file that an `#include` names.
#pragma once

#include <optional>
#include <span>

#include "prover/lang/api/language.h"
#include "prover/lang/p4/syntax/cpp_token.h"

namespace leapcert::p4 {

struct IncludeName {
  // From the expanded operand of a directive. Throws `InputError` at `directive`.
  static IncludeName read(std::span<const CppToken> operand, Position directive);

  std::string text;
  bool is_quoted = false;
  Position position;
};

struct IncludedFile {
  const SourceFile* file = nullptr;
  // The folder at which an `#include_next` in it starts. Without one, that is a plain `#include`.
  std::optional<size_t> next_folder;
};

// A name in quotes is sought beside its includer. Any is then sought in the folders of `options`,
// in those of an installed p4c, and last among the built-in declarations. If the main file is not
// on the disk, only the texts added to `sources` come before those.
class IncludeSearch {
 public:
  IncludeSearch(Sources& sources, const SourceFile& main, const ReadOptions& options);

  // Throws `InputError` if the file is there, and cannot be read.
  std::optional<IncludedFile> find(const IncludeName& name, const IncludedFile& includer,
                                   bool is_next);

 private:
  const SourceFile* read_from(std::string_view folder, const IncludeName& name);

  Sources& sources_;
  bool is_on_disk_;
  std::vector<std::string> folders_;
};

// As for `#pragma once`: cpp takes a copy with the same time for the file itself.
bool is_same_include(const SourceFile& a, const SourceFile& b);

// What to tell the user about a file that was not found.
std::string missing_include_message(std::string_view name);

}  // namespace leapcert::p4
