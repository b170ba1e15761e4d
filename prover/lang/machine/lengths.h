// Which values a length may take, judged from the shape of its term.
#pragma once

#include <optional>
#include <vector>

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

// A state per length proves quickest against a parser that lists the lengths itself, a loop against
// another loop. Only the first leaves the right offset when the packet runs short.
inline constexpr size_t kFewLengths = 64;
// The most bits that one turn of such a loop consumes.
inline constexpr uint64_t kMaxStride = 1024;

struct Lengths {
  uint64_t stride = 1;  // a power of two that divides every value
  // All that it may take and perhaps more, in order, if they are few.
  std::optional<std::vector<uint64_t>> values;
};

// `length` has at most 32 bits.
Lengths possible_lengths(const Flow& flow, Term length);

}  // namespace leapcert::p4
