// Which values a length may take, judged from the shape of its term.
#pragma once

#include <optional>
#include <vector>

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

struct Lengths {
  uint64_t stride = 1;  // a power of two that divides every value
  // All that it may take and perhaps more, in order, if they are few.
  std::optional<std::vector<uint64_t>> values;
};

// `length` has at most 32 bits.
Lengths possible_lengths(const Flow& flow, Term length);

}  // namespace leapcert::p4
