// Cuts a text into the tokens of P4, as p4c does with what its preprocessor prints.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "prover/base/text.h"
#include "prover/lang/p4/syntax/token.h"

namespace leapcert::p4 {

// Of a whole program, with those that its macros make.
inline constexpr size_t kMaxTokens = size_t{1} << 21U;

// Throws `InputError` if `count` is too many.
void limit_tokens(size_t count, Position position);

inline bool is_word_part(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || is_digit(c);
}
inline bool is_line_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

// Each measures what `text` starts with.
size_t word_length(std::string_view text);
size_t character_length(std::string_view text);
size_t comment_length(std::string_view text);  // 0 if it never ends
size_t splice_length(std::string_view text);   // of a backslash and the line end after it, or 0

// Where a byte of a text comes from. It is asked about ever later bytes.
using PlaceOfOffset = std::function<Position(size_t)>;

// The tokens of the preprocessor's output, without one for the end. A line that starts with `#` is
// passed over, and a string may span lines. Throws `InputError`.
std::vector<Token> tokenize_printed(std::string_view text, const PlaceOfOffset& place_of,
                                    size_t expected_count);

// All the tokens of a text that has no directives, such as the value of an option. The last is the
// end. Throws `InputError`.
std::vector<Token> tokenize(const SourceFile& file);

}  // namespace leapcert::p4
