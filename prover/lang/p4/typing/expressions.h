// P4's typing rules for expressions whose operands are already typed. It knows no names.
#pragma once

#include <map>
#include <set>

#include "prover/lang/p4/typing/typed.h"

namespace leapcert::p4 {

// Makes the nodes of `parser`, folding constants. Its methods throw `InputError` if the operands
// do not fit, or if P4 gives the result no meaning.
class Expressions {
 public:
  using Expr = typed::Expr;

  explicit Expressions(typed::Parser& parser) : parser_(parser), types_(parser.types) {}

  // While it lives, expressions are made for their types alone, so an index may be out of range.
  class Unevaluated {
   public:
    explicit Unevaluated(Expressions& maker) : maker_(maker) { ++maker_.unevaluated_; }
    Unevaluated(const Unevaluated&) = delete;
    Unevaluated& operator=(const Unevaluated&) = delete;
    ~Unevaluated() { --maker_.unevaluated_; }

   private:
    Expressions& maker_;
  };

  // An expression that is evaluated once and used often. `first` must run before any `again`.
  struct Shared {
    const Expr* first = nullptr;
    const Expr* again = nullptr;
  };

  // expressions.cc: leaves, and the parts of values.
  Expr* make(Expr::Kind kind, const Type* type, Position position,
             std::vector<const Expr*> operands = {});
  // The same expression, as it is used at `position`.
  Expr* at(const Expr* expr, Position position);
  const Expr* literal(std::string_view text, Position position);
  // Cuts `value` to the width of `type`, without a warning.
  const Expr* number(const Type* type, const mpz_class& value, Position position);
  const Expr* enumerator(const Type* type, std::string_view name, Position position);
  const Expr* variable(const typed::Variable* variable, bool is_writable, Position position);
  const Expr* part(const Expr* whole, uint32_t index, Position position);
  const Expr* member(const Expr* whole, std::string_view name, Position position);
  const Expr* element(const Expr* whole, const Expr* index, Position position);
  const Expr* slice(const Expr* whole, const Expr* low, uint32_t width, Position position);
  // The value of a constant that is not negative, such as a width. `what` is for the error.
  static uint32_t count(const Expr* expr, std::string_view what);

  // sharing.cc: the order of evaluation, where it is not that of the tree.
  Shared share_place(const Expr* expr);
  Shared share_value(const Expr* expr);  // a copy, which later writes leave alone
  // Adds to `block` a variable that starts as `value`, and gives that variable.
  const Expr* hold(const Expr* value, typed::Statement& block);
  // Evaluates `earlier` in order, and then gives `result`.
  const Expr* after(std::vector<const Expr*> earlier, const Expr* result);
  // The members of a record. Evaluating them all, in order, evaluates the record once, if it has
  // any.
  std::vector<const Expr*> parts(const Expr* whole);

  // moving_slices.cc: `whole[low +: width]`, where `low` is known only at run time.
  const Expr* moving_slice(const Expr* whole, const Expr* low, uint32_t width, Position position);
  // The same, for a `low` that `moving_slice` has taken.
  const Expr* bits_from(const Expr* whole, const Expr* low, uint32_t width, Position position);
  // `whole`, with `part` for that slice. It evaluates `low` twice.
  const Expr* with_slice(const Expr* whole, const Expr* low, const Expr* part, Position position);

  // conversions.cc
  const Expr* convert(const Expr* expr, const Type* type);  // as an assignment does
  const Expr* cast(const Expr* expr, const Type* type, Position position);
  // Gives a list the type of a tuple or a struct. An `int` stays one, and must be a constant.
  const Expr* concrete(const Expr* expr);
  // An `int` that is known only at run time, as a signed type that holds all its values. Anything
  // else stays as it is.
  const Expr* sized(const Expr* expr);

  // operations.cc
  const Expr* unary(std::string_view symbol, const Expr* operand, Position position);
  const Expr* binary(std::string_view symbol, const Expr* left, const Expr* right,
                     Position position);
  const Expr* conditional(const Expr* condition, const Expr* then, const Expr* otherwise,
                          Position position);
  // `operands[0] ? operands[1] : operands[2] ? operands[3] : ...`, without brackets.
  const Expr* conditional_chain(const std::vector<const Expr*>& operands, Position position);

 private:
  void warn(Position position, const std::string& message);
  const typed::Variable* variable_for(const Expr* expr);
  Shared share(const Expr* expr, const Expr* source);
  void note_stack(const Type& stack, bool is_listed, Position position);
  const Expr* default_of(const Type* type, Position position);
  const Expr* widen(const Expr* integer);
  const Expr* resize(const Expr* expr, uint64_t width, bool is_signed);
  const Expr* running_integers(std::string_view symbol, const Expr* left, const Expr* right,
                               Position position);
  void unify_lists(const Expr*& left, const Expr*& right, Position position);
  bool equal_constants(const Expr* left, const Expr* right);
  const Expr* fit(const mpz_class& value, const Type* type, Position position);
  const Expr* convert_list(const Expr* list, const Type* type);
  const Expr* cast_scalar(const Expr* expr, const Type* type, Position position);
  void unify(const Expr*& left, const Expr*& right, Position position);
  const Expr* fold_integers(Operator op, const Expr* left, const Expr* right, Position position);
  const Expr* shift(std::string_view symbol, const Expr* value, const Expr* amount,
                    Position position);
  const Expr* concatenate(const Expr* left, const Expr* right, Position position);
  const Expr* divide(Operator op, const Expr* left, const Expr* right, Position position);
  const Expr* operation(std::string_view symbol, const Type* result, const Expr* left,
                        const Expr* right, Position position);

  typed::Parser& parser_;
  TypeTable& types_;
  Terms constants_;
  std::set<std::pair<const SourceFile*, uint32_t>> warned_;
  std::deque<std::string> joined_strings_;
  // By the stem of their elements' type and their size: where a stack was first given by a list,
  // and where one first had its next index looked at.
  std::map<std::pair<std::string, uint32_t>, Position> listed_stacks_;
  std::map<std::pair<std::string, uint32_t>, Position> walked_stacks_;
  uint32_t unevaluated_ = 0;
};

}  // namespace leapcert::p4
