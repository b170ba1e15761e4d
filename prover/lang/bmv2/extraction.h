// The operations that read the packet.
#pragma once

#include "prover/lang/bmv2/expressions.h"

namespace leapcert::bmv2 {

// Each may end the flow's state, and throws `InputError`.

// `extract`, or `extract_VL` if the length of the variable field is a second parameter.
void extract(Machine& machine, Json::List parameters);
void shift(Machine& machine, Json::List parameters);
void advance(Machine& machine, Json::List parameters);

// The `value` of a `lookahead` operand. It is no expression, as the switch takes none inside one.
struct Lookahead {
  explicit Lookahead(const Json& value);

  uint32_t end() const { return offset + width; }

  uint32_t offset = 0;
  uint32_t width = 0;
};

// Looks at the next `width` bits, where the switch makes sure only that `checked` bits are there,
// and reads on past the packet's end. Returns their offset in the window. Refuses `operand` if the
// claim could depend on what lies past the end.
uint32_t look_ahead(Machine& machine, uint32_t width, uint32_t checked, const Json& operand);

}  // namespace leapcert::bmv2
