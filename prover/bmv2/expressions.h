// Evaluates the JSON's operands: objects with a `type` and a `value`.
#pragma once

#include "prover/bmv2/integer.h"
#include "prover/bmv2/machine.h"

namespace leapcert::bmv2 {

// None of these ends the flow's state, though each may add a check to it. They throw `InputError`
// if the operand is of another sort: the switch converts nothing by itself.
Integer evaluate_integer(Machine& machine, const Json& operand);
// Also refuses one that is not bounded.
Integer evaluate_bounded(Machine& machine, const Json& operand);
uint32_t evaluate_constant(Machine& machine, const Json& operand, uint32_t lowest,
                           uint32_t highest);
Term evaluate_condition(Machine& machine, const Json& operand);

enum class Sort : uint8_t { field, header, header_union, stack };
p4::Place evaluate_place(Machine& machine, const Json& operand, Sort sort);

// Whether the operand is just the name of a field.
bool names_field(const Json& operand);

// The `value` of a `lookahead` operand. It is no expression, as the switch takes none inside one.
struct Lookahead {
  explicit Lookahead(const Json& value);

  uint32_t end() const { return offset + width; }

  uint32_t offset = 0;
  uint32_t width = 0;
};

// Looks at the next `width` bits, where the switch does not check that the packet has them all.
// Returns their offset in the window, and may end the flow's state.
uint32_t look_ahead_unchecked(Machine& machine, uint32_t width);

}  // namespace leapcert::bmv2
