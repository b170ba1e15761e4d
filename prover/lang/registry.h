// The table of input languages, and opening a file in the right one.
#pragma once

#include <span>

#include "prover/lang/api/language.h"

namespace leapcert {

std::span<const Language* const> all_languages();

// A grammar has more parsers than a message should name.
inline constexpr size_t kMostNamesListed = 8;

struct OpenedFile {
  std::string argument;  // FILE or FILE#name, as given
  const Language* language = nullptr;
  std::unique_ptr<Program> program;
};

// The language is `language_name` if that is not empty, or else is told by the file's ending, or
// else by its content. Throws `InputError`.
const Language& language_of(const SourceFile& file, const std::string& language_name);

// Reads the file in that language. Throws `InputError`.
OpenedFile open_file(Sources& sources, const std::string& argument,
                     const std::string& language_name, const ReadOptions& options);

// As `LoweredParser::condition`, and in the notation of `.p4a` where that gives nothing.
Term condition_on(Terms& terms, const SourceFile& text, const LoweredParser& parser,
                  const LoweredParser* right = nullptr);

// Throws `InputError` if an option is for neither of these languages.
void refuse_foreign_options(const LanguageOptions& given, const Language& left,
                            const Language* right);

// The two parts of an argument `FILE` or `FILE#name`. They throw `InputError` if it could be
// either.
std::string path_of(const std::string& argument);
std::string selector_of(const std::string& argument);

}  // namespace leapcert
