#include "prover/lang/p4/syntax/lexer.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert::p4 {
namespace {

// A symbol comes before those that it starts with.
constexpr std::string_view kLongSymbols[] = {
    "|+|=", "|-|=", "|+|", "|-|", "&&&", "...", "<<=", "{#}", "&&", "||", "==", "!=", "<=",
    ">=",   "<<",   "++",  "..",  "+=",  "-=",  "*=",  "/=",  "%=", "&=", "|=", "^=", "+:"};
constexpr std::string_view kShortSymbols = ".;,(){}=<>[]:@+-*/%&|^~!?#";
constexpr std::string_view kPragma = "pragma";

size_t symbol_length(std::string_view text) {
  if (kShortSymbols.find(text[0]) == std::string_view::npos) {
    return 0;
  }
  if (text.size() > 1 && !is_word_part(text[1]) && text[1] > ' ') {
    for (const std::string_view symbol : kLongSymbols) {
      if (symbol[0] == text[0] && text.starts_with(symbol)) {
        return symbol.size();
      }
    }
  }
  return 1;
}

class P4Lexer {
 public:
  P4Lexer(std::string_view text, const PlaceOfOffset& place_of, bool is_printed)
      : text_(text), place_of_(place_of), is_printed_(is_printed) {}

  std::vector<Token> read(size_t expected_count) {
    std::vector<Token> tokens;
    tokens.reserve(expected_count + 1);
    for (skip_blanks(); offset_ < text_.size(); skip_blanks()) {
      tokens.push_back(scan());
      limit_tokens(tokens.size(), tokens.back().position);
    }
    return tokens;
  }

 private:
  void skip_blanks() {
    while (offset_ < text_.size()) {
      const size_t length = blank_length(text_.substr(offset_));
      if (length == 0) {
        return;
      }
      offset_ += length;
      after_space_ = true;
    }
  }

  size_t blank_length(std::string_view rest) {
    switch (rest[0]) {
      case '\n':
        at_line_start_ = line_is_blank_ = true;
        return 1;
      case '#':
        return is_printed_ && line_is_blank_ ? std::min(rest.find('\n'), rest.size()) : 0;
      case '\\':
        return is_printed_ ? 0 : splice_length(rest);
      case '/':
        return rest.starts_with("//") || rest.starts_with("/*") ? pass_comment(rest) : 0;
      default:
        return is_line_blank(rest[0]) ? 1 : 0;
    }
  }

  size_t pass_comment(std::string_view rest) {
    const size_t length = comment_length(rest);
    if (length == 0) {
      throw InputError(place_of_(offset_), "this comment never ends");
    }
    // A line end inside a comment ends a `@pragma` too.
    at_line_start_ = at_line_start_ || rest.substr(0, length).find('\n') != std::string_view::npos;
    line_is_blank_ = false;
    return length;
  }

  // 0 if the string is not closed.
  size_t string_length() {
    for (size_t end = offset_ + 1; quotes_close_ && end < text_.size();
         end += text_[end] == '\\' ? 2 : 1) {
      if (text_[end] == '"') {
        return end + 1 - offset_;
      }
    }
    quotes_close_ = false;
    return 0;
  }

  Token scan() {
    const std::string_view rest = text_.substr(offset_);
    Token token{Token::Kind::symbol, at_line_start_, after_space_, {}, place_of_(offset_)};
    size_t length = 0;
    if (is_word_part(rest[0])) {
      token.kind = is_digit(rest[0]) ? Token::Kind::number : Token::Kind::word;
      // For p4c, `@pragma` is a token even if a letter follows.
      const bool is_pragma = offset_ > 0 && text_[offset_ - 1] == '@' && rest.starts_with(kPragma);
      length = is_pragma ? kPragma.size() : word_length(rest);
    } else if (rest[0] == '"') {
      token.kind = Token::Kind::string;
      length = string_length();
    } else {
      length = symbol_length(rest);
    }
    if (length == 0) {
      token.kind = Token::Kind::stray;
      length = character_length(rest);
    }
    token.text = rest.substr(0, length);
    offset_ += length;
    at_line_start_ = line_is_blank_ = after_space_ = false;
    return token;
  }

  std::string_view text_;
  const PlaceOfOffset& place_of_;
  bool is_printed_;
  size_t offset_ = 0;
  bool at_line_start_ = true;  // a line has ended since the last token
  bool line_is_blank_ = true;  // so far, without even a comment
  bool after_space_ = false;
  bool quotes_close_ = true;  // if one string is not closed, no later one is
};

}  // namespace

void limit_tokens(size_t count, Position position) {
  if (count > kMaxTokens) {
    throw InputError(position, "the program has more than {} tokens", kMaxTokens);
  }
}

size_t word_length(std::string_view text) {
  size_t length = 0;
  while (length < text.size() && is_word_part(text[length])) {
    ++length;
  }
  return length;
}

size_t character_length(std::string_view text) {
  size_t length = 1;
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xc0U) == 0x80U) {
    ++length;
  }
  return length;
}

size_t comment_length(std::string_view text) {
  if (text.starts_with("//")) {
    return std::min(text.find('\n'), text.size());
  }
  const size_t end = text.find("*/", 2);
  return end == std::string_view::npos ? 0 : end + 2;
}

size_t splice_length(std::string_view text) {
  size_t end = 1;
  while (end < text.size() && is_line_blank(text[end])) {
    ++end;
  }
  return text.substr(end).starts_with('\n') ? end + 1 : 0;
}

std::vector<Token> tokenize_printed(std::string_view text, const PlaceOfOffset& place_of,
                                    size_t expected_count) {
  return P4Lexer(text, place_of, true).read(expected_count);
}

std::vector<Token> tokenize(const SourceFile& file) {
  const PlaceOfOffset place_of = [&](size_t offset) {
    return Position{&file, static_cast<uint32_t>(offset)};
  };
  std::vector<Token> tokens = P4Lexer(file.text, place_of, false).read(0);
  tokens.emplace_back().position = place_of(file.text.size());
  return tokens;
}

}  // namespace leapcert::p4
