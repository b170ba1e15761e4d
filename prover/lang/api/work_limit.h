// Bounds the time and memory that a reader spends on one parser.
//
// A short text can ask for much: a stack of stacks, a call that doubles at each level, a count that
// unrolls a cycle. Limits on single sizes do not bound their products, so each loop that a text can
// lengthen without growing itself also pays for its work here. docs/limits.md has the figures.
#pragma once

#include <cstdint>
#include <vector>

#include "prover/base/source.h"
#include "prover/core/terms.h"

namespace leapcert {

// A step keeps about a byte, or takes at most about 10 ns. Steps are counted, never timed, so what
// is refused is the same on every machine.
inline constexpr uint64_t kStepsPerVisit = 16;    // for a look-up, or an operation on small terms
inline constexpr uint64_t kStepsPerRecord = 128;  // for a small struct or an entry of a map

// Its methods throw `InputError` at `position` once a limit is passed.
class WorkLimit {
 public:
  WorkLimit() = default;
  // Also pays for each term that is added to `terms` from now on, and limits its depth.
  explicit WorkLimit(const Terms& terms);

  void spend(uint64_t steps, Position position);

  // For one operator on `operand`, which may be taken apart into its pieces or its runs of bits.
  void spend_on(Term operand, Position position);

 private:
  uint32_t add_depth(const Node& node);

  const Terms* terms_ = nullptr;
  std::vector<uint32_t> depths_;  // of the terms that have been paid for
  uint64_t spent_ = 0;
};

}  // namespace leapcert
