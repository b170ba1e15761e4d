// The words of a P4 program.
#pragma once

#include <cstdint>
#include <string_view>

#include "prover/base/source.h"

namespace leapcert::p4 {

struct Token {
  enum class Kind : uint8_t {
    end,
    word,    // a name or a keyword
    number,  // anything that starts with a digit
    string,  // with its quotes
    symbol,  // `>>` is two of them, since it may close two lists of types
    stray,   // a character that P4 does not use
  };

  bool is(std::string_view spelling) const { return text == spelling; }

  Kind kind = Kind::end;
  bool starts_line = false;
  bool follows_space = false;
  std::string_view text;
  Position position;  // for a token from a macro's body, where the macro is used
};

}  // namespace leapcert::p4
