// The tokens of a grammar, without its comments and the page breaks of an RFC.
#pragma once

#include "prover/base/source.h"

namespace leapcert::abnf {

struct Token {
  enum class Kind : uint8_t { name, count, string, number, prose, mark, end };

  Kind kind = Kind::end;
  std::string_view text;  // as written
  Position position;
  bool starts_line = false;
  uint32_t indent = 0;  // of its line
};

// The last token is the end. Throws `InputError`.
std::vector<Token> tokens_of(const SourceFile& file);

// Whether the first line that is no comment or page break starts a rule.
bool starts_with_rule(std::string_view text);

}  // namespace leapcert::abnf
