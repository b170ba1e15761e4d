#include "prover/lang/p4/typing/expressions.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert::p4 {
namespace {

using typed::Expr;
using Kind = Expr::Kind;

// Arithmetic on a long number takes more than a step for each of its bytes.
uint64_t steps_for(const mpz_class& value) { return 32 * mpz_size(value.get_mpz_t()); }

// Digits with an optional base, such as 0x86_dd.
std::optional<mpz_class> read_digits(std::string_view text) {
  constexpr std::string_view kBaseLetters = "xXdDoObB";
  constexpr int kBases[] = {16, 10, 8, 2};
  int base = 10;
  if (text.size() > 1 && text[0] == '0' && kBaseLetters.find(text[1]) != std::string_view::npos) {
    base = kBases[kBaseLetters.find(text[1]) / 2];
    text.remove_prefix(2);
  }
  std::string digits(text);
  std::erase(digits, '_');
  mpz_class value;
  if (digits.size() > kMaxWidth || value.set_str(digits, base) != 0) {
    return std::nullopt;
  }
  return value;
}

}  // namespace

Expr* Expressions::make(Kind kind, const Type* type, Position position,
                        std::vector<const Expr*> operands) {
  types_.work().spend(sizeof(Expr) + kStepsPerVisit * (operands.size() + 1), position);
  Expr& expr = parser_.expressions.emplace_back();
  expr.kind = kind;
  expr.type = type;
  expr.position = position;
  expr.has_effects = std::ranges::any_of(operands, &Expr::has_effects);
  expr.is_constant = kind <= Kind::untyped && std::ranges::all_of(operands, &Expr::is_constant);
  expr.operands = std::move(operands);
  return &expr;
}

Expr* Expressions::at(const Expr* expr, Position position) {
  types_.work().spend(kStepsPerVisit * expr->operands.size() + steps_for(expr->value), position);
  Expr* copy = make(expr->kind, expr->type, position);
  *copy = *expr;
  copy->position = position;
  return copy;
}

const Expr* Expressions::literal(std::string_view text, Position position) {
  types_.work().spend(kStepsPerVisit * text.size(), position);
  const size_t mark = text.find_first_not_of("0123456789");
  const bool is_sized = mark != std::string_view::npos && (text[mark] == 'w' || text[mark] == 's');
  const std::optional<mpz_class> value = read_digits(is_sized ? text.substr(mark + 1) : text);
  if (!value) {
    throw InputError(position, "'{}' is not a number", text.substr(0, 40));
  }
  if (!is_sized) {
    return number(types_.integer(), *value, position);
  }
  const uint32_t width = count(literal(text.substr(0, mark), position), "a width");
  return fit(*value, types_.bits(width, text[mark] == 's', position), position);
}

const Expr* Expressions::number(const Type* type, const mpz_class& value, Position position) {
  if (mpz_sizeinbase(value.get_mpz_t(), 2) > 2 * size_t{kMaxWidth}) {
    throw InputError(position, "this number has more than {} bits", 2 * kMaxWidth);
  }
  Expr* expr = make(Kind::number, type, position);
  expr->value = type->kind == Type::Kind::integer ? value : BitVector(type->width, value).value();
  types_.work().spend(steps_for(value) + steps_for(expr->value), position);
  return expr;
}

const Expr* Expressions::fit(const mpz_class& value, const Type* type, Position position) {
  const Expr* result = number(type, value, position);
  if (result->number() != value) {
    warn(position, fmt::format("this value does not fit in {}, and is cut to 0x{}", type->name,
                               result->value.get_str(16)));
  }
  return result;
}

void Expressions::warn(Position position, const std::string& message) {
  if (warned_.emplace(position.file, position.offset).second) {
    types_.work().spend(4 * kStepsPerRecord + position.line_text().size() / 8, position);
    parser_.warnings.push_back(diagnostic(position, "warning", message));
  }
}

// A list says nothing of the next index, so it may stand for a stack only if that is never needed.
void Expressions::note_stack(const Type& stack, bool is_listed, Position position) {
  const std::string& element = stack.element->name;
  const std::pair key(element.substr(0, element.find('<')), stack.size);
  (is_listed ? listed_stacks_ : walked_stacks_).emplace(key, position);
  if (listed_stacks_.contains(key) && walked_stacks_.contains(key)) {
    throw InputError(listed_stacks_.at(key),
                     "P4 does not say what next index this list gives a '{}', and line {} needs it",
                     stack.name, walked_stacks_.at(key).line());
  }
}

const Expr* Expressions::enumerator(const Type* type, std::string_view name, Position position) {
  types_.work().spend(type->enumerators.size(), position);
  const Type::Enumerator* found = type->enumerator(name);
  if (found == nullptr) {
    throw InputError(position, "'{}' has no member '{}'", type->name, name);
  }
  if (type->kind == Type::Kind::bits) {
    return number(type, found->value, position);
  }
  Expr* expr = make(Kind::symbol, type, position);
  expr->text = found->name;
  return expr;
}

const Expr* Expressions::variable(const typed::Variable* variable, bool is_writable,
                                  Position position) {
  Expr* expr = make(Kind::variable, variable->type, position);
  expr->variable = variable;
  expr->is_place = true;
  expr->is_writable = is_writable;
  return expr;
}

