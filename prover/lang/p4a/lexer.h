// The tokens of `.p4a`.
#pragma once

#include <string_view>
#include <vector>

#include "prover/base/source.h"

namespace leapcert::p4a {

struct Token {
  enum class Kind {
    name,
    dollar_name,  // $window, $noise or a temporary
    number,
    symbol,  // an arrow has its ASCII spelling here
    end,
  };
  Kind kind = Kind::end;
  std::string_view text;
  Position position;
};

// The last token is `end`. Throws `InputError`.
std::vector<Token> tokenise(const SourceFile& file);

}  // namespace leapcert::p4a
