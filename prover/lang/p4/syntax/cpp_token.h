// The tokens of the C preprocessor. They are not those of P4: `1..N` is one, and `&&&` is two.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "prover/base/source.h"

namespace leapcert::p4 {

// Whether a token gets a space before it. If that is left open, the token's own spacing holds.
enum class Spacing : uint8_t { open, tight, spaced };

// Where a macro or an argument starts or ends. Tokens that meet at a seam may join when p4c reads
// them, so it has to be known whether cpp prints a space there. A seam maps the spacing that is
// settled before it to that after it, and a space is never taken back.
struct Seam {
  // Where something is put for a name, it gets the spacing of that name.
  static Seam opening(bool spaced) {
    return {spaced ? Spacing::spaced : Spacing::tight, Spacing::tight};
  }
  static Seam closing() { return {}; }

  Spacing after(Spacing before) const {
    return before == Spacing::open ? if_open : before == Spacing::tight ? if_tight : before;
  }
  Seam then(Seam next) const { return {next.after(if_open), next.after(if_tight)}; }

  Spacing if_open = Spacing::open;
  Spacing if_tight = Spacing::open;
};

struct CppToken {
  enum class Kind : uint8_t {
    end,
    word,
    number,
    quoted,   // a string, a character or a <file>
    symbol,   // of C
    other,    // any other character, or a quote that is not closed with the rest of its line
    comment,  // p4c has cpp keep them
    seam,
  };

  static CppToken at(Seam seam) {
    CppToken token;
    token.kind = Kind::seam;
    token.seam = seam;
    return token;
  }

  bool is(std::string_view spelling) const { return text == spelling; }
  bool is_seam() const { return kind == Kind::seam; }
  bool is_spaced(Spacing settled) const {
    return settled == Spacing::open ? follows_space : settled == Spacing::spaced;
  }

  Kind kind = Kind::end;
  bool starts_line = false;
  bool follows_space = false;
  bool is_frozen = false;   // met inside the macro that it names, and so never expanded
  bool is_pasted = false;   // `##` follows it
  bool is_quoting = false;  // `#` comes before it
  Seam seam;
  uint32_t line_offset = 0;  // for `__LINE__`: its own, or that of the macro that it came out of
  std::string_view text;
  Position position;  // for a token from a macro's body, where the macro is used
};

using CppTokens = std::vector<CppToken>;

// Seams in a row become one, so that there are never many more of them than tokens.
inline void append_token(CppTokens& tokens, const CppToken& token) {
  if (token.is_seam() && !tokens.empty() && tokens.back().is_seam()) {
    tokens.back().seam = tokens.back().seam.then(token.seam);
  } else {
    tokens.push_back(token);
  }
}

}  // namespace leapcert::p4
