// The recursive-descent parser behind parser.h, shared by the parse_*.cc files.
#pragma once

#include <span>
#include <unordered_map>
#include <unordered_set>

#include "prover/lang/p4/syntax/ast.h"
#include "prover/lang/p4/syntax/nesting.h"

namespace leapcert::p4 {

class Grammar {
 public:
  Grammar(std::span<const Token> tokens, ast::Tree& tree) : tokens_(tokens), tree_(tree) {}

  void program();
  const ast::Expr& whole_expression();

 private:
  using Annotations = std::vector<ast::Annotation>;
  using Declarations = std::vector<const ast::Declaration*>;

  // The names declared while it lives are forgotten when it goes.
  class NameScope {
   public:
    explicit NameScope(Grammar& grammar) : grammar_(grammar), kept_(grammar.shadowed_.size()) {}
    NameScope(const NameScope&) = delete;
    NameScope& operator=(const NameScope&) = delete;
    ~NameScope();

   private:
    Grammar& grammar_;
    size_t kept_;
  };

  // parser.cc: tokens, names, annotations and types.
  const Token& peek(size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  [[noreturn]] void fail(std::string_view wanted) const;
  bool at_name(size_t ahead = 0) const;
  std::string_view name();
  // Whether `(x)` is a cast and `f<x` a call depends on whether `x` names a type.
  void declare(std::string_view name, bool is_type);
  bool at_type(size_t ahead = 0) const;
  Annotations annotations();
  const ast::TypeRef* type();
  const ast::TypeRef* array_suffixes(const ast::TypeRef* element, bool follows_name = true);
  std::vector<const ast::TypeRef*> type_arguments();

  // parse_expressions.cc
  ast::Expr* make(ast::Expr::Kind kind, const Token& token,
                  std::vector<const ast::Expr*> operands = {});
  const ast::Expr* expression();
  const ast::Expr* binary(int lowest_precedence);
  const ast::Expr* unary();
  bool at_cast() const;
  bool at_type_arguments() const;
  const ast::Expr* postfix(const ast::Expr* operand);
  const ast::Expr* primary();
  const ast::Expr* call(const ast::Expr* callee);
  ast::Expr* items(ast::Expr::Kind kind, const Token& token, std::vector<const ast::Expr*> first,
                   std::string_view closing);
  const ast::Expr* keyset();
  bool at_product();

  // parse_statements.cc
  ast::Statement* make(ast::Statement::Kind kind);
  const ast::Statement* statement();
  const ast::Statement* block();
  bool at_declaration();
  const ast::Statement* simple_statement();
  const ast::Statement* simple_statements(std::string_view closing);
  const ast::Statement* conditional();
  const ast::Statement* selection();
  const ast::Expr* collection();
  const ast::Statement* loop();
  ast::State state();
  void transition(ast::State& state);

  // parse_declarations.cc
  ast::Declaration* make(ast::Declaration::Kind kind);
  void name_declaration(ast::Declaration& declaration, bool is_type);
  const ast::Declaration* declaration(Annotations notes);
  ast::Declaration* unannotated_declaration();
  ast::Declaration* typed_declaration();
  ast::Declaration* variable(const ast::TypeRef* declared_type);
  ast::Declaration* instance(const ast::TypeRef* declared_type);
  ast::Declaration* prototype(const ast::TypeRef* result);
  ast::Declaration* alias();
  ast::Declaration* record();
  ast::Declaration* enumeration();
  Declarations enumerators();
  ast::Declaration* external();
  ast::Declaration* programmable_block();
  ast::Declaration* action();
  ast::Declaration* table();
  void table_property();
  void table_entry();
  void type_parameters(ast::Declaration& declaration);
  Declarations parameters();

  std::span<const Token> tokens_;
  ast::Tree& tree_;
  size_t next_ = 0;
  uint32_t depth_ = 0;
  std::unordered_map<size_t, size_t> bracket_ends_;  // for `at_product`: the token after each `)`
  std::unordered_map<std::string_view, bool> is_type_;
  std::unordered_set<std::string_view> global_types_;  // what `.name` may be, whatever hides it
  std::unordered_set<std::string_view> functions_;
  std::vector<std::pair<std::string_view, bool>> shadowed_;  // what `is_type_` held before
};

}  // namespace leapcert::p4
