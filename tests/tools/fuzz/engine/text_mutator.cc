#include "tests/tools/fuzz/engine/text_mutator.h"

#include <algorithm>
#include <cctype>
#include <random>
#include <vector>

namespace leapcert::fuzz {
namespace {

using Pieces = std::vector<std::string_view>;

// The longest stretches of characters for which `belongs` holds.
template <typename Test>
Pieces runs_of(std::string_view text, Test belongs) {
  Pieces runs;
  for (auto end = text.begin(); end != text.end();) {
    const auto begin = std::find_if(end, text.end(), belongs);
    end = std::find_if_not(begin, text.end(), belongs);
    if (begin != end) {
      runs.emplace_back(begin, end);
    }
  }
  return runs;
}

bool is_digit(unsigned char c) { return std::isdigit(c) != 0; }
bool in_word(unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }
bool in_path(unsigned char c) { return in_word(c) || c == '.' || c == '$'; }
bool in_operator(char c) { return std::string_view("+-*/%&|^~!<>=").find(c) != std::string::npos; }
bool in_statement(char c) { return c != ';' && c != '{' && c != '}'; }
bool in_line(char c) { return c != '\n'; }

// What each pair of brackets holds, with the brackets.
Pieces groups_of(std::string_view text, char opening, char closing) {
  Pieces groups;
  std::vector<size_t> open;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == opening) {
      open.push_back(at);
    } else if (text[at] == closing && !open.empty()) {
      groups.push_back(text.substr(open.back(), at + 1 - open.back()));
      open.pop_back();
    }
  }
  return groups;
}

enum Kind { kNumber, kWord, kPath, kOperator, kStatement, kLine, kRound, kSquare, kCurly, kKinds };

Pieces pieces_of(std::string_view text, Kind kind) {
  switch (kind) {
    case kNumber:
      return runs_of(text, is_digit);
    case kWord:
      return runs_of(text, in_word);
    case kPath:
      return runs_of(text, in_path);
    case kOperator:
      return runs_of(text, in_operator);
    case kStatement:
      return runs_of(text, in_statement);
    case kLine:
      return runs_of(text, in_line);
    case kRound:
      return groups_of(text, '(', ')');
    case kSquare:
      return groups_of(text, '[', ']');
    default:
      return groups_of(text, '{', '}');
  }
}

}  // namespace

// Puts one piece in the place of another of its kind, or in front of it.
std::string mutate_text(std::string text, unsigned seed) {
  std::minstd_rand random(seed);
  const auto kind = static_cast<Kind>(random() % kKinds);
  const Pieces pieces = pieces_of(text, kind);
  if (pieces.empty()) {
    return text;
  }
  const std::string_view old = pieces[random() % pieces.size()];
  std::string replacement(pieces[random() % pieces.size()]);
  if (kind == kNumber) {
    const uint64_t power = uint64_t{1} << (random() % (random() % 4 == 0 ? 34 : 5));
    replacement = std::to_string(power + random() % 3 - 1);
  } else if (kind >= kStatement && random() % 2 == 0) {
    replacement += kind == kStatement ? ';' : kind == kLine ? '\n' : ',';
    replacement += old;
  }
  return text.replace(static_cast<size_t>(old.data() - text.data()), old.size(), replacement);
}

}  // namespace leapcert::fuzz
