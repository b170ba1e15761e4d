#include "prover/lang/p4/typing/checker.h"

namespace leapcert::p4 {

using ExprKind = ast::Expr::Kind;

const typed::Expr* Checker::value_of(const Entity& entity, const ast::Expr& source) {
  if (const auto* value = std::get_if<const Expr*>(&entity)) {
    return *value;
  }
  const ast::Expr& named = source.kind == ExprKind::call ? callee_of(source) : source;
  throw InputError(source.position, "'{}' is not a value", named.text);
}

const typed::Expr* Checker::expression(const ast::Expr& source) {
  return value_of(entity(source), source);
}

const typed::Expr* Checker::expression(const ast::Expr& source, const Type* wanted) {
  return make_.convert(expression(source), wanted);
}

Checker::Entity Checker::entity(const ast::Expr& source) {
  const Nesting nesting(depth_, source.position);
  if (source.kind == ExprKind::member) {
    return member(source);
  }
  if (source.kind == ExprKind::call) {
    return call(source);
  }
  if (source.kind != ExprKind::name) {
    return operation(source);
  }
  const Entity named = look_up(source.text, source.is_global, source.position);
  const auto* const* value = std::get_if<const Expr*>(&named);
  return value != nullptr ? make_.at(*value, source.position) : named;
}

Checker::Entity Checker::member(const ast::Expr& source) {
  const Entity whole = entity(*source.operands[0]);
  if (const auto* named_type = std::get_if<const Type*>(&whole)) {
    return make_.enumerator(*named_type, source.text, source.position);
  }
  if (const auto* side = std::get_if<Checker*>(&whole)) {
    ast::Expr name;
    name.text = source.text;
    name.position = source.position;
    const Visit visit(**side, (*side)->root_, source.position);
    return (*side)->entity(name);
  }
  const Expr* value = value_of(whole, *source.operands[0]);
  return make_.member(value, source.text, source.position);
}

const typed::Expr* Checker::slice(const ast::Expr& source) {
  const Expr* whole = expression(*source.operands[0]);
  const Expr* first = expression(*source.operands[1]);
  const Expr* second = expression(*source.operands[2]);
  if (source.text == ":") {
    const uint32_t high = Expressions::count(first, "the start of a slice");
    const uint32_t low = Expressions::count(second, "the end of a slice");
    if (high < low) {
      throw InputError(source.position, "a slice is written [high:low], not [{}:{}]", high, low);
    }
    return make_.slice(whole, second, high - low + 1, source.position);
  }
  return make_.slice(whole, first, Expressions::count(second, "the width of a slice"),
                     source.position);
}

// Everything but names, members and calls.
const typed::Expr* Checker::operation(const ast::Expr& source) {
  if (source.kind == ExprKind::slice) {
    return slice(source);
  }
  if (source.kind == ExprKind::specialized || source.kind >= ExprKind::dont_care) {
    throw InputError(source.position, "'{}' is out of place here", source.text);
  }
  std::vector<const Expr*> operands;
  for (const ast::Expr* operand : source.operands) {
    operands.push_back(expression(*operand));
  }
  switch (source.kind) {
    case ExprKind::number:
      return make_.literal(source.text, source.position);
    case ExprKind::boolean:
      return make_.number(types_.boolean(), source.text == "true" ? 1 : 0, source.position);
    case ExprKind::index:
      return make_.element(operands[0], operands[1], source.position);
    case ExprKind::unary:
      return make_.unary(source.text, operands[0], source.position);
    case ExprKind::binary:
      return make_.binary(source.text, operands[0], operands[1], source.position);
    case ExprKind::conditional:
      return make_.conditional_chain(operands, source.position);
    case ExprKind::cast:
      return make_.cast(operands[0], type(*source.types[0]), source.position);
    default: {
      const bool is_string = source.kind == ExprKind::string;
      Expr* result = make_.make(is_string ? Expr::Kind::string : Expr::Kind::untyped,
                                is_string ? types_.string() : types_.nothing(), source.position,
                                std::move(operands));
      result->text = source.text;
      result->labels = source.labels;
      return result;
    }
  }
}

}  // namespace leapcert::p4
