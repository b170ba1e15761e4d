#include "prover/lang/p4/syntax/old_dialect.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert::p4 {
namespace {

// Each is followed by a name and `{`.
constexpr std::string_view kOldBlocks[] = {
    "header_type", "parser",         "parser_exception", "control",
    "table",       "field_list",     "counter",          "meter",
    "register",    "action_profile", "action_selector",  "field_list_calculation"};

bool starts_old_declaration(std::span<const Token> tokens) {
  if (tokens.size() < 3 || tokens[1].kind != Token::Kind::word) {
    return false;
  }
  if (tokens[0].is("header") || tokens[0].is("metadata")) {
    return tokens[2].kind == Token::Kind::word;  // a type and its instance
  }
  return tokens[2].is("{") && std::ranges::find(kOldBlocks, tokens[0].text) != std::end(kOldBlocks);
}

}  // namespace

void refuse_old_dialect(std::span<const Token> tokens) {
  size_t open = 0;
  bool at_declaration = true;
  bool in_pragma = false;
  for (; tokens.size() > 1; tokens = tokens.subspan(1)) {
    const Token& token = tokens[0];
    in_pragma = (in_pragma && !token.starts_line) || (token.is("@") && tokens[1].is("pragma"));
    if (in_pragma) {
      continue;
    }
    if (token.is("extern") && tokens[1].is("packet_in")) {
      return;
    }
    if (at_declaration && starts_old_declaration(tokens)) {
      throw InputError(token.position, "{}", kOldDialectAdvice);
    }
    open += token.is("{") || token.is("(") || token.is("[") ? 1 : 0;
    open -= open > 0 && (token.is("}") || token.is(")") || token.is("]")) ? 1 : 0;
    at_declaration = open == 0 && (token.is(";") || token.is("}"));
  }
}

}  // namespace leapcert::p4
