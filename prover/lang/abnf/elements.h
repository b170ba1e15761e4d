// Makes the elements of a grammar from its tokens.
#pragma once

#include "prover/lang/abnf/grammar.h"
#include "prover/lang/abnf/lexer.h"

namespace leapcert::abnf {

// Its methods throw `InputError` on a malformed token.
class ElementBuilder {
 public:
  explicit ElementBuilder(Grammar& grammar);

  ElementIndex add(Element element);
  // A sequence or choice, or its part if it has only one.
  ElementIndex group(Element::Kind kind, Position position, std::vector<ElementIndex> parts);
  ElementIndex repeat(Position position, uint32_t least, uint32_t most, ElementIndex part);

  ElementIndex string(const Token& token);
  ElementIndex number(const Token& token);
  // `part` after a count such as 3, 1*4 or 1#.
  ElementIndex counted(const Token& count, ElementIndex part);

  // The white space around the commas of every list: spaces and tabs, unless it is replaced.
  ElementIndex list_space() const { return space_; }

 private:
  ElementIndex value(Position position, Ranges values, bool is_quoted = false);
  // From the digits of its first and last symbol.
  ElementIndex range(const Token& token, std::string_view first, std::string_view last);
  ElementIndex sequence(Position position, std::vector<ElementIndex> parts);
  ElementIndex list(Position position, uint32_t least, uint32_t most, ElementIndex item);

  Grammar& grammar_;
  ElementIndex space_ = 0;
  ElementIndex comma_ = 0;
  ElementIndex leading_commas_ = 0;
  ElementIndex separator_ = 0;
  ElementIndex trailing_commas_ = 0;
};

}  // namespace leapcert::abnf
