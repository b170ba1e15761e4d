// Evaluates the JSON's operands: objects with a `type` and a `value`.
#pragma once

#include "prover/lang/bmv2/integer.h"
#include "prover/lang/bmv2/machine.h"

namespace leapcert::bmv2 {

// A parameter of an operation, which must be of one of `types`. As a parameter, an expression is
// wrapped once more, and this gives what is inside. Throws `InputError`.
const Json& operand_of(const Json& parameter, std::initializer_list<std::string_view> types);

// None of these ends the flow's state, though each may add a check to it. They throw `InputError`
// if the operand is of another sort: the switch converts nothing by itself.
Integer evaluate_integer(Machine& machine, const Json& operand);
// Also refuses one that is not bounded.
Integer evaluate_bounded(Machine& machine, const Json& operand);
uint32_t evaluate_constant(Machine& machine, const Json& operand, uint32_t lowest,
                           uint32_t highest);
Term evaluate_condition(Machine& machine, const Json& operand);
void evaluate_for_checks(Machine& machine, const Json& operand);  // of any sort

// A `stack` is of either kind.
enum class Sort : uint8_t { field, header, header_union, header_stack, union_stack, stack };
p4::Place evaluate_place(Machine& machine, const Json& operand, Sort sort);
// A part of a key, for which `names_field` holds.
p4::Place evaluate_key(Machine& machine, const Json& part);

// Whether the operand is just the name of a field.
bool names_field(const Json& operand);

}  // namespace leapcert::bmv2
