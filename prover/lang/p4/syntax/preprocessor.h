// The C preprocessor as p4c runs it, `cpp -C -undef -nostdinc -x assembler-with-cpp`, and then
// p4c's reading of what that prints. docs/preprocessor.md says why it is not a library.
#pragma once

#include "prover/lang/api/language.h"
#include "prover/lang/p4/syntax/macros.h"

namespace leapcert::p4 {

// A whole program. It points into the `Sources` and into `macros`.
struct Preprocessed {
  std::vector<Token> tokens;                                    // the last is of the kind `end`
  std::unique_ptr<Macros> macros = std::make_unique<Macros>();  // as they stand at the end
  std::vector<std::string> warnings;
  std::string_view text;  // what cpp prints, but for its line markers and `#pragma` lines
};

// `IncludeSearch` says where included files are sought. Throws `InputError`, also for P4-14.
Preprocessed preprocess(Sources& sources, const SourceFile& file, const ReadOptions& options);

}  // namespace leapcert::p4
