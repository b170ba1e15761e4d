// The tokens of NKPL, in its Unicode and ASCII spellings alike.
#pragma once

#include "prover/lang/api/work_limit.h"

namespace leapcert::netkat {

enum class TokenKind : uint8_t {
  end,  // of a statement
  word,
  field,
  number,  // with no sign
  path,
  equivalent,
  different,
  element_of,
  range,
  arrow,
  equal,
  unequal,
  assign,
  either,
  then,
  both,
  differ,
  minus,
  star,
  question,
  negation,
  open,
  close,
  comma,
  drop,
  skip,
  dup,
};

struct Token {
  TokenKind kind = TokenKind::end;
  uint32_t offset = 0;
  uint32_t length = 0;
};

// Each statement, the last one too, closes with an `end`. Throws `InputError`.
std::vector<Token> tokenise(const SourceFile& file, WorkLimit& work);

}  // namespace leapcert::netkat
