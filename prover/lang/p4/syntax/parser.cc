#include "prover/lang/p4/syntax/parser.h"

#include <algorithm>

#include "prover/core/automaton.h"
#include "prover/lang/p4/syntax/grammar.h"

namespace leapcert::p4 {
namespace {

// Keywords that later versions added (`for`, `list`, `type`, ...) are names in older programs, so
// they are told by their place instead.
constexpr std::string_view kReserved[] = {
    "_",      "action", "bit",    "bool",       "const",      "control", "default",      "else",
    "enum",   "error",  "exit",   "extern",     "false",      "header",  "header_union", "if",
    "in",     "inout",  "int",    "match_kind", "out",        "package", "parser",       "return",
    "select", "struct", "switch", "table",      "transition", "true",    "tuple",        "typedef",
    "varbit", "void"};
static_assert(std::ranges::is_sorted(kReserved));

constexpr std::string_view kTypeKeywords[] = {"bit",    "bool",  "error",  "int", "match_kind",
                                              "string", "tuple", "varbit", "void"};

bool is_type_keyword(const Token& token, const Token& after) {
  return std::ranges::find(kTypeKeywords, token.text) != std::end(kTypeKeywords) ||
         (token.is("list") && after.is("<"));
}

}  // namespace

void parse_program(std::span<const Token> tokens, ast::Tree& tree) {
  Grammar(tokens, tree).program();
}

const ast::Expr& parse_expression(std::span<const Token> tokens, ast::Tree& tree) {
  return Grammar(tokens, tree).whole_expression();
}

std::optional<std::string> string_of(std::span<const Token> body) {
  std::string text;
  bool wants_operand = true;
  for (const Token& token : body) {
    if (wants_operand && token.kind == Token::Kind::string) {
      text += token.text.substr(1, token.text.size() - 2);
      wants_operand = false;
    } else if (!wants_operand && token.is("++")) {
      wants_operand = true;
    } else if (!token.is(wants_operand ? "(" : ")")) {
      return std::nullopt;
    }
  }
  return wants_operand ? std::nullopt : std::optional(text);
}

Grammar::NameScope::~NameScope() {
  for (; grammar_.shadowed_.size() > kept_; grammar_.shadowed_.pop_back()) {
    const auto& [name, was_type] = grammar_.shadowed_.back();
    grammar_.is_type_[name] = was_type;
  }
}

const Token& Grammar::take() {
  const Token& token = peek();
  next_ += token.kind == Token::Kind::end ? 0 : 1;
  return token;
}

bool Grammar::accept(std::string_view spelling) {
  const bool found = peek().is(spelling);
  next_ += found ? 1 : 0;
  return found;
}

void Grammar::expect(std::string_view spelling) {
  if (!accept(spelling)) {
    fail(fmt::format("'{}'", spelling));
  }
}

void Grammar::fail(std::string_view wanted) const {
  const Token& found = peek();
  if (found.kind == Token::Kind::end) {
    throw InputError(found.position, "expected {}, but the text ends", wanted);
  }
  if (found.kind == Token::Kind::stray && found.is("\"")) {
    throw InputError(found.position, "this string never ends");
  }
  if (static_cast<unsigned char>(found.text[0]) > '~') {
    throw InputError(found.position, "'{}' is not ASCII, as P4 is outside comments and strings",
                     found.text);
  }
  throw InputError(found.position, "expected {}, found '{}'", wanted, found.text.substr(0, 40));
}

bool Grammar::at_name(size_t ahead) const {
  const Token& token = peek(ahead);
  return token.kind == Token::Kind::word && !std::ranges::binary_search(kReserved, token.text);
}

std::string_view Grammar::name() {
  if (!at_name()) {
    fail("a name");
  }
  if (peek().text.size() > kMaxNameLength) {
    throw InputError(peek().position, "the name is over the limit of {} bytes", kMaxNameLength);
  }
  return take().text;
}

void Grammar::declare(std::string_view name, bool is_type) {
  if (is_type || is_type_.contains(name)) {
    shadowed_.emplace_back(name, std::exchange(is_type_[name], is_type));
  }
}

bool Grammar::at_type(size_t ahead) const {
  if (peek(ahead).is(".")) {
    return global_types_.contains(peek(ahead + 1).text);
  }
  const Token& token = peek(ahead);
  if (token.kind != Token::Kind::word) {
    return false;
  }
  const auto found = is_type_.find(token.text);
  return found != is_type_.end() ? found->second : is_type_keyword(token, peek(ahead + 1));
}

Grammar::Annotations Grammar::annotations() {
  Annotations notes;
  while (accept("@")) {
    if (peek().kind != Token::Kind::word) {
      fail("the name of an annotation");
    }
    // `@pragma name body` is an annotation that ends with its line.
    const bool is_pragma = !peek().follows_space && accept("pragma");
    if (is_pragma && (peek().starts_line || peek().kind != Token::Kind::word)) {
      fail("the name of an annotation");
    }
    const std::string_view note = take().text;
    size_t first = next_;
    size_t count = 0;
    if (is_pragma) {
      for (; !peek().starts_line && peek().kind != Token::Kind::end; take()) {
        ++count;
      }
    } else if (peek().is("(") || peek().is("[")) {
      const std::string_view opening = take().text;
      const std::string_view closing = opening == "(" ? ")" : "]";
      first = next_;
      for (size_t open = 1; open > 1 || !accept(closing); take(), ++count) {
        if (peek().kind == Token::Kind::end) {
          throw InputError(tokens_[first - 1].position, "this annotation never ends");
        }
        open += peek().is(opening) ? 1 : 0;
        open -= peek().is(closing) ? 1 : 0;
      }
    }
    notes.push_back({note, tokens_.subspan(first, count)});
  }
  return notes;
}

const ast::TypeRef* Grammar::type() {
  const Nesting nesting(depth_, peek().position);
  ast::TypeRef& result = tree_.types.emplace_back();
  result.position = peek().position;
  if (is_type_keyword(peek(), peek(1)) || peek().is("_")) {
    result.kind = ast::TypeRef::Kind::builtin;
    result.name = take().text;
  } else {
    result.is_global = accept(".");
    if (!at_name()) {
      fail("a type");
    }
    result.name = take().text;
  }
  const bool takes_width = result.name == "bit" || result.name == "int" || result.name == "varbit";
  if (takes_width && accept("<")) {
    result.size = primary();
    expect(">");
  } else if (peek().is("<")) {
    result.arguments = type_arguments();
  }
  for (const ast::TypeRef* argument : result.arguments) {
    result.depth = std::max(result.depth, argument->depth + 1);
  }
  return array_suffixes(&result, false);
}

const ast::TypeRef* Grammar::array_suffixes(const ast::TypeRef* element, bool follows_name) {
  while (accept("[")) {
    const ast::Expr* size = expression();
    expect("]");
    element = &tree_.types.emplace_back(ast::TypeRef{ast::TypeRef::Kind::array,
                                                     element->position,
                                                     {},
                                                     false,
                                                     size,
                                                     {element},
                                                     element->depth + 1,
                                                     follows_name});
    limit_nesting(element->depth, element->position);
  }
  return element;
}

std::vector<const ast::TypeRef*> Grammar::type_arguments() {
  std::vector<const ast::TypeRef*> arguments;
  expect("<");
  if (!peek().is(">")) {
    do {
      arguments.push_back(type());
    } while (accept(","));
  }
  expect(">");
  return arguments;
}

}  // namespace leapcert::p4