const Expr* Expressions::part(const Expr* whole, uint32_t index, Position position) {
  if (whole->kind == Kind::aggregate && whole->is_constant) {
    return at(whole->operands[index], position);
  }
  const Type& type = *whole->type;
  const Type* inner = type.kind == Type::Kind::array ? type.element : type.members[index].type;
  // The fields of an invalid header have no value.
  if (whole->kind == Kind::default_value && type.kind != Type::Kind::header) {
    return default_of(inner, position);
  }
  Expr* expr = make(Kind::member, inner, position, {whole});
  expr->index = index;
  expr->is_place = whole->is_place;
  expr->is_writable = whole->is_writable;
  return expr;
}

const Expr* Expressions::member(const Expr* whole, std::string_view name, Position position) {
  // A list of constants may hold an `int`, which no struct or tuple can.
  if (const auto label = std::ranges::find(whole->labels, name);
      label != whole->labels.end() && whole->is_constant &&
      std::ranges::count(whole->labels, name) == 1) {
    return whole->operands[static_cast<size_t>(label - whole->labels.begin())];
  }
  whole = whole->kind == Kind::untyped ? concrete(whole) : whole;
  const Type& type = *whole->type;
  if (const Type::Member* found = type.member(name)) {
    return part(whole, static_cast<uint32_t>(found - type.members.data()), position);
  }
  if (type.kind == Type::Kind::array && name == "size") {
    return number(types_.bits(32), type.size, position);
  }
  if (!type.is_stack() || (name != "next" && name != "last" && name != "lastIndex")) {
    throw InputError(position, "'{}' of type '{}' has no member '{}'", describe(*whole), type.name,
                     name);
  }
  if (unevaluated_ == 0) {
    note_stack(type, false, position);
  }
  const bool is_element = name != "lastIndex";
  const Kind kind = !is_element ? Kind::last_index : name == "next" ? Kind::next : Kind::last;
  Expr* expr = make(kind, is_element ? type.element : types_.bits(32), position, {whole});
  expr->text = name;
  expr->is_place = is_element;
  // The specification denies `last` this, but p4c takes it, and its meaning is plain.
  expr->is_writable = is_element && whole->is_writable;
  return expr;
}

const Expr* Expressions::element(const Expr* whole, const Expr* index, Position position) {
  if (whole->kind == Kind::untyped && whole->is_constant && whole->labels.empty() &&
      count(index, "an index") < whole->operands.size() && whole->operands.back()->text != "...") {
    return whole->operands[count(index, "an index")];
  }
  whole = concrete(whole);
  const Type& type = *whole->type;
  if (type.kind != Type::Kind::array && type.kind != Type::Kind::tuple) {
    throw InputError(position, "'{}' of type '{}' cannot be indexed", describe(*whole), type.name);
  }
  index = sized(index);
  if (index->is_constant || type.kind == Type::Kind::tuple) {
    const uint32_t chosen = count(index, "an index");
    if (chosen < (type.kind == Type::Kind::array ? type.size : type.members.size())) {
      return part(whole, chosen, position);
    }
    if (unevaluated_ == 0 || type.kind == Type::Kind::tuple) {
      throw InputError(index->position, "index {} is outside '{}' of type '{}'", chosen,
                       describe(*whole), type.name);
    }
  }
  if (!index->type->is_numeric()) {
    throw InputError(index->position, "an index cannot be of type '{}'", index->type->name);
  }
  Expr* expr = make(Kind::index, type.element, position, {whole, index});
  expr->is_place = true;
  expr->is_writable = whole->is_writable;
  return expr;
}

const Expr* Expressions::slice(const Expr* whole, const Expr* low, uint32_t width,
                               Position position) {
  const Type& type = *concrete(whole)->type;
  if (!type.is_numeric() || width == 0) {
    throw InputError(position, "'{}' of type '{}' has no such slice", describe(*whole), type.name);
  }
  if (!low->is_constant) {
    return moving_slice(whole, low, width, position);
  }
  const Type* result = types_.bits(width, false, position);
  const uint32_t first = count(low, "the end of a slice");
  if (type.kind == Type::Kind::bits && uint64_t{first} + width > type.width) {
    throw InputError(position, "slice [{}:{}] is outside '{}' ({} bits)",
                     uint64_t{first} + width - 1, first, describe(*whole), type.width);
  }
  if (whole->kind == Kind::number) {
    return number(result, whole->value >> first, position);
  }
  Expr* expr = make(Kind::slice, result, position, {whole});
  expr->index = first;
  expr->is_place = whole->is_place;
  expr->is_writable = whole->is_writable;
  return expr;
}

uint32_t Expressions::count(const Expr* expr, std::string_view what) {
  if (expr->kind != Kind::number || !expr->type->is_numeric()) {
    throw InputError(expr->position, "{} must be a number that is known at compile time", what);
  }
  const mpz_class value = expr->number();
  if (!value.fits_uint_p()) {
    throw InputError(expr->position, "{} cannot be {}", what, value < 0 ? "negative" : "so large");
  }
  return static_cast<uint32_t>(value.get_ui());
}

}  // namespace leapcert::p4
