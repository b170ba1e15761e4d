#include <algorithm>

#include "prover/lang/p4/syntax/grammar.h"

namespace leapcert::p4 {
namespace {

using ExprKind = ast::Expr::Kind;

// 0 for what is no binary operator. Unlike C, P4 binds `&`, `^` and `|` tighter than comparisons.
int precedence(std::string_view symbol) {
  constexpr std::pair<std::string_view, int> kLevels[] = {
      {"||", 1}, {"&&", 2}, {"==", 3},  {"!=", 3},  {"<", 4},  {">", 4},  {"<=", 4},
      {">=", 4}, {"|", 5},  {"^", 6},   {"&", 7},   {"<<", 8}, {">>", 8}, {"++", 9},
      {"+", 9},  {"-", 9},  {"|+|", 9}, {"|-|", 9}, {"*", 10}, {"/", 10}, {"%", 10}};
  for (const auto& [spelling, level] : kLevels) {
    if (spelling == symbol) {
      return level;
    }
  }
  return 0;
}

}  // namespace

const ast::Expr& Grammar::whole_expression() {
  const ast::Expr* result = expression();
  if (peek().kind != Token::Kind::end) {
    fail("an operator or the end");
  }
  return *result;
}

ast::Expr* Grammar::make(ExprKind kind, const Token& token,
                         std::vector<const ast::Expr*> operands) {
  ast::Expr& expr = tree_.expressions.emplace_back();
  expr.kind = kind;
  expr.position = token.position;
  expr.text = token.text;
  for (const ast::Expr* operand : operands) {
    expr.depth = std::max(expr.depth, operand->depth + 1);
  }
  limit_nesting(expr.depth, token.position);
  expr.operands = std::move(operands);
  return &expr;
}

const ast::Expr* Grammar::expression() {
  const Nesting nesting(depth_, peek().position);
  const ast::Expr* first = binary(1);
  const Token& mark = peek();
  if (!mark.is("?")) {
    return first;
  }
  // How a chain groups depends on its types, so it stays flat here.
  std::vector<const ast::Expr*> operands = {first};
  while (accept("?")) {
    operands.push_back(expression());
    expect(":");
    operands.push_back(binary(1));
  }
  ast::Expr* chain = make(ExprKind::conditional, mark, std::move(operands));
  chain->depth += static_cast<uint32_t>(chain->operands.size() / 2 - 1);
  limit_nesting(chain->depth, mark.position);
  return chain;
}

const ast::Expr* Grammar::binary(int lowest_precedence) {
  const ast::Expr* left = unary();
  while (true) {
    Token op = peek();
    const bool shifts_right = op.is(">") && peek(1).is(">") && !peek(1).follows_space;
    op.text = shifts_right ? ">>" : op.text;
    const int level = precedence(op.text);
    if (level < lowest_precedence || (op.is("+") && peek(1).is(":"))) {
      return left;
    }
    next_ += shifts_right ? 2 : 1;
    left = make(ExprKind::binary, op, {left, binary(level + 1)});
  }
}

bool Grammar::at_cast() const {
  if (!peek().is("(")) {
    return false;
  }
  if (at_type(1)) {
    const Token& after = peek(peek(1).is(".") ? 3 : 2);
    return !after.is(".") && !after.is("(");
  }
  // Only a cast puts an operand right after a bracket, whether or not the type is known here.
  const Token& operand = peek(3);
  return at_name(1) && peek(2).is(")") &&
         (at_name(3) || operand.kind == Token::Kind::number ||
          (operand.is("(") && !functions_.contains(peek(1).text)));
}

const ast::Expr* Grammar::unary() {
  const Token& first = peek();
  if (accept("!") || accept("~") || accept("-") || accept("+")) {
    const Nesting nesting(depth_, first.position);
    return make(ExprKind::unary, first, {unary()});
  }
  if (!at_cast()) {
    return postfix(primary());
  }
  const Nesting nesting(depth_, take().position);
  const ast::TypeRef* target = type();
  expect(")");
  ast::Expr* cast = make(ExprKind::cast, first, {unary()});
  cast->types = {target};
  return cast;
}

bool Grammar::at_type_arguments() const {
  if (!peek().is("<")) {
    return false;
  }
  // No comparison goes on as `a < b > (`, so this is a call even if `b` is an unknown type.
  const bool one_name = peek(1).kind == Token::Kind::word && peek(2).is(">") && peek(3).is("(");
  return one_name || peek(1).is("_") || (at_type(1) && !peek(peek(1).is(".") ? 3 : 2).is("."));
}

const ast::Expr* Grammar::postfix(const ast::Expr* operand) {
  while (true) {
    const Token& mark = peek();
    if (accept(".")) {
      if (peek().kind != Token::Kind::word) {
        fail("the name of a member");
      }
      operand = make(ExprKind::member, take(), {operand});
    } else if (accept("[")) {
      const ast::Expr* first = expression();
      Token separator = peek();
      separator.text = accept("+") ? "+:" : separator.text;  // a blank may split it
      operand = accept(":") || accept("+:")
                    ? make(ExprKind::slice, separator, {operand, first, expression()})
                    : make(ExprKind::index, mark, {operand, first});
      expect("]");
    } else if (mark.is("(")) {
      operand = call(operand);
    } else if (at_type_arguments()) {
      ast::Expr* specialized = make(ExprKind::specialized, mark, {operand});
      specialized->position = operand->position;
      specialized->types = type_arguments();
      operand = specialized;
    } else {
      return operand;
    }
  }
}

const ast::Expr* Grammar::primary() {
  const Token& token = peek();
  if (token.kind == Token::Kind::number || token.kind == Token::Kind::string) {
    return make(token.kind == Token::Kind::number ? ExprKind::number : ExprKind::string, take());
  }
  if (at_name() || token.is("error")) {
    return make(ExprKind::name, take());
  }
  if (accept("(")) {
    const ast::Expr* inner = expression();
    expect(")");
    return inner;
  }
  if (accept("{")) {
    return items(ExprKind::list, token, {}, "}");
  }
  if (token.is(".") && at_name(1)) {
    take();
    ast::Expr* global = make(ExprKind::name, take());
    global->is_global = true;
    return global;
  }
  if (accept("true") || accept("false")) {
    return make(ExprKind::boolean, token);
  }
  if (accept("_") || accept("default")) {
    return make(ExprKind::dont_care, token);
  }
  if (accept("...") || accept("{#}")) {
    return make(token.is("...") ? ExprKind::dots : ExprKind::invalid, token);
  }
  fail("an expression");
}

const ast::Expr* Grammar::call(const ast::Expr* callee) {
  const Token& bracket = peek();
  expect("(");
  ast::Expr* result = items(ExprKind::call, bracket, {callee}, ")");
  result->position = callee->position;
  return result;
}

// Arguments or list items, up to `closing`. Either all have names or none does, `...` aside.
ast::Expr* Grammar::items(ExprKind kind, const Token& token, std::vector<const ast::Expr*> first,
                          std::string_view closing) {
  std::vector<std::string_view> labels;
  const bool named = at_name() && peek(1).is("=");
  while (!accept(closing)) {
    if (named && !(kind == ExprKind::list && peek().is("..."))) {
      labels.push_back(name());
      expect("=");
    }
    first.push_back(expression());
    if (!peek().is(closing) && !accept(",")) {
      fail(fmt::format("',' or '{}'", closing));
    }
  }
  ast::Expr* result = make(kind, token, std::move(first));
  result->labels = std::move(labels);
  return result;
}

// Whether a bracket holds labels, and does not merely start an expression such as `(a + b) * c`.
bool Grammar::at_product() {
  if (!peek().is("(")) {
    return false;
  }
  // One scan serves all the brackets inside this one.
  std::vector<size_t> open;
  for (size_t ahead = 0; !bracket_ends_.contains(next_); ++ahead) {
    if (peek(ahead).kind == Token::Kind::end) {
      return false;
    }
    if (peek(ahead).is("(")) {
      open.push_back(next_ + ahead);
    } else if (peek(ahead).is(")")) {
      bracket_ends_[open.back()] = next_ + ahead + 1;
      open.pop_back();
    }
  }
  const size_t ahead = bracket_ends_.at(next_) - next_;
  return peek(ahead).is(":") || peek(ahead).is(",") || peek(ahead).is(")");
}

const ast::Expr* Grammar::keyset() {
  const Nesting nesting(depth_, peek().position);
  if (at_product()) {
    const Token& bracket = take();
    std::vector<const ast::Expr*> parts;
    do {
      parts.push_back(keyset());
    } while (accept(","));
    expect(")");
    return parts.size() == 1 ? parts[0] : make(ExprKind::product, bracket, std::move(parts));
  }
  const ast::Expr* first = expression();
  const Token& op = peek();
  if (accept("&&&") || accept("..")) {
    return make(op.is("..") ? ExprKind::range : ExprKind::mask, op, {first, expression()});
  }
  return first;
}

}  // namespace leapcert::p4
