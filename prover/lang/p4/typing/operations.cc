#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/p4/typing/expressions.h"

namespace leapcert::p4 {
namespace {

using typed::Expr;
using Kind = Expr::Kind;

Operator operator_of(std::string_view symbol) {
  using enum Operator;
  constexpr std::pair<std::string_view, Operator> kOperators[] = {{"+", add},
                                                                  {"-", subtract},
                                                                  {"|+|", saturating_add},
                                                                  {"|-|", saturating_subtract},
                                                                  {"*", multiply},
                                                                  {"/", divide},
                                                                  {"%", modulo},
                                                                  {"&", bit_and},
                                                                  {"|", bit_or},
                                                                  {"^", bit_xor},
                                                                  {"<<", shift_left},
                                                                  {">>", shift_right},
                                                                  {"++", concatenate},
                                                                  {"==", equal},
                                                                  {"!=", not_equal},
                                                                  {"<", less},
                                                                  {"<=", less_or_equal},
                                                                  {">", greater},
                                                                  {">=", greater_or_equal},
                                                                  {"&&", logical_and},
                                                                  {"||", logical_or}};
  for (const auto& [spelling, op] : kOperators) {
    if (spelling == symbol) {
      return op;
    }
  }
  throw std::logic_error("the grammar knows no other operator");
}

bool is_integer(const Expr* expr) { return expr->type->kind == Type::Kind::integer; }
bool is_comparison(Operator op) {
  return op >= Operator::equal && op <= Operator::greater_or_equal;
}

[[noreturn]] void refuse_operand(std::string_view symbol, const Expr* operand, Position position) {
  throw InputError(position, "'{}' does not apply to '{}' of type '{}'", symbol, describe(*operand),
                   operand->type->name);
}

bool compare_integers(Operator op, int order) {
  switch (op) {
    case Operator::equal:
      return order == 0;
    case Operator::not_equal:
      return order != 0;
    case Operator::less:
      return order < 0;
    case Operator::less_or_equal:
      return order <= 0;
    case Operator::greater:
      return order > 0;
    default:
      return order >= 0;
  }
}

}  // namespace

const Expr* Expressions::unary(std::string_view symbol, const Expr* operand, Position position) {
  const Type* type = is_integer(operand) ? operand->type : concrete(operand)->type;
  const bool applies = symbol == "!"   ? type->kind == Type::Kind::boolean
                       : symbol == "~" ? type->kind == Type::Kind::bits
                                       : type->is_numeric();
  if (!applies) {
    refuse_operand(symbol, operand, position);
  }
  if (symbol == "+" || symbol == "-") {
    return binary(symbol, number(type, 0, position), operand, position);
  }
  if (operand->kind == Kind::number) {
    return number(type, ~operand->value, position);
  }
  return make(Kind::complement, type, position, {operand});
}

// Gives both operands the type of the one that has a type of its own.
void Expressions::unify(const Expr*& left, const Expr*& right, Position position) {
  types_.work().spend(kStepsPerVisit * left->type->parts, position);
  const bool left_leads = left->type->is_storable();
  if (left_leads != right->type->is_storable()) {
    const Expr*& follower = left_leads ? right : left;
    follower = convert(follower, (left_leads ? left : right)->type);
  } else if (!same_type(*left->type, *right->type)) {
    throw InputError(position, "'{}' is of type '{}', but '{}' is of type '{}'", describe(*left),
                     left->type->name, describe(*right), right->type->name);
  }
}

// Works in a signed type that is wide enough for the result to be exact.
const Expr* Expressions::running_integers(std::string_view symbol, const Expr* left,
                                          const Expr* right, Position position) {
  const Operator op = operator_of(symbol);
  left = widen(left);
  uint64_t width = left->type->width;
  if (op == Operator::shift_left || op == Operator::shift_right) {
    const uint32_t by = count(right, "the amount by which an 'int' is shifted");
    width += op == Operator::shift_left ? by : 0;
  } else {
    right = widen(right);
    width = op == Operator::multiply ? width + right->type->width
                                     : std::max<uint64_t>(width, right->type->width) + 1;
    right = resize(right, width, true);
  }
  const Expr* result = binary(symbol, resize(left, width, true), right, position);
  return is_comparison(op) ? result : cast(result, types_.integer(), position);
}

const Expr* Expressions::binary(std::string_view symbol, const Expr* left, const Expr* right,
                                Position position) {
  const Operator op = operator_of(symbol);
  const bool saturates = op == Operator::saturating_add || op == Operator::saturating_subtract;
  const bool compares_for_equality = op == Operator::equal || op == Operator::not_equal;
  if (is_integer(left) && is_integer(right) && !(left->is_constant && right->is_constant) &&
      !saturates && op != Operator::concatenate) {
    return running_integers(symbol, left, right, position);
  }
  if (compares_for_equality) {
    unify_lists(left, right, position);
  }
  if (op == Operator::shift_left || op == Operator::shift_right) {
    return shift(symbol, is_integer(left) ? left : concrete(left), concrete(right), position);
  }
  if (op == Operator::concatenate) {
    return concatenate(left, right, position);
  }
  unify(left, right, position);
  left = concrete(left);
  right = convert(right, left->type);
  const Type& type = *left->type;
  bool applies = type.is_numeric();
  if (op == Operator::logical_and || op == Operator::logical_or) {
    applies = type.kind == Type::Kind::boolean;
  } else if (compares_for_equality) {
    applies = applies || type.is_storable();
  } else if (saturates) {
    applies = type.kind == Type::Kind::bits;
  }
  if (!applies) {
    refuse_operand(symbol, left, position);
  }
  if (op == Operator::divide || op == Operator::modulo) {
    return divide(op, left, right, position);
  }
  if (is_integer(left)) {
    return fold_integers(op, left, right, position);
  }
  if (compares_for_equality && left->is_constant && right->is_constant) {
    const bool holds = equal_constants(left, right) == (op == Operator::equal);
    return number(types_.boolean(), holds ? 1 : 0, position);
  }
  // The right operand is then not evaluated.
  if (left->kind == Kind::number &&
      op == (left->value == 0 ? Operator::logical_and : Operator::logical_or)) {
    return left;
  }
  return operation(symbol, is_comparison(op) ? types_.boolean() : &type, left, right, position);
}

const Expr* Expressions::operation(std::string_view symbol, const Type* result, const Expr* left,
                                   const Expr* right, Position position) {
  const Operator op = operator_of(symbol);
  if (left->kind == Kind::number && right->kind == Kind::number) {
    const auto bits = [this](const Expr* operand) {
      return constants_.constant(std::max(operand->type->width, 1U), operand->value);
    };
    types_.work().spend(4 * kStepsPerRecord + left->type->width / 8, position);
    const Term folded =
        apply_operator(constants_, op, bits(left), bits(right), left->type->is_signed);
    return number(result, constants_[folded].value.value(), position);
  }
  Expr* expr = make(Kind::binary, result, position, {left, right});
  expr->op = op;
  expr->text = symbol;
  return expr;
}

const Expr* Expressions::fold_integers(Operator op, const Expr* left, const Expr* right,
                                       Position position) {
  const mpz_class& a = left->value;
  const mpz_class& b = right->value;
  switch (op) {
    case Operator::add:
      return number(left->type, a + b, position);
    case Operator::subtract:
      return number(left->type, a - b, position);
    case Operator::multiply:
      return number(left->type, a * b, position);
    case Operator::bit_and:
      return number(left->type, a & b, position);
    case Operator::bit_or:
      return number(left->type, a | b, position);
    case Operator::bit_xor:
      return number(left->type, a ^ b, position);
    default:
      return number(types_.boolean(), compare_integers(op, cmp(a, b)) ? 1 : 0, position);
  }
}

const Expr* Expressions::shift(std::string_view symbol, const Expr* value, const Expr* amount,
                               Position position) {
  if (!value->type->is_numeric()) {
    refuse_operand(symbol, value, position);
  }
  if (is_integer(value) && !value->is_constant) {
    return running_integers(symbol, value, amount, position);
  }
  if (is_integer(value)) {
    const uint32_t by = count(amount, "the amount by which an 'int' is shifted");
    if (symbol == "<<" && by > kMaxWidth) {
      throw InputError(position, "an 'int' cannot be shifted by more than {}", kMaxWidth);
    }
    return number(value->type, symbol == "<<" ? mpz_class(value->value << by) : value->value >> by,
                  position);
  }
  if (amount->kind == Kind::number && amount->type->is_numeric() && amount->number() >= 0) {
    const mpz_class by = std::min<mpz_class>(amount->value, value->type->width);
    amount = number(types_.bits(32), by, amount->position);
  }
  if (amount->type->kind != Type::Kind::bits || amount->type->is_signed) {
    throw InputError(amount->position, "the amount of a shift must be unsigned");
  }
  return operation(symbol, value->type, value, amount, position);
}

const Expr* Expressions::concatenate(const Expr* left, const Expr* right, Position position) {
  if (left->kind == Kind::string && left->type == types_.string() && right->type == left->type &&
      right->kind == Kind::string) {
    types_.work().spend(left->text.size() + right->text.size(), position);
    Expr* joined = make(Kind::string, left->type, position);
    joined->text = joined_strings_.emplace_back(
        fmt::format("{}{}", left->text.substr(0, left->text.size() - 1), right->text.substr(1)));
    return joined;
  }
  for (const Expr* operand : {left, right}) {
    if (operand->type->kind != Type::Kind::bits) {
      refuse_operand("++", operand, position);
    }
  }
  const Type* result = types_.bits(uint64_t{left->type->width} + right->type->width,
                                   left->type->is_signed, position);
  for (const auto& [empty, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (empty->type->width == 0 && empty->kind == Kind::number) {
      return cast(other, result, position);
    }
  }
  return operation("++", result, left, right, position);
}

const Expr* Expressions::divide(Operator op, const Expr* left, const Expr* right,
                                Position position) {
  if (right->kind != Kind::number || right->number() <= 0 ||
      (left->kind == Kind::number ? left->number() < 0 : left->type->is_signed)) {
    throw InputError(position,
                     "P4 divides only what cannot be negative, and only by a positive constant");
  }
  const mpz_class& divisor = right->value;
  if (left->kind == Kind::number) {
    return number(left->type,
                  op == Operator::divide ? mpz_class(left->value / divisor) : left->value % divisor,
                  position);
  }
  if (mpz_popcount(divisor.get_mpz_t()) != 1) {
    return operation(op == Operator::divide ? "/" : "%", left->type, left, right, position);
  }
  if (op == Operator::modulo) {
    return binary("&", left, number(left->type, divisor - 1, position), position);
  }
  return binary(">>", left, number(types_.integer(), mpz_scan1(divisor.get_mpz_t(), 0), position),
                position);
}

const Expr* Expressions::conditional(const Expr* condition, const Expr* then, const Expr* otherwise,
                                     Position position) {
  condition = convert(condition, types_.boolean());
  unify(then, otherwise, position);
  if (condition->kind == Kind::number) {
    const Expr* taken = condition->value != 0 ? then : otherwise;
    Expr* chosen = at(taken, taken->position);
    chosen->is_writable = false;
    return chosen;
  }
  return make(Kind::conditional, then->type, position, {condition, then, otherwise});
}

// The grammar of the specification and of p4c groups a chain from the left. That has a type only if
// the values that then become conditions are Boolean. Any other chain can mean only what C's does.
const Expr* Expressions::conditional_chain(const std::vector<const Expr*>& operands,
                                           Position position) {
  const size_t last = operands.size() - 1;
  if (last > 2 && (operands[1]->type->kind == Type::Kind::boolean || operands[1]->text == "...")) {
    warn(position,
         "P4 reads 'a ? b : c ? d : e' as '(a ? b : c) ? d : e', unlike C: write the brackets");
    const Expr* result = operands[0];
    for (size_t index = 1; index < last; index += 2) {
      result = conditional(result, operands[index], operands[index + 1], position);
    }
    return result;
  }
  const Expr* result = operands[last];
  for (size_t index = last; index > 0; index -= 2) {
    result = conditional(operands[index - 2], operands[index - 1], result, position);
  }
  return result;
}

}  // namespace leapcert::p4
