// P4's operators on fixed-width values, as core terms. Constants are folded through them too.
#pragma once

#include "prover/core/terms.h"

namespace leapcert::p4 {

enum class Operator {
  add,
  subtract,
  saturating_add,
  saturating_subtract,
  multiply,
  bit_and,
  bit_or,
  bit_xor,
  shift_left,  // the amount is unsigned, and of any width
  shift_right,
  concatenate,
  equal,
  not_equal,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  logical_and,
  logical_or,
  divide,  // this and the next take an unsigned value and a positive constant
  modulo,
};

// `is_signed` is about `a`.
Term apply_operator(Terms& terms, Operator op, Term a, Term b, bool is_signed);

// A cast between two widths of the same signedness.
Term change_width(Terms& terms, Term value, uint32_t width, bool is_signed);

// `value[low + width - 1 : low]`, where bit 0 is the least significant.
Term low_slice(Terms& terms, Term value, uint32_t low, uint32_t width);

// `whole` with `part` in place of its bits from `low` up.
Term replace_slice(Terms& terms, Term whole, uint32_t low, Term part);

// Whether the unsigned `value` is `number`, which need not fit its width.
Term equals_number(Terms& terms, Term value, uint64_t number);

}  // namespace leapcert::p4
