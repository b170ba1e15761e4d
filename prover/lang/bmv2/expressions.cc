#include "prover/lang/bmv2/expressions.h"

#include <algorithm>
#include <bit>
#include <variant>

#include "prover/lang/machine/assertions.h"

namespace leapcert::bmv2 {
namespace {

using p4::Operator;
using p4::Place;
using p4::Type;
using Space = Declarations::Space;

// A `Term` is a condition.
using Result = std::variant<Integer, Term, Place>;

template <typename Meaning>
using Table = std::initializer_list<std::pair<std::string_view, Meaning>>;

const Table<Space> kSpaces = {{"header", Space::header},
                              {"header_union", Space::header_union},
                              {"header_stack", Space::header_stack},
                              {"header_union_stack", Space::union_stack}};
const Table<Operator> kArithmetic = {{"+", Operator::add},      {"-", Operator::subtract},
                                     {"*", Operator::multiply}, {"&", Operator::bit_and},
                                     {"|", Operator::bit_or},   {"^", Operator::bit_xor}};
const Table<Operator> kOrderings = {{"<", Operator::less},
                                    {"<=", Operator::less_or_equal},
                                    {">", Operator::greater},
                                    {">=", Operator::greater_or_equal}};

template <typename Meaning>
std::optional<Meaning> look_up(Table<Meaning> table, std::string_view name) {
  for (const auto& [key, meaning] : table) {
    if (key == name) {
      return meaning;
    }
  }
  return std::nullopt;
}

Sort sort_of(const Type& type) {
  if (type.kind == Type::Kind::header || type.kind == Type::Kind::structure) {
    return Sort::header;
  }
  if (type.kind == Type::Kind::header_union) {
    return Sort::header_union;
  }
  if (type.is_stack()) {
    return type.element->kind == Type::Kind::header ? Sort::header_stack : Sort::union_stack;
  }
  return Sort::field;
}

bool is_condition(const Result& result) { return std::holds_alternative<Term>(result); }

class Evaluator {
 public:
  explicit Evaluator(Machine& machine)
      : machine_(machine), terms_(machine.terms), headers_(machine.headers) {}

  Integer integer(const Json& operand) { return as_integer(evaluate(operand), operand); }
  Integer bounded(const Json& operand) { return as_bounded(evaluate(operand), operand); }
  Term condition(const Json& operand) { return as_condition(evaluate(operand), operand); }
  Place place(const Json& operand, Sort sort) { return as_place(evaluate(operand), operand, sort); }

  uint32_t constant(const Json& operand, uint32_t lowest, uint32_t highest) {
    const std::optional<mpz_class> value = integer(operand).constant();
    if (!value || *value < lowest || *value > highest) {
      operand.refuse("expected a constant from {} to {}", lowest, highest);
    }
    return static_cast<uint32_t>(value->get_ui());
  }

  Result evaluate(const Json& operand) {
    Result result = evaluate_unpaid(operand);
    const Integer* number = std::get_if<Integer>(&result);
    const uint64_t width = number != nullptr && number->is_bounded() ? number->width() : 0;
    machine_.flow.spend(kStepsPerRecord + width);
    return result;
  }

  // Only a key can name a field of the last union of a stack.
  Place key(const Json& part) {
    if (part["type"].string() != "union_stack_field") {
      return place(part, Sort::field);
    }
    const Json::List names = part["value"].tuple(3);
    return headers_.member(headers_.member(last(Space::union_stack, *names[0]), *names[1]),
                           *names[2]);
  }

 private:
  Integer literal(const mpz_class& value) const { return {terms_, value}; }

  Integer as_integer(Result result, const Json& operand) {
    if (Integer* value = std::get_if<Integer>(&result)) {
      return std::move(*value);
    }
    const Place* field = std::get_if<Place>(&result);
    if (field == nullptr || sort_of(*field->type) != Sort::field) {
      operand.refuse("expected a number");
    }
    if (field->type->kind == Type::Kind::varbit) {
      operand.refuse("'{}' has a variable length, and can only be copied", field->name);
    }
    return headers_.number(*field);
  }

  Integer as_bounded(Result result, const Json& operand) {
    Integer value = as_integer(std::move(result), operand);
    if (!value.is_bounded()) {
      operand.refuse("this number may have more than {} bits", Integer::kMaxExactWidth);
    }
    return value;
  }

  static Term as_condition(const Result& result, const Json& operand) {
    if (!is_condition(result)) {
      operand.refuse("expected a condition");
    }
    return std::get<Term>(result);
  }

  static Place as_place(const Result& result, const Json& operand, Sort sort) {
    constexpr const char* kNames[] = {"a field",        "a header",      "a header union",
                                      "a header stack", "a union stack", "a stack"};
    const Place* found = std::get_if<Place>(&result);
    if (found == nullptr ||
        (sort == Sort::stack ? !found->type->is_stack() : sort_of(*found->type) != sort)) {
      operand.refuse("expected {}", kNames[static_cast<size_t>(sort)]);
    }
    return *found;
  }

