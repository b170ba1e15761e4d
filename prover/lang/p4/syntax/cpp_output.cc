#include "prover/lang/p4/syntax/cpp_output.h"

#include <fmt/core.h>

#include <algorithm>

#include "prover/lang/p4/syntax/lexer.h"

namespace leapcert::p4 {
namespace {

// For more, cpp prints a line marker. Blank lines and indents count in a string that spans lines.
constexpr uint32_t kMostLineEnds = 8;

// Each symbol, and the characters that cpp keeps from following it across a seam.
constexpr std::pair<std::string_view, std::string_view> kKeptApart[] = {
    {"=", "="},   {"!", "="},   {">", "=>"}, {"<", "=<%:"}, {"+", "=+"}, {"-", "=->"}, {"*", "="},
    {"/", "=/*"}, {"%", "=:>"}, {"&", "=&"}, {"|", "=|"},   {"^", "="},  {">>", "="},  {"<<", "="},
    {":", ":>"},  {"->", "*"},  {".", ".%"}, {"#", "#%"},   {"<=", ">"}};

// cpp knows the tokens of C alone. It lets `&&` and `&` meet, which P4 reads as one.
bool is_kept_apart(const CppToken& left, const CppToken& right) {
  const bool is_word = right.kind == CppToken::Kind::word;
  const bool is_number = right.kind == CppToken::Kind::number;
  const bool is_quoted = right.kind == CppToken::Kind::quoted && right.text[0] != 'L';
  const auto is_among = [&](std::string_view starts) {
    return right.kind == CppToken::Kind::symbol &&
           starts.find(right.text[0]) != std::string_view::npos;
  };
  switch (left.kind) {
    case CppToken::Kind::end:
      return right.is("#");
    case CppToken::Kind::word:
      return is_word || is_quoted || (is_number && word_length(right.text) == right.text.size());
    case CppToken::Kind::number:
      return is_word || is_number || (is_quoted && right.text[0] == '\'') || is_among(".+-");
    case CppToken::Kind::symbol:
      return (left.is(".") && is_number) || std::ranges::any_of(kKeptApart, [&](const auto& row) {
               return left.is(row.first) && is_among(row.second);
             });
    default:
      return left.is("\\") && is_word;
  }
}

}  // namespace

void CppOutput::start_line(Position position) {
  const uint32_t line = position.line();
  if (line_ > 0 && line > line_ && line - line_ <= kMostLineEnds) {
    text_.append(line - line_, '\n');
  } else {
    text_ += fmt::format("\n# {}\n", line);
  }
  line_ = line;
  // The last blank of the indent is printed with the token.
  const uint32_t indent = position.offset - position.file->line_starts[line - 1];
  text_.append(std::max(indent, 1U) - 1, ' ');
  last_ = {};
  spacing_ = Spacing::open;
}

void CppOutput::end_line() {
  text_ += '\n';
  line_ = 0;
}

void CppOutput::print(const CppToken& token) {
  if (token.is_seam()) {
    at_seam_ = true;
    spacing_ = token.seam.after(spacing_);
    return;
  }
  if (token.is_spaced(spacing_) || (at_seam_ && is_kept_apart(last_, token))) {
    text_ += ' ';
  }
  const bool is_comment = token.kind == CppToken::Kind::comment;
  const auto line_ends = is_comment ? std::ranges::count(token.text, '\n') : 0;
  if (!is_comment || line_ends > 0 || origins_.empty()) {
    origins_.push_back({text_.size(), token.position});
  }
  text_ += token.text;
  line_ += static_cast<uint32_t>(line_ends);
  last_ = token;
  at_seam_ = false;
  spacing_ = Spacing::open;
}

std::vector<Token> CppOutput::read() const {
  auto origin = origins_.begin();
  size_t copied = 0;  // how many bytes from that origin on are known to be those of the source
  const PlaceOfOffset place_of = [&](size_t offset) {
    for (auto next = std::next(origin); next != origins_.end() && next->offset <= offset; ++next) {
      origin = next;
      copied = 0;
    }
    auto [start, position] = *origin;
    const std::string_view source = std::string_view(position.file->text).substr(position.offset);
    while (start + copied < offset && copied < source.size() &&
           source[copied] == text_[start + copied]) {
      ++copied;
    }
    position.offset += static_cast<uint32_t>(start + copied == offset ? copied : 0);
    return position;
  };
  return tokenize_printed(text_, place_of, std::min(origins_.size(), kMaxTokens));
}

}  // namespace leapcert::p4
