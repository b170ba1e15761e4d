#include <algorithm>

#include "prover/lang/bmv2/extraction.h"
#include "prover/lang/bmv2/states.h"
#include "prover/lang/machine/assertions.h"

namespace leapcert::bmv2 {
namespace {

using p4::Operator;
using p4::Place;
using p4::Type;
using Parameters = Json::List;

// An operation, or a primitive that the operation `primitive` calls.
struct Action {
  std::string_view name;
  size_t parameter_count;
  void (*run)(Machine& machine, Parameters parameters);
};

void run_action(Machine& machine, const Json& call, std::span<const Action> actions,
                std::string_view what) {
  const Json& name = call["op"];
  const auto action = std::ranges::find(actions, name.string(), &Action::name);
  if (action == actions.end()) {
    name.refuse("unknown or unsupported {} '{}'", what, name.string());
  }
  action->run(machine, call["parameters"].tuple(action->parameter_count));
}

// The operand that a parameter of a primitive stands for.
const Json& argument(const Json* parameter) {
  return operand_of(*parameter, {"hexstr", "field", "stack_field", "header", "header_stack",
                                 "header_union", "header_union_stack", "expression"});
}

bool is_variable(const Place& field) { return field.type->kind == Type::Kind::varbit; }

void copy_variable_field(Machine& machine, const Place& target, const Json& source) {
  const Place original = evaluate_place(machine, source, Sort::field);
  if (!is_variable(target) || !p4::same_type(*original.type, *target.type)) {
    source.refuse("'{}' and '{}' are not of one type of variable length", original.name,
                  target.name);
  }
  machine.headers.copy(target, original);
}

void assign_number(Machine& machine, const Place& target, const Json& source) {
  if (is_variable(target)) {
    source.refuse("'{}' has a variable length, which the switch does not copy here", target.name);
  }
  if (names_field(source) && target.type->kind == Type::Kind::bits) {
    // A plain copy keeps an undefined value so.
    const Place original = evaluate_place(machine, source, Sort::field);
    if (p4::same_type(*original.type, *target.type)) {
      machine.headers.copy(target, original);
      return;
    }
  }
  const Integer value = evaluate_integer(machine, source);
  // Each operator of the source may be worked out at the width of the target.
  machine.flow.spend(source.size() * (target.type->width / 16));
  machine.headers.store(target, value, source);
}

void set(Machine& machine, Parameters parameters) {
  const Place target = evaluate_place(machine, operand_of(*parameters[0], {"field"}), Sort::field);
  const Json& given = *parameters[1];
  const Json& source = operand_of(given, {"field", "hexstr", "lookahead", "expression"});
  if (is_variable(target) && given["type"].string() == "field") {
    copy_variable_field(machine, target, source);
  } else if (!is_variable(target) && given["type"].string() == "lookahead") {
    const Lookahead bits(source["value"]);
    // The switch checks that the packet has as many bytes as are wanted, but forgets the offset.
    const uint32_t start = look_ahead(machine, bits.end(), bits.width, source);
    // Bits of just the field's width are taken as an extraction takes them, with their sign.
    const bool has_sign = target.type->is_signed && bits.width == target.type->width;
    machine.headers.store(
        target, {machine.terms, machine.terms.window(start + bits.offset, bits.width), has_sign},
        source);
  } else {
    assign_number(machine, target, source);
  }
}

template <void (*kAssign)(Machine&, const Place&, const Json&)>
void assign_field(Machine& machine, Parameters parameters) {
  const Place target = evaluate_place(machine, argument(parameters[0]), Sort::field);
  kAssign(machine, target, argument(parameters[1]));
}

// Some releases of p4c write an error's number in decimal, which the switch reads as hex.
void warn_if_unlisted(Machine& machine, const mpz_class& number, const Json& operand) {
  const Numbering& errors = machine.declarations.errors();
  if (std::ranges::any_of(errors, [&](const auto& error) { return number == error.second; })) {
    return;
  }
  if (operand.kind() == Json::Kind::number || !number.fits_uint_p()) {
    operand.refuse("'errors' has no error number {:.40}", number.get_str());
  }
  machine.flow.draft().warnings.push_back(diagnostic(
      operand.position(), "warning",
      fmt::format("the switch reads this as error number {}, which 'errors' does not list",
                  number.get_str())));
}

// The switch aborts when it looks for the name of an error that is not listed. It has no state
// that rejects, so to fail with NoError is to accept.
void verify(Machine& machine, Parameters parameters) {
  p4::Flow& flow = machine.flow;
  Terms& terms = machine.terms;
  const Term holds = evaluate_condition(machine, *parameters[0]);
  const Json& error = *parameters[1];
  const Integer number = [&] {
    const p4::Flow::Guard guard(flow, terms.bit_not(holds));
    // Early formats give a bare number.
    return error.kind() == Json::Kind::number ? Integer(terms, error.number())
                                              : evaluate_bounded(machine, error);
  }();
  if (const std::optional<mpz_class> fixed = number.constant()) {
    warn_if_unlisted(machine, *fixed, error);
  }
  Term is_listed = kFalse;
  Term accepts = kFalse;
  for (const auto& [name, listed] : machine.declarations.errors()) {
    flow.spend(error.size() * (kStepsPerVisit + number.width() / 16));
    const Term matches = Integer::compare(Operator::equal, number, Integer(terms, listed));
    is_listed = terms.bit_or(is_listed, matches);
    if (name == "NoError") {
      accepts = terms.bit_and(matches, terms.bit_not(holds));
    } else {
      flow.require(terms.implies(matches, holds), name, "verify fails");
    }
  }
  p4::abort_unless(flow, terms.bit_or(holds, is_listed), "verify fails with no listed error");
  if (accepts != kFalse) {
    const Target next = flow.add_continuation();
    flow.add_case(accepts, kAccept, "verify fails with NoError");
    flow.jump(next);
    flow.enter(next);
  }
}

void assertion(Machine& machine, Parameters parameters) {
  const Integer value = evaluate_bounded(machine, argument(parameters[0]));
  p4::check_assertion(machine.flow,
                      Integer::compare(Operator::not_equal, value, Integer(machine.terms, 0)),
                      parameters[0]->position());
}

void add_header(Machine& machine, Parameters parameters) {
  machine.headers.add_header(evaluate_place(machine, argument(parameters[0]), Sort::header));
}

void remove_header(Machine& machine, Parameters parameters) {
  machine.headers.remove_header(evaluate_place(machine, argument(parameters[0]), Sort::header));
}

template <Sort kSort>
void assign_whole(Machine& machine, Parameters parameters) {
  const Place target = evaluate_place(machine, argument(parameters[0]), kSort);
  const Place source = evaluate_place(machine, argument(parameters[1]), kSort);
  const bool fits = kSort == Sort::header
                        ? &machine.headers.wire_type(target) == &machine.headers.wire_type(source)
                        : p4::same_type(*target.type, *source.type);
  if (!fits) {
    parameters[1]->refuse("'{}' is not of the type of '{}'", source.name, target.name);
  }
  machine.headers.assign(target, source, *parameters[1]);
}

template <bool kPushes>
void shift_stack(Machine& machine, Parameters parameters) {
  const Place stack = evaluate_place(machine, argument(parameters[0]), Sort::stack);
  const uint32_t count = evaluate_constant(machine, argument(parameters[1]), 0, UINT32_MAX);
  const int64_t distance = std::min(count, stack.type->size);
  machine.flow.assume("the switch is built to push and pop stacks as P4-16 does, not as P4-14");
  machine.headers.shift(stack, kPushes ? distance : -distance);
}

// Whether the switch finds a pair of braces in `format` for each of its values. It looks for none
// at the very start, nor right after one that it has filled in.
bool fits_format(const std::string& format, size_t values) {
  const auto find_unescaped = [&](char brace, size_t from) {
    size_t at = format.find(brace, from);
    while (at != std::string::npos && format[at - 1] == '\\') {
      at = format.find(brace, at + 1);
    }
    return at;
  };
  size_t pairs = 0;
  for (size_t open = find_unescaped('{', 1); open != std::string::npos; ++pairs) {
    const size_t close = find_unescaped('}', open);
    if (close == std::string::npos) {
      return false;
    }
    open = find_unescaped('{', close + 2);
  }
  return pairs == values;
}

void log_message(Machine& machine, Parameters parameters) {
  const Json& format = operand_of(*parameters[0], {"string"})["value"];
  const Json::List values = operand_of(*parameters[1], {"parameters_vector"})["value"].elements();
  for (const Json* value : values) {
    evaluate_for_checks(machine, argument(value));
  }
  p4::abort_unless(machine.flow, fits_format(format.string(), values.size()) ? kTrue : kFalse,
                   "the format of log_msg does not fit its values");
  machine.flow.assume("what log_msg prints is not compared");
}

constexpr Action kPrimitives[] = {
    {"assign", 2, assign_field<assign_number>},
    {"assign_VL", 2, assign_field<copy_variable_field>},
    {"modify_field", 2, assign_field<assign_number>},
    {"add_header", 1, add_header},
    {"remove_header", 1, remove_header},
    {"assign_header", 2, assign_whole<Sort::header>},
    {"assign_union", 2, assign_whole<Sort::header_union>},
    {"assign_header_stack", 2, assign_whole<Sort::header_stack>},
    {"assign_union_stack", 2, assign_whole<Sort::union_stack>},
    {"push", 2, shift_stack<true>},
    {"pop", 2, shift_stack<false>},
    {"assert", 1, assertion},
    {"assume", 1, assertion},
    {"log_msg", 2, log_message},
};

void primitive(Machine& machine, Parameters parameters) {
  run_action(machine, *parameters[0], kPrimitives, "primitive");
}

constexpr Action kOperations[] = {
    {"extract", 1, extract},     {"extract_VL", 2, extract}, {"set", 2, set},
    {"verify", 2, verify},       {"shift", 1, shift},        {"advance", 1, advance},
    {"primitive", 1, primitive},
};

}  // namespace

void run_operation(Machine& machine, const Json& operation) {
  machine.flow.settle();
  run_action(machine, operation, kOperations, "parser operation");
}

}  // namespace leapcert::bmv2