  Result evaluate_unpaid(const Json& operand) {
    const std::string& type = operand["type"].string();
    const Json& value = operand["value"];
    if (type == "expression") {
      return operation(value);
    }
    if (type == "hexstr") {
      return literal(value.hex());
    }
    if (type == "bool") {
      return value.boolean() ? kTrue : kFalse;
    }
    if (const std::optional<Space> space = look_up(kSpaces, type)) {
      return headers_.find(*space, value);
    }
    if (type == "field") {
      const Json::List names = value.tuple(2);
      if (const std::string name = names[0]->string() + "." + names[1]->string();
          machine_.declarations.is_alias(name)) {
        value.refuse("'{}' is both a field and an alias of another", name);
      }
      return headers_.member(headers_.find(Space::header, *names[0]), *names[1]);
    }
    if (type == "stack_field") {
      const Json::List names = value.tuple(2);
      return headers_.member(last(Space::header_stack, *names[0]), *names[1]);
    }
    operand["type"].refuse("an operand of type '{}' is not supported here", type);
  }

  Result operation(const Json& node) {
    const std::string& op = node["op"].string();
    if (const std::optional<Operator> arithmetic = look_up(kArithmetic, op)) {
      const bool is_unary = (op == "+" || op == "-") && node.find("left") == nullptr;
      Integer left = is_unary ? literal(0) : integer(node["left"]);
      return Integer::combine(*arithmetic, std::move(left), integer(node["right"]));
    }
    if (const std::optional<Operator> ordering = look_up(kOrderings, op)) {
      const Integer left = bounded(node["left"]);
      return Integer::compare(*ordering, left, bounded(node["right"]));
    }
    if (op == "==" || op == "!=") {
      const Term same = equal(node["left"], node["right"]);
      return op == "==" ? same : terms_.bit_not(same);
    }
    if (op == "and" || op == "or") {
      // The switch evaluates both sides, whatever the first gives.
      const Term left = condition(node["left"]);
      const Term right = condition(node["right"]);
      return op == "and" ? terms_.bit_and(left, right) : terms_.bit_or(left, right);
    }
    if (op == "<<" || op == ">>") {
      return shift(node, op == "<<");
    }
    if (op == "/" || op == "%") {
      return divide(node, op == "/");
    }
    if (op == "two_comp_mod" || op == "sat_cast" || op == "usat_cast") {
      return cast(node, op);
    }
    if (op == "?") {
      return choose(node);
    }
    if (op == "dereference_header_stack" || op == "dereference_stack" ||
        op == "dereference_union_stack") {
      return element(node,
                     op == "dereference_union_stack" ? Sort::union_stack : Sort::header_stack);
    }
    if (op == "access_field") {
      return field_at(place(node["left"], Sort::header), node["right"]);
    }
    if (op == "access_union_header") {
      node["op"].refuse("the switch takes '{}' for 'access_field', with no defined result", op);
    }
    return unary_operation(node, op);
  }

  Result unary_operation(const Json& node, const std::string& op) {
    const auto operand = [&]() -> const Json& {
      if (const Json* left = node.find("left")) {
        left->refuse("'{}' takes no left operand", op);
      }
      return node["right"];
    };
    if (op == "not") {
      return terms_.bit_not(condition(operand()));
    }
    if (op == "~") {
      return Integer::combine(Operator::bit_xor, integer(operand()), literal(-1));
    }
    if (op == "d2b") {
      return Integer::compare(Operator::not_equal, bounded(operand()), literal(0));
    }
    if (op == "b2d") {
      return Integer(terms_, condition(operand()), false);
    }
    if (op == "valid" || op == "valid_union") {
      return headers_.is_valid(place(operand(), op == "valid" ? Sort::header : Sort::header_union));
    }
    if (op == "size_stack") {
      return count(place(operand(), Sort::stack));
    }
    if (op == "last_stack_index") {
      // The switch subtracts in 64 bits.
      const Integer index =
          Integer::combine(Operator::subtract, count(place(operand(), Sort::stack)), literal(1));
      return Integer::combine(Operator::bit_and, index, literal(UINT64_MAX));
    }
    node["op"].refuse("unknown operator '{}'", op);
  }

  Term equal(const Json& left, const Json& right) {
    Result first = evaluate(left);
    if (is_condition(first)) {
      return terms_.equal(std::get<Term>(first), condition(right));
    }
    if (const Place* header = std::get_if<Place>(&first);
        header != nullptr && sort_of(*header->type) == Sort::header) {
      return headers_.equal(*header, place(right, Sort::header));
    }
    const Integer number = as_bounded(std::move(first), left);
    return Integer::compare(Operator::equal, number, bounded(right));
  }

  Integer shift(const Json& node, bool to_left) {
    Integer value = to_left ? integer(node["left"]) : bounded(node["left"]);
    Integer amount = bounded(node["right"]);
    if (const std::optional<mpz_class> fixed = amount.constant()) {
      amount = literal(*fixed);
    }
    if (amount.is_signed() || amount.width() > 32) {
      node["right"].refuse("this shift amount may be negative, or have more than 32 bits");
    }
    return to_left ? Integer::shift_left(std::move(value), amount) : value.shifted_right(amount);
  }

