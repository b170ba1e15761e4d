#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/p4/typing/expressions.h"

namespace leapcert::p4 {
namespace {

using typed::Expr;
using Kind = Expr::Kind;

bool is_dots(const Expr& expr) { return expr.kind == Kind::untyped && expr.text == "..."; }

// `c ? 1 : 2`, which has no width until its context gives it one.
bool is_open_choice(const Expr& expr) {
  return expr.kind == Kind::conditional && !expr.type->is_storable();
}

// `(int) x`, for an `x` that is known only at run time. Its operand is signed.
bool is_running_integer(const Expr& expr) {
  return expr.kind == Kind::cast && expr.type->kind == Type::Kind::integer;
}

// The member that each item of `list` fills, but for a last `...`, which stands for the others.
std::vector<size_t> places_of_items(const Expr& list, const Type& type, size_t count) {
  const bool has_rest = list.labels.size() < list.operands.size() && is_dots(*list.operands.back());
  const size_t given = list.operands.size() - (has_rest ? 1 : 0);
  if (given > count || (given < count && !has_rest) ||
      (!list.labels.empty() && list.labels.size() != given)) {
    throw InputError(list.position, "'{}' has {} members, but this list has {}", type.name, count,
                     given);
  }
  std::vector<size_t> places;
  std::vector<bool> is_filled(count);
  for (size_t index = 0; index < given; ++index) {
    size_t place = index;
    if (!list.labels.empty()) {
      const Type::Member* found = type.member(list.labels[index]);
      place = found == nullptr ? count : static_cast<size_t>(found - type.members.data());
    }
    if (place == count || is_filled[place]) {
      throw InputError(list.operands[index]->position, "'{}' has no member '{}' left to fill",
                       type.name, list.labels[index]);
    }
    is_filled[place] = true;
    places.push_back(place);
  }
  return places;
}

}  // namespace

const Expr* Expressions::convert(const Expr* expr, const Type* type) {
  if (is_open_choice(*expr) && type->is_storable()) {
    const Expr* then = convert(expr->operands[1], type);
    return conditional(expr->operands[0], then, convert(expr->operands[2], type), expr->position);
  }
  if (expr->kind == Kind::untyped) {
    return convert_list(expr, type);
  }
  if (is_running_integer(*expr) && type->kind == Type::Kind::bits) {
    return make(Kind::cast, type, expr->position, {expr->operands[0]});
  }
  types_.work().spend(kStepsPerVisit * expr->type->parts, expr->position);
  if (same_type(*expr->type, *type)) {
    return concrete(expr);
  }
  if (expr->kind == Kind::number && expr->type->is_numeric() && type->is_numeric() &&
      expr->type->kind != type->kind) {
    return fit(expr->number(), type, expr->position);
  }
  // A tuple may stand for a struct or a header with the same members.
  if (expr->type->kind == Type::Kind::tuple && type->is_record()) {
    const Expr* list = make(Kind::untyped, types_.nothing(), expr->position, parts(expr));
    const Expr* converted = convert_list(list, type);
    return list->operands.empty() ? after({expr}, converted) : converted;
  }
  throw InputError(expr->position, "expected a value of type '{}', but '{}' is of type '{}'",
                   type->name, describe(*expr), expr->type->name);
}

const Expr* Expressions::default_of(const Type* type, Position position) {
  if (type->kind == Type::Kind::symbol) {
    return enumerator(type, type->is_error() ? "NoError" : type->enumerators[0].name, position);
  }
  if (type->is_scalar() || type->is_numeric()) {
    return number(type, 0, position);
  }
  if (type->kind == Type::Kind::string) {
    Expr* empty = make(Kind::string, type, position);
    empty->text = "\"\"";
    return empty;
  }
  if (!type->is_storable()) {
    throw InputError(position, "this is no value of type '{}'", type->name);
  }
  return make(Kind::default_value, type, position);
}

const Expr* Expressions::convert_list(const Expr* list, const Type* type) {
  const Position position = list->position;
  const bool is_header = type->kind == Type::Kind::header || type->kind == Type::Kind::header_union;
  if (is_dots(*list) || (list->text == "{#}" && is_header)) {
    return default_of(type, position);
  }
  const bool is_array = type->kind == Type::Kind::array;
  if (list->text == "{#}" || type->kind == Type::Kind::header_union ||
      !(type->is_record() || is_array || (type->is_list() && list->is_constant))) {
    throw InputError(position, "this is no value of type '{}'", type->name);
  }
  if (type->is_stack()) {
    note_stack(*type, true, position);
  }
  const auto type_at = [&](size_t place) {
    return is_array          ? type->element
           : type->is_list() ? type->arguments[0]
                             : type->members[place].type;
  };
  std::vector<const Expr*> items(is_array          ? type->size
                                 : type->is_list() ? list->operands.size()
                                                   : type->members.size());
  const std::vector<size_t> places = places_of_items(*list, *type, items.size());
  // Items are evaluated as they are written, and not as their members are declared.
  const bool is_reordered = list->has_effects && !std::ranges::is_sorted(places);
  std::vector<const Expr*> earlier;
  for (size_t index = 0; index < places.size(); ++index) {
    const Expr*& item = items[places[index]];
    item = convert(list->operands[index], type_at(places[index]));
    if (is_reordered) {
      const Shared shared = share_value(item);
      earlier.push_back(shared.first);
      item = shared.again;
    }
  }
  for (size_t place = 0; place < items.size(); ++place) {
    items[place] = items[place] != nullptr ? items[place] : default_of(type_at(place), position);
  }
  return after(std::move(earlier), make(Kind::aggregate, type, position, std::move(items)));
}

const Expr* Expressions::concrete(const Expr* expr) {
  if (is_open_choice(*expr) || is_running_integer(*expr) ||
      (expr->kind == Kind::untyped && expr->text != "{")) {
    throw InputError(expr->position, "the type of this value is not known: give it one by a cast");
  }
  if (expr->kind != Kind::untyped) {
    return expr;
  }
  std::vector<const Expr*> items;
  std::vector<const Type*> item_types;
  for (const Expr* item : expr->operands) {
    items.push_back(concrete(item));
    item_types.push_back(items.back()->type);
  }
  if (expr->labels.empty()) {
    return make(Kind::aggregate, types_.tuple(item_types, expr->position), expr->position, items);
  }
  Type record = plain_type(Type::Kind::structure, "struct");
  for (size_t index = 0; index < items.size(); ++index) {
    record.members.push_back({std::string(expr->labels[index]), item_types[index], 0, {}});
  }
  const Type* type = types_.add(std::move(record), expr->position);
  places_of_items(*expr, *type, items.size());  // refuses a name that is given twice
  return make(Kind::aggregate, type, expr->position, items);
}

const Expr* Expressions::resize(const Expr* expr, uint64_t width, bool is_signed) {
  const Type* type = types_.bits(width, is_signed, expr->position);
  return expr->kind == Kind::number ? number(type, expr->number(), expr->position)
                                    : make(Kind::cast, type, expr->position, {expr});
}

// Any `int`, as a signed type that holds it.
const Expr* Expressions::widen(const Expr* integer) {
  if (integer->kind == Kind::number) {
    return resize(integer, mpz_sizeinbase(integer->value.get_mpz_t(), 2) + 1, true);
  }
  if (!is_open_choice(*integer)) {
    if (!is_running_integer(*integer)) {
      throw InputError(integer->position, "a result of type 'int' is not supported");
    }
    return integer->operands[0];
  }
  const Expr* then = widen(integer->operands[1]);
  const Expr* otherwise = widen(integer->operands[2]);
  const uint32_t width = std::max(then->type->width, otherwise->type->width);
  then = resize(then, width, true);
  return conditional(integer->operands[0], then, resize(otherwise, width, true), integer->position);
}

const Expr* Expressions::sized(const Expr* expr) {
  return expr->type->kind == Type::Kind::integer && !expr->is_constant ? widen(expr) : expr;
}

const Expr* Expressions::cast(const Expr* expr, const Type* type, Position position) {
  if (is_open_choice(*expr) && type->is_storable()) {
    const Expr* then = cast(expr->operands[1], type, position);
    return conditional(expr->operands[0], then, cast(expr->operands[2], type, position), position);
  }
  if (expr->type->is_numeric() && !expr->is_constant && type->kind == Type::Kind::integer) {
    const Expr* exact = sized(expr);
    exact = exact->type->is_signed ? exact : resize(exact, uint64_t{exact->type->width} + 1, true);
    return make(Kind::cast, type, position, {exact});
  }
  if (is_running_integer(*expr)) {
    return convert(expr, type);
  }
  const auto has_bits = [](const Type& side) {
    return side.is_numeric() || side.kind == Type::Kind::boolean;
  };
  return has_bits(*expr->type) && has_bits(*type) ? cast_scalar(concrete(expr), type, position)
                                                  : convert(expr, type);
}

const Expr* Expressions::cast_scalar(const Expr* expr, const Type* type, Position position) {
  const Type& from = *expr->type;
  bool allowed = from.width == type->width || from.is_signed == type->is_signed;
  if (from.kind == Type::Kind::integer) {
    allowed = type->kind != Type::Kind::boolean || expr->value == 0 || expr->value == 1;
  } else if (expr->kind == Kind::number && type->is_numeric()) {
    allowed = true;  // p4c takes a constant through `int`, before it checks types
  } else if (from.kind == Type::Kind::boolean || type->kind == Type::Kind::boolean) {
    allowed = from.width == type->width && from.is_signed == type->is_signed;
  }
  if (!allowed) {
    throw InputError(position, "'{}' cannot be cast from '{}' to '{}' in one step", describe(*expr),
                     from.name, type->name);
  }
  if (expr->kind == Kind::number) {
    return number(type, expr->number(), position);
  }
  return make(Kind::cast, type, position, {expr});
}

}  // namespace leapcert::p4
