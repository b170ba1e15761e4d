// Cuts a text into the tokens of the C preprocessor, as cpp does for assembly code.
#pragma once

#include <deque>
#include <string>

#include "prover/lang/p4/syntax/cpp_token.h"

namespace leapcert::p4 {

// Keeps texts that tokens point into.
using Spellings = std::deque<std::string>;

// The first token of `text`, which does not start with a blank. It has no position. A comment that
// never ends gives the end.
CppToken first_cpp_token(std::string_view text);

// `text` as it is written between quotes.
std::string escaped_for_c(std::string_view text);

// Its methods throw `InputError` at a comment that never ends.
class CppLexer {
 public:
  // A backslash at the end of a line joins the next to it, before anything else is looked at.
  CppLexer(const SourceFile& file, Spellings& spellings);

  CppToken next();

  // The next token of a directive, in which a comment is a blank. The end of the line is the end.
  CppToken next_in_line();
  // Adds all the others to those that `line` has.
  void finish_line(CppTokens& line);

  // Whether the text ends, or the next token starts a line and a directive.
  bool at_end_or_directive();

  Position position() const;
  const SourceFile& file() const { return *file_; }

 private:
  struct Splice {
    uint32_t offset;   // in `text_`
    uint32_t removed;  // bytes, up to and with this one
  };

  void skip_blanks(bool cross_lines);
  CppToken take(CppToken token);

  const SourceFile* file_;
  std::string_view text_;
  std::vector<Splice> splices_;
  size_t offset_ = 0;
  bool at_line_start_ = true;
  bool after_space_ = false;
};

}  // namespace leapcert::p4
