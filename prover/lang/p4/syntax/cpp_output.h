// The text that cpp prints, which p4c reads afresh: tokens join or split there, and lines that
// start with `#` vanish. It is printed here too, with a note of where each token came from.
#pragma once

#include <deque>
#include <string>

#include "prover/lang/p4/syntax/cpp_lexer.h"
#include "prover/lang/p4/syntax/token.h"

namespace leapcert::p4 {

class CppOutput {
 public:
  // The text goes to the end of `spellings`.
  explicit CppOutput(Spellings& spellings) : text_(spellings.emplace_back()) {}

  // Starts a line, for a token of a file that is the first of its own.
  void start_line(Position position);
  // For a directive that leaves a line in the output.
  void end_line();
  void print(const CppToken& token);

  std::string_view text() const { return text_; }

  // The tokens of P4 in the text, without one for the end. Throws `InputError`.
  std::vector<Token> read() const;

 private:
  struct Origin {
    size_t offset;  // in `text_`
    Position position;
  };

  std::string& text_;
  std::deque<Origin> origins_;
  uint32_t line_ = 0;  // of the source, that the last line of `text_` stands for
  CppToken last_;      // in this line
  bool at_seam_ = false;
  Spacing spacing_ = Spacing::open;
};

}  // namespace leapcert::p4
