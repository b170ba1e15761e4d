#include <algorithm>

#include "prover/lang/p4/syntax/grammar.h"

namespace leapcert::p4 {
namespace {

using StatementKind = ast::Statement::Kind;

constexpr std::string_view kAssignments[] = {
    "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", "|+|=", "|-|="};

}  // namespace

ast::Statement* Grammar::make(StatementKind kind) {
  ast::Statement& statement = tree_.statements.emplace_back();
  statement.kind = kind;
  statement.position = peek().position;
  return &statement;
}

const ast::Statement* Grammar::statement() {
  const Nesting nesting(depth_, peek().position);
  Annotations notes = annotations();
  const Token& first = peek();
  if (first.is("{")) {
    return block();
  }
  if (first.is("if")) {
    return conditional();
  }
  if (first.is("switch")) {
    return selection();
  }
  if (first.is("for") && peek(1).is("(")) {
    return loop();
  }
  ast::Statement* result = make(StatementKind::block);
  if (accept("return")) {
    result->kind = StatementKind::leave;
    if (!peek().is(";")) {
      result->operands = {expression()};
    }
  } else if (peek(1).is(";") && (accept("exit") || accept("break") || accept("continue"))) {
    result->kind = first.is("exit")    ? StatementKind::exit
                   : first.is("break") ? StatementKind::break_loop
                                       : StatementKind::continue_loop;
  } else if (first.is("const") || at_declaration()) {
    result->kind = StatementKind::declaration;
    result->declaration = declaration(std::move(notes));
    return result;
  } else if (!first.is(";")) {
    const ast::Statement* simple = simple_statement();
    expect(";");
    return simple;
  }
  expect(";");
  return result;
}

const ast::Statement* Grammar::block() {
  const NameScope scope(*this);
  annotations();
  ast::Statement* result = make(StatementKind::block);
  expect("{");
  while (!accept("}")) {
    result->children.push_back(statement());
  }
  return result;
}

// A statement that starts with a type declares something, unless it is `Type.apply(...)`.
bool Grammar::at_declaration() {
  if (!at_type()) {
    return at_name() && at_name(1);
  }
  const size_t start = next_;
  type();
  const bool declares = at_name() || peek().is("(");
  next_ = start;
  return declares;
}

// An assignment or a call, without its semicolon.
const ast::Statement* Grammar::simple_statement() {
  ast::Statement* result = make(StatementKind::assignment);
  if (peek().kind != Token::Kind::word && !peek().is(".") && !peek().is("(")) {
    fail("a statement");
  }
  result->operands = {postfix(primary())};
  if (peek().is(">") && peek(1).is(">=") && !peek(1).follows_space) {
    next_ += 2;
    result->op = ">>";
  } else if (std::ranges::find(kAssignments, peek().text) != std::end(kAssignments)) {
    result->op = take().text;
    result->op.remove_suffix(1);
  } else if (result->operands[0]->kind == ast::Expr::Kind::call) {
    result->kind = StatementKind::call;
    return result;
  } else {
    fail("'=' or '('");
  }
  result->operands.push_back(expression());
  return result;
}

// The first or the last part of the head of a `for`.
const ast::Statement* Grammar::simple_statements(std::string_view closing) {
  ast::Statement* list = make(StatementKind::block);
  while (!peek().is(closing) && (list->children.empty() || accept(","))) {
    annotations();
    if (at_declaration()) {
      ast::Statement* declares = make(StatementKind::declaration);
      declares->declaration = variable(type());
      list->children.push_back(declares);
    } else {
      list->children.push_back(simple_statement());
    }
  }
  return list;
}

const ast::Statement* Grammar::conditional() {
  ast::Statement* result = make(StatementKind::conditional);
  expect("if");
  expect("(");
  result->operands = {expression()};
  expect(")");
  result->children = {statement()};
  if (accept("else")) {
    result->children.push_back(statement());
  }
  return result;
}

const ast::Statement* Grammar::selection() {
  ast::Statement* result = make(StatementKind::selection);
  expect("switch");
  expect("(");
  result->operands = {expression()};
  expect(")");
  expect("{");
  while (!accept("}")) {
    result->operands.push_back(expression());
    expect(":");
    result->children.push_back(peek().is("{") || peek().is("@") ? block() : nullptr);
  }
  return result;
}

// What follows `in`. p4c's grammar takes a type too, which has no meaning there.
const ast::Expr* Grammar::collection() {
  if (at_type() && (peek(1).is("<") || peek(1).is("[") || peek(1).is(")"))) {
    ast::Expr* named = make(ast::Expr::Kind::specialized, peek());
    named->types = {type()};
    return named;
  }
  const ast::Expr* first = expression();
  const Token& dots = peek();
  return accept("..") ? make(ast::Expr::Kind::range, dots, {first, expression()}) : first;
}

const ast::Statement* Grammar::loop() {
  const NameScope scope(*this);
  ast::Statement* result = make(StatementKind::loop);
  expect("for");
  expect("(");
  const ast::Statement* start = simple_statements(";");
  if (start->children.size() == 1 && start->children[0]->kind == StatementKind::declaration &&
      accept("in")) {
    result->kind = StatementKind::loop_over;
    result->declaration = start->children[0]->declaration;
    result->operands = {collection()};
  } else {
    expect(";");
    result->operands = {expression()};
    expect(";");
    result->children = {start, simple_statements(")")};
  }
  expect(")");
  result->children.push_back(statement());
  return result;
}

ast::State Grammar::state() {
  const NameScope scope(*this);
  ast::State result;
  expect("state");
  result.position = result.transition = peek().position;
  result.name = name();
  expect("{");
  while (!peek().is("}") && !peek().is("transition")) {
    result.statements.push_back(statement());
  }
  if (peek().is("transition")) {
    transition(result);
  }
  expect("}");
  return result;
}

void Grammar::transition(ast::State& state) {
  const auto add_case = [&](const ast::Expr* label) {
    const Position position = peek().position;
    state.cases.push_back({label, name(), position});
    expect(";");
  };
  state.has_transition = true;
  state.transition = take().position;
  if (!accept("select")) {
    add_case(nullptr);
    return;
  }
  expect("(");
  while (!peek().is(")") && (state.keys.empty() || accept(","))) {
    state.keys.push_back(expression());
  }
  expect(")");
  expect("{");
  while (!accept("}")) {
    const ast::Expr* label = keyset();
    expect(":");
    add_case(label);
  }
}

}  // namespace leapcert::p4
