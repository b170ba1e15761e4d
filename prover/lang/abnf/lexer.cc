#include "prover/lang/abnf/lexer.h"

#include <algorithm>
#include <cctype>
#include <optional>
#include <utility>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/core/automaton.h"

namespace leapcert::abnf {
namespace {

constexpr std::string_view kBlanks = " \t\f";
constexpr std::string_view kDigits = "0123456789";
constexpr uint32_t kTabWidth = 8;

bool is_in_name(char character) {
  return is_letter(character) || character == '-' ||
         kDigits.find(character) != std::string_view::npos;
}

std::string_view without_leading(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

size_t name_length(std::string_view text) {
  return static_cast<size_t>(std::ranges::find_if_not(text, is_in_name) - text.begin());
}

// What follows `start` and a number, if `text` starts so.
std::optional<std::string_view> after_numbered(std::string_view text, std::string_view start) {
  if (!text.starts_with(start)) {
    return std::nullopt;
  }
  const std::string_view rest = without_leading(text.substr(start.size()), kDigits);
  return rest.size() + start.size() < text.size() ? std::optional(rest) : std::nullopt;
}

// Hands out the lines of a text, but for blank ones and page footers and headers. Neither of those
// can be read as ABNF, in which a count stands right before an element.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  std::optional<std::string_view> next() {
    while (!rest_.empty()) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      at_page_top_ = at_page_top_ || line.starts_with('\f');
      if (without_leading(line, kBlanks).empty()) {
        continue;
      }
      const bool was_at_top = std::exchange(at_page_top_, is_footer(line));
      if (!at_page_top_ && !(was_at_top && is_header(line))) {
        return line;
      }
    }
    return std::nullopt;
  }

 private:
  static bool is_footer(std::string_view line) {
    const size_t bracket = line.rfind('[');
    if (bracket == std::string_view::npos ||
        line.find_first_of("=;\"<%") != std::string_view::npos) {
      return false;
    }
    const auto rest = after_numbered(line.substr(bracket), "[Page ");
    return rest && rest->starts_with(']') && without_leading(rest->substr(1), kBlanks).empty();
  }

  static bool is_header(std::string_view line) {
    const auto rest = after_numbered(without_leading(line, kBlanks), "RFC ");
    const bool is_draft = without_leading(line, "\f").starts_with("Internet-Draft  ") &&
                          line.find('=') == std::string_view::npos;
    return is_draft || (rest && rest->starts_with(' '));
  }

  std::string_view rest_;
  bool at_page_top_ = false;
};

uint32_t indent_of(std::string_view line) {
  uint32_t indent = 0;
  for (const char blank : line.substr(0, line.find_first_not_of(kBlanks))) {
    if (blank != '\f') {
      indent += blank == '\t' ? kTabWidth - indent % kTabWidth : 1;
    }
  }
  return indent;
}

class Lexer {
 public:
  explicit Lexer(const SourceFile& file) : file_(file) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    Lines lines(file_.text);
    while (const std::optional<std::string_view> line = lines.next()) {
      const uint32_t indent = indent_of(*line);
      bool starts_line = true;
      std::string_view rest = without_leading(*line, kBlanks);
      while (!rest.empty() && rest[0] != ';') {
        const auto [kind, length] = first_token(rest);
        tokens.push_back({kind, rest.substr(0, length), place_of(rest), starts_line, indent});
        starts_line = false;
        rest = without_leading(rest.substr(length), kBlanks);
      }
    }
    const std::string_view last =
        tokens.empty() ? std::string_view(file_.text).substr(0, 0) : tokens.back().text;
    tokens.push_back({Token::Kind::end, "", place_of(last.substr(last.size())), true, 0});
    return tokens;
  }

 private:
  Position place_of(std::string_view part) const {
    return {&file_, static_cast<uint32_t>(part.data() - file_.text.data())};
  }

  std::pair<Token::Kind, size_t> first_token(std::string_view text) const {
    if (is_letter(text[0])) {
      if (name_length(text) > kMaxNameLength) {
        throw InputError(place_of(text), "this name is over the limit of {} bytes", kMaxNameLength);
      }
      return {Token::Kind::name, name_length(text)};
    }
    if (const size_t length = text.size() - without_leading(text, "0123456789*#").size()) {
      return {Token::Kind::count, length};
    }
    if (text[0] == '"') {
      return {Token::Kind::string, enclosed_length(text, '"')};
    }
    if (text[0] == '<') {
      return {Token::Kind::prose, enclosed_length(text, '>')};
    }
    if (text[0] == '%') {
      return percent_token(text);
    }
    if (std::string_view("=/()[]").find(text[0]) != std::string_view::npos) {
      return {Token::Kind::mark, text.starts_with("=/") ? 2 : 1};
    }
    if (static_cast<unsigned char>(text[0]) > '~') {
      throw InputError(place_of(text), "ABNF is ASCII outside its comments, and this {} is not",
                       text.starts_with("\u00a0") ? "no-break space" : "character");
    }
    throw InputError(place_of(text), "ABNF has no such character{}",
                     text[0] == '|' ? "; alternatives are separated by '/'" : "");
  }

  std::pair<Token::Kind, size_t> percent_token(std::string_view text) const {
    const std::string_view start = text.substr(1, 2);
    if (start == "s\"" || start == "S\"" || start == "i\"" || start == "I\"") {
      return {Token::Kind::string, 2 + enclosed_length(text.substr(2), '"')};
    }
    size_t length = 1;
    while (length < text.size() && (is_in_name(text[length]) || text[length] == '.')) {
      ++length;
    }
    return {Token::Kind::number, length};
  }

  size_t enclosed_length(std::string_view text, char closer) const {
    const size_t end = text.find(closer, 1);
    if (end == std::string_view::npos) {
      throw InputError(place_of(text), "this {} is not closed on its line",
                       closer == '"' ? "string" : "prose value");
    }
    for (size_t index = 1; index < end && closer == '"'; ++index) {
      if (text[index] < ' ' || text[index] > '~') {
        throw InputError(place_of(text.substr(index)),
                         "a string holds only printable ASCII; write this character with %x");
      }
    }
    return end + 1;
  }

  const SourceFile& file_;
};

}  // namespace

std::vector<Token> tokens_of(const SourceFile& file) { return Lexer(file).run(); }

bool starts_with_rule(std::string_view text) {
  Lines lines(text);
  while (const std::optional<std::string_view> line = lines.next()) {
    const std::string_view start = without_leading(*line, kBlanks);
    if (start[0] != ';') {
      return is_letter(start[0]) &&
             without_leading(start.substr(name_length(start)), kBlanks).starts_with('=');
    }
  }
  return false;
}

}  // namespace leapcert::abnf
