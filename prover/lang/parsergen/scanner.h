// Reads words and numbers from a stretch of a file, for both of parser-gen's formats.
#pragma once

#include <string_view>

#include "prover/base/error.h"

namespace leapcert::parsergen {

// Throws `InputError` if a graph or table is longer than any that could be unrolled.
void limit_length(const SourceFile& file);

// Throws `InputError` if `name` is too long to be a part of many other names.
void limit_name(std::string_view name, Position position);

// White space and `#` comments are passed over. Every failure is an `InputError` at its place.
class Scanner {
 public:
  // `what_ends` names the stretch in messages: "the file", "the row".
  Scanner(const SourceFile& file, size_t begin, size_t end, const char* what_ends)
      : file_(file), next_(begin), end_(end), what_ends_(what_ends) {}

  Position position();
  bool at_end() { return rest().empty(); }

  // A word has letters, digits, `_` and `-`. Empty if none comes next.
  std::string_view peek_word();

  // `text` is a word, or else is matched character by character.
  bool accept(std::string_view text);
  void expect(std::string_view text);

  // A word that starts with a letter.
  std::string_view name(std::string_view what);
  // Digits only, so that `5-1` is a number and the rest.
  uint32_t number(uint32_t largest, int base = 10);

  [[noreturn]] void fail(std::string_view expected);

 private:
  std::string_view rest();

  const SourceFile& file_;
  size_t next_;
  size_t end_;
  const char* what_ends_;
};

}  // namespace leapcert::parsergen
