// `==` and `!=` on what has members: giving two lists one type, and comparing constants.
#include "prover/lang/p4/typing/expressions.h"

namespace leapcert::p4 {

using typed::Expr;
using Kind = Expr::Kind;

// Unifies two lists item by item. No tuple holds an `int`, so two of those are compared at once.
void Expressions::unify_lists(const Expr*& left, const Expr*& right, Position position) {
  const auto is_plain_list = [](const Expr* side) {
    return side->kind == Kind::untyped && side->text == "{" && side->labels.empty();
  };
  if (!is_plain_list(left) || !is_plain_list(right) ||
      left->operands.size() != right->operands.size()) {
    return;
  }
  Expr* const lists[] = {at(left, left->position), at(right, right->position)};
  for (size_t index = 0; index < left->operands.size(); ++index) {
    const Expr*& mine = lists[0]->operands[index];
    const Expr*& theirs = lists[1]->operands[index];
    unify_lists(mine, theirs, position);
    unify(mine, theirs, position);
    if (mine->type->kind == Type::Kind::integer && mine->is_constant && theirs->is_constant) {
      mine = binary("==", mine, theirs, position);
      theirs = number(types_.boolean(), 1, position);
    }
  }
  left = lists[0];
  right = lists[1];
}

bool Expressions::equal_constants(const Expr* left, const Expr* right) {
  const Type& type = *left->type;
  if (type.is_scalar() || type.kind == Type::Kind::varbit) {
    return left->kind == Kind::symbol ? left->text == right->text : left->value == right->value;
  }
  if (type.kind == Type::Kind::header &&
      (left->kind == Kind::default_value || right->kind == Kind::default_value)) {
    return left->kind == right->kind;
  }
  const size_t count = type.kind == Type::Kind::array ? type.size : type.members.size();
  for (uint32_t index = 0; index < count; ++index) {
    const Expr* mine = part(left, index, left->position);
    if (!equal_constants(mine, part(right, index, right->position))) {
      return false;
    }
  }
  return true;
}

}  // namespace leapcert::p4
