#include "prover/lang/netkat/syntax/lexer.h"

#include <algorithm>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/core/automaton.h"

namespace leapcert::netkat {
namespace {

using enum TokenKind;

// A spelling comes before those that it starts with.
constexpr std::pair<std::string_view, TokenKind> kSymbols[] = {
    {"⋅", then},        {"?", question},  {"∪", either},   {"←", assign},  {"==", equivalent},
    {"=>", arrow},      {"=", equal},     {"(", open},     {")", close},   {"≡", equivalent},
    {"!==", different}, {"≢", different}, {"!=", unequal}, {"≠", unequal}, {":=", assign},
    {"∈", element_of},  {"..", range},    {"+", either},   {"|", either},  {"∨", either},
    {";", then},        {"∧", then},      {"∩", both},     {"⊕", differ},  {"^", differ},
    {"-", minus},       {"∖", minus},     {"⋆", star},     {"*", star},    {"¬", negation},
    {"!", negation},    {",", comma},     {"∅", drop},     {"⊥", drop},    {"ε", skip},
    {"⊤", skip},        {"δ", dup}};

constexpr std::pair<std::string_view, TokenKind> kConstants[] = {
    {"drop", drop}, {"skip", skip}, {"dup", dup}};

bool is_blank(char c) { return c == ' ' || c == '\t'; }

size_t word_length(std::string_view text) {
  return static_cast<size_t>(
      std::ranges::find_if(text, [](char c) { return !is_letter(c) && !is_digit(c) && c != '_'; }) -
      text.begin());
}

// The token that `text`, the rest of a line, starts with.
std::pair<TokenKind, size_t> next_token(std::string_view text, Position position) {
  if (is_letter(text[0])) {
    const std::string_view name = text.substr(0, word_length(text));
    for (const auto& [spelling, kind] : kConstants) {
      if (name == spelling) {
        return {kind, name.size()};
      }
    }
    return {word, name.size()};
  }
  if (is_digit(text[0])) {
    return {number, std::ranges::find_if_not(text, is_digit) - text.begin()};
  }
  if (text[0] == '@') {
    if (text.size() < 2 || !is_letter(text[1])) {
      throw InputError(position, "expected a field's name after '@'");
    }
    return {field, 1 + word_length(text.substr(1))};
  }
  if (text[0] == '"') {
    const size_t quote = text.find('"', 1);
    if (quote == std::string_view::npos) {
      throw InputError(position, "this path has no closing quote");
    }
    return {path, quote + 1};
  }
  if (text.starts_with("--") && (text.size() == 2 || !is_digit(text[2]))) {
    throw InputError(position, "a comment must have a line of its own");
  }
  for (const auto& [spelling, kind] : kSymbols) {
    if (text[0] == spelling[0] && text.starts_with(spelling)) {
      return {kind, spelling.size()};
    }
  }
  throw InputError(position, "'{}' is no part of NKPL",
                   text.substr(0, std::max<size_t>(character_length(text), 1)));
}

}  // namespace

std::vector<Token> tokenise(const SourceFile& file, WorkLimit& work) {
  const std::string_view text = file.text;
  std::vector<Token> tokens;
  const auto end_statement = [&] {
    if (!tokens.empty()) {
      tokens.push_back({end, tokens.back().offset + tokens.back().length, 0});
    }
  };
  for (size_t start = 0, stop = 0; start < text.size(); start = stop + 1) {
    stop = std::min(text.find('\n', start), text.size());
    size_t at = std::min(text.find_first_not_of(" \t", start), stop);
    if (at == stop || text.substr(at).starts_with("--")) {
      continue;
    }
    if (at == start) {
      end_statement();
    }
    while (at < stop) {
      if (is_blank(text[at])) {
        ++at;
        continue;
      }
      const Position position{&file, static_cast<uint32_t>(at)};
      const auto [kind, length] = next_token(text.substr(at, stop - at), position);
      if (length > kMaxNameLength && (kind == word || kind == field)) {
        throw InputError(position, "a name is over the limit of {} bytes", kMaxNameLength);
      }
      work.spend(kStepsPerVisit, position);
      tokens.push_back({kind, position.offset, static_cast<uint32_t>(length)});
      at += length;
    }
  }
  end_statement();
  return tokens;
}

}  // namespace leapcert::netkat