  Integer divide(const Json& node, bool wants_quotient) {
    const Integer dividend = bounded(node["left"]);
    const uint32_t divisor = constant(node["right"], 1, UINT32_MAX);
    if (dividend.is_signed() || !std::has_single_bit(divisor)) {
      node.refuse("only the division of an unsigned number by a power of two is supported");
    }
    return wants_quotient ? dividend.shifted_right(literal(std::countr_zero(divisor)))
                          : Integer::combine(Operator::bit_and, dividend, literal(divisor - 1));
  }

  Integer cast(const Json& node, const std::string& op) {
    const Integer value = op == "two_comp_mod" ? integer(node["left"]) : bounded(node["left"]);
    const uint32_t width = constant(node["right"], 1, Integer::kMaxExactWidth - 1);
    if (op == "two_comp_mod") {
      return {terms_, value.low_bits(width), true};
    }
    const mpz_class half = mpz_class(1) << (width - 1);
    return op == "sat_cast" ? value.clamped(-half, half - 1) : value.clamped(0, 2 * half - 1);
  }

  Result choose(const Json& node) {
    const Term chosen = condition(node["cond"]);
    const auto branch = [&](const Json& operand, Term when) -> Result {
      const p4::Flow::Guard guard(machine_.flow, when);
      Result result = evaluate(operand);
      return is_condition(result) ? result : as_integer(std::move(result), operand);
    };
    Result then = branch(node["left"], chosen);
    Result otherwise = branch(node["right"], terms_.bit_not(chosen));
    if (is_condition(then)) {
      return terms_.choice(chosen, std::get<Term>(then), as_condition(otherwise, node["right"]));
    }
    return Integer::choose(chosen, std::get<Integer>(std::move(then)),
                           as_integer(std::move(otherwise), node["right"]));
  }

  Integer count(const Place& stack) {
    return {terms_, headers_.bits(headers_.count(stack)), false};
  }

  Place last(Space space, const Json& name) {
    const Place stack = headers_.find(space, name);
    p4::abort_unless(machine_.flow, Integer::compare(Operator::not_equal, count(stack), literal(0)),
                     stack.name + " is empty");
    return machine_.storage.last(stack);
  }

  Place element(const Json& node, Sort sort) {
    const Place stack = place(node["left"], sort);
    const Integer index = bounded(node["right"]);
    const Term is_natural = Integer::compare(Operator::greater_or_equal, index, literal(0));
    const Term is_inside = terms_.bit_and(
        is_natural, Integer::compare(Operator::less, index, literal(stack.type->size)));
    p4::abort_unless(machine_.flow, is_inside, stack.name + " has no such element");
    const uint32_t width = headers_.count(stack).type->width;
    return machine_.storage.element(stack, index.low_bits(width), false);
  }

  Place field_at(const Place& whole, const Json& offset) const {
    // To the switch, the hidden field is the last. In our layout of metadata it is the first.
    if (whole.type->kind == Type::Kind::header && offset.number() == whole.type->members.size()) {
      return headers_.validity(whole);
    }
    const size_t index =
        size_t{offset.number()} + (whole.type->kind == Type::Kind::structure ? 1 : 0);
    if (index >= whole.type->members.size()) {
      offset.refuse("'{}' has no member number {}", whole.name, offset.number());
    }
    return whole.member(index);
  }

  Machine& machine_;
  Terms& terms_;
  Headers& headers_;
};

}  // namespace

Integer evaluate_integer(Machine& machine, const Json& operand) {
  return Evaluator(machine).integer(operand);
}

Integer evaluate_bounded(Machine& machine, const Json& operand) {
  return Evaluator(machine).bounded(operand);
}

uint32_t evaluate_constant(Machine& machine, const Json& operand, uint32_t lowest,
                           uint32_t highest) {
  return Evaluator(machine).constant(operand, lowest, highest);
}

Term evaluate_condition(Machine& machine, const Json& operand) {
  return Evaluator(machine).condition(operand);
}

Place evaluate_place(Machine& machine, const Json& operand, Sort sort) {
  return Evaluator(machine).place(operand, sort);
}

Place evaluate_key(Machine& machine, const Json& part) { return Evaluator(machine).key(part); }

void evaluate_for_checks(Machine& machine, const Json& operand) {
  Evaluator(machine).evaluate(operand);
}

bool names_field(const Json& operand) {
  const std::string& type = operand["type"].string();
  return type == "field" || type == "stack_field" || type == "union_stack_field";
}

const Json& operand_of(const Json& parameter, std::initializer_list<std::string_view> types) {
  const Json& type = parameter["type"];
  if (std::ranges::count(types, type.string()) == 0) {
    type.refuse("the switch does not load a parameter of type '{}' here", type.string());
  }
  if (type.string() != "expression") {
    return parameter;
  }
  const Json& inner = parameter["value"];
  if (!inner.has("type")) {
    inner.refuse("the switch does not load this: as a parameter, an expression is wrapped twice");
  }
  return inner;
}

}  // namespace leapcert::bmv2
