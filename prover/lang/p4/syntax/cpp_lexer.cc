#include "prover/lang/p4/syntax/cpp_lexer.h"

#include <algorithm>
#include <utility>

#include "prover/base/error.h"
#include "prover/lang/p4/syntax/lexer.h"

namespace leapcert::p4 {
namespace {

// 0 if `text` starts with none of C's symbols.
size_t c_symbol_length(std::string_view text) {
  const char first = text[0];
  const char second = text.size() > 1 ? text[1] : '\0';
  switch (first) {
    case '<':
    case '>':
      if (second == first) {
        return text.substr(2).starts_with('=') ? 3 : 2;
      }
      return second == '=' ? 2 : 1;
    case '-':
      return second == '-' || second == '=' || second == '>' ? 2 : 1;
    case '+':
    case '&':
    case '|':
      return second == first || second == '=' ? 2 : 1;
    case '=':
    case '!':
    case '*':
    case '/':
    case '%':
    case '^':
      return second == '=' ? 2 : 1;
    case '#':
      return second == '#' ? 2 : 1;
    case '.':
      return text.starts_with("...") ? 3 : 1;
    default:
      return std::ranges::count(std::string_view(";,(){}[]:?~"), first) > 0 ? 1 : 0;
  }
}

// Takes all that could be part of a floating-point number, such as the sign in `0xE+1`.
size_t c_number_length(std::string_view text) {
  size_t length = 1;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    const bool is_sign = (c == '+' || c == '-') &&
                         std::string_view("eEpP").find(text[length - 1]) != std::string_view::npos;
    if (!is_word_part(c) && c != '.' && !is_sign) {
      break;
    }
  }
  return length;
}

std::pair<CppToken::Kind, size_t> measure_quoted(std::string_view text, size_t quote) {
  size_t end = quote + 1;
  for (; end < text.size() && text[end] != '\n'; ++end) {
    if (text[end] == text[quote]) {
      return {CppToken::Kind::quoted, end + 1};
    }
    end += text[end] == '\\' && end + 1 < text.size() && text[end + 1] != '\n' ? 1 : 0;
  }
  return {CppToken::Kind::other, end};
}

std::pair<CppToken::Kind, size_t> measure_cpp_token(std::string_view text) {
  const char first = text[0];
  const char second = text.size() > 1 ? text[1] : '\0';
  const auto is_quote = [](char c) { return c == '"' || c == '\''; };
  if (is_digit(first) || (first == '.' && is_digit(second))) {
    return {CppToken::Kind::number, c_number_length(text)};
  }
  if (is_quote(first) || (first == 'L' && is_quote(second))) {
    return measure_quoted(text, first == 'L' ? 1 : 0);
  }
  if (is_word_part(first)) {
    return {CppToken::Kind::word, word_length(text)};
  }
  if (first == '/' && (second == '/' || second == '*')) {
    const size_t length = comment_length(text);
    return {length > 0 ? CppToken::Kind::comment : CppToken::Kind::end, length};
  }
  const size_t length = c_symbol_length(text);
  return length > 0 ? std::pair(CppToken::Kind::symbol, length)
                    : std::pair(CppToken::Kind::other, character_length(text));
}

bool expects_file_name(const CppTokens& line) {
  const size_t size = line.size();
  if (size == 1) {
    return line[0].is("include") || line[0].is("include_next") || line[0].is("import");
  }
  return size > 2 && line.back().is("(") && line[size - 2].text.starts_with("__has_include") &&
         (line[0].is("if") || line[0].is("elif"));
}

}  // namespace

CppToken first_cpp_token(std::string_view text) {
  CppToken token;
  if (!text.empty()) {
    const auto [kind, length] = measure_cpp_token(text);
    token.kind = kind;
    token.text = text.substr(0, length);
  }
  return token;
}

std::string escaped_for_c(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    escaped += c == '"' || c == '\\' || c == '\n' ? "\\" : "";
    escaped += c == '\n' ? 'n' : c;
  }
  return escaped;
}

CppLexer::CppLexer(const SourceFile& file, Spellings& spellings) : file_(&file), text_(file.text) {
  std::string joined;
  size_t copied = 0;
  for (size_t at = text_.find('\\'); at != std::string_view::npos; at = text_.find('\\', at + 1)) {
    if (const size_t length = splice_length(text_.substr(at)); length > 0) {
      joined += text_.substr(copied, at - copied);
      copied = at + length;
      splices_.push_back(
          {static_cast<uint32_t>(joined.size()), static_cast<uint32_t>(copied - joined.size())});
    }
  }
  if (copied > 0) {
    joined += text_.substr(copied);
    text_ = spellings.emplace_back(std::move(joined));
  }
}

Position CppLexer::position() const {
  const auto offset = static_cast<uint32_t>(offset_);
  const auto after = std::ranges::upper_bound(splices_, offset, {}, &Splice::offset);
  return {file_, offset + (after == splices_.begin() ? 0 : std::prev(after)->removed)};
}

void CppLexer::skip_blanks(bool cross_lines) {
  for (; offset_ < text_.size(); ++offset_) {
    if (text_[offset_] == '\n' && cross_lines) {
      at_line_start_ = true;
      after_space_ = false;
    } else if (is_line_blank(text_[offset_])) {
      after_space_ = true;
    } else {
      return;
    }
  }
}

CppToken CppLexer::take(CppToken token) {
  token.position = position();
  token.line_offset = token.position.offset;
  if (token.kind == CppToken::Kind::end && offset_ < text_.size()) {
    throw InputError(token.position, "this comment never ends");
  }
  token.starts_line = std::exchange(at_line_start_, false);
  token.follows_space = std::exchange(after_space_, false);
  offset_ += token.text.size();
  return token;
}

CppToken CppLexer::next() {
  skip_blanks(true);
  return take(first_cpp_token(text_.substr(offset_)));
}

CppToken CppLexer::next_in_line() {
  while (true) {
    skip_blanks(false);
    if (text_.substr(offset_).starts_with('\n')) {
      return {};
    }
    if (const CppToken token = next(); token.kind != CppToken::Kind::comment) {
      return token;
    }
    after_space_ = true;
  }
}

void CppLexer::finish_line(CppTokens& line) {
  for (CppToken token = next_in_line(); token.kind != CppToken::Kind::end; token = next_in_line()) {
    limit_tokens(line.size(), token.position);
    const bool opens_name = token.text.starts_with('<') || token.text.starts_with('"');
    if (opens_name && expects_file_name(line)) {
      // Nothing is special in the name of a file, neither `//` nor a backslash.
      const size_t start = offset_ - token.text.size();
      const size_t end = text_.find_first_of(token.text[0] == '<' ? ">\n" : "\"\n", start + 1);
      if (end != std::string_view::npos && text_[end] != '\n') {
        token.kind = CppToken::Kind::quoted;
        token.text = text_.substr(start, end + 1 - start);
        offset_ = end + 1;
      }
    }
    line.push_back(token);
  }
}

bool CppLexer::at_end_or_directive() {
  skip_blanks(true);
  const std::string_view rest = text_.substr(offset_);
  return rest.empty() || (at_line_start_ && rest.starts_with('#') && !rest.starts_with("##"));
}

}  // namespace leapcert::p4
