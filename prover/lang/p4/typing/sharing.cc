// Where P4 evaluates something once that the typed tree needs twice, or in another order.
#include <algorithm>

#include "prover/lang/p4/typing/expressions.h"

namespace leapcert::p4 {
namespace {

using typed::Expr;
using Kind = Expr::Kind;

// Whether it names the same storage each time, and finding that does nothing else.
bool is_fixed_place(const Expr* expr) {
  while (expr->kind == Kind::member || expr->kind == Kind::slice) {
    expr = expr->operands[0];
  }
  return expr->kind == Kind::variable && expr->operands.empty();
}

}  // namespace

const typed::Variable* Expressions::variable_for(const Expr* expr) {
  std::string name = describe(*expr);
  types_.work().spend(kStepsPerRecord + name.size(), expr->position);
  return &parser_.variables.emplace_back(typed::Variable{std::move(name), expr->type});
}

// Names the place of `source`, which gives the value of `expr`.
Expressions::Shared Expressions::share(const Expr* expr, const Expr* source) {
  const Expr* again = variable(variable_for(expr), source->is_writable, expr->position);
  Expr* first = at(again, expr->position);
  first->operands = {source};
  first->has_effects = source->has_effects;
  return {first, again};
}

Expressions::Shared Expressions::share_place(const Expr* expr) {
  return expr->is_constant || is_fixed_place(expr) ? Shared{expr, expr} : share(expr, expr);
}

Expressions::Shared Expressions::share_value(const Expr* expr) {
  return expr->is_constant ? Shared{expr, expr}
                           : share(expr, make(Kind::cast, expr->type, expr->position, {expr}));
}

const Expr* Expressions::hold(const Expr* value, typed::Statement& block) {
  types_.work().spend(2 * sizeof(typed::Statement), value->position);
  typed::Statement& declaration = block.children.emplace_back();
  declaration.kind = typed::Statement::Kind::declaration;
  declaration.position = value->position;
  declaration.variable = variable_for(value);
  declaration.value = value;
  return variable(declaration.variable, true, value->position);
}

// The last member of a tuple of them all.
const Expr* Expressions::after(std::vector<const Expr*> earlier, const Expr* result) {
  if (std::ranges::all_of(earlier, &Expr::is_constant)) {
    return result;
  }
  const auto last = static_cast<uint32_t>(earlier.size());
  earlier.push_back(result);
  Expr* list = make(Kind::untyped, types_.nothing(), result->position, std::move(earlier));
  list->text = "{";
  return part(concrete(list), last, result->position);
}

std::vector<const Expr*> Expressions::parts(const Expr* whole) {
  if (whole->kind == Kind::aggregate) {
    return whole->operands;
  }
  const Shared shared = share_place(whole);
  std::vector<const Expr*> members;
  for (uint32_t index = 0; index < whole->type->members.size(); ++index) {
    members.push_back(part(index == 0 ? shared.first : shared.again, index, whole->position));
  }
  return members;
}

}  // namespace leapcert::p4
