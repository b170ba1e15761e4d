#include "prover/lang/p4a/lexer.h"

#include <algorithm>
#include <cctype>

#include "prover/base/error.h"

namespace leapcert::p4a {
namespace {

constexpr size_t kMaxTokens = size_t{1} << 21U;

struct Spelling {
  std::string_view written;
  std::string_view meant;
};

constexpr Spelling kArrows[] = {{"\u21d2", "=>"}, {"\u2190", ":="}, {"\u2254", ":="}, {"<-", ":="}};
constexpr std::string_view kPairs[] = {
    "=>", ":=", "++", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||"};
constexpr std::string_view kSingles = "{}()[],;:'?<>+-*&|^~!";
constexpr std::string_view kNoBreakSpace = "\u00a0";

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || c == '$';
}

// The length of the white space or the comment that starts `rest`, or 0.
size_t blank_length(std::string_view rest, Position position) {
  if (rest.starts_with("//") || rest.starts_with('#')) {
    return std::min(rest.find('\n'), rest.size());
  }
  if (rest.starts_with("/*")) {
    const size_t close = rest.find("*/", 2);
    if (close == std::string_view::npos) {
      throw InputError(position, "this comment is never closed");
    }
    return close + 2;
  }
  if (rest.starts_with(kNoBreakSpace)) {
    return kNoBreakSpace.size();
  }
  return std::isspace(static_cast<unsigned char>(rest[0])) != 0 ? 1 : 0;
}

Spelling symbol_at(std::string_view rest, Position position) {
  for (const Spelling& arrow : kArrows) {
    if (rest.starts_with(arrow.written)) {
      return arrow;
    }
  }
  for (const std::string_view pair : kPairs) {
    if (rest.starts_with(pair)) {
      return {pair, pair};
    }
  }
  if (kSingles.find(rest[0]) != std::string_view::npos) {
    return {rest.substr(0, 1), rest.substr(0, 1)};
  }
  if (rest[0] == '=') {
    throw InputError(position, "write ':=' to assign, '==' to compare, or '=>' before a target");
  }
  throw InputError(position, "unexpected character");
}

}  // namespace

std::vector<Token> tokenise(const SourceFile& file) {
  std::vector<Token> tokens;
  std::string_view rest = file.text;
  while (true) {
    const Position position{&file, static_cast<uint32_t>(file.text.size() - rest.size())};
    if (rest.empty()) {
      tokens.push_back({Token::Kind::end, {}, position});
      return tokens;
    }
    size_t length = blank_length(rest, position);
    if (length == 0 && is_word_character(rest[0]) && rest[0] != '.') {
      length =
          static_cast<size_t>(std::ranges::find_if_not(rest, is_word_character) - rest.begin());
      const bool is_number = rest[0] >= '0' && rest[0] <= '9';
      const Token::Kind word = rest[0] == '$' ? Token::Kind::dollar_name : Token::Kind::name;
      tokens.push_back({is_number ? Token::Kind::number : word, rest.substr(0, length), position});
    } else if (length == 0) {
      const Spelling symbol = symbol_at(rest, position);
      length = symbol.written.size();
      tokens.push_back({Token::Kind::symbol, symbol.meant, position});
    }
    if (tokens.size() > kMaxTokens) {
      throw InputError(position, "the text is over the limit of {} tokens", kMaxTokens);
    }
    rest.remove_prefix(length);
  }
}

}  // namespace leapcert::p4a
