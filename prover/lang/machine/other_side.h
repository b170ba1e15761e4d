// Which form of a skip proves quickest against the other side of a comparison: a loop against a
// loop, and fixed sizes against fixed sizes. Both forms accept the same, with the same outputs, so
// a wrong choice costs only time.
#pragma once

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

// An entry of `LowerContext::options` that no flag sets. It gives `loop_threshold` outright.
inline constexpr const char* kLoopThresholdOption = "loop threshold";

// Skips that may take more lengths than this should be a loop. There is none without another side,
// or if that has no loop to meet. Not for claims that observe failures. The first call may cost a
// lowering of the other side.
std::optional<size_t> loop_threshold(Flow& flow);

// A bound from below on that, which costs nothing.
size_t least_loop_threshold(const Flow& flow);

}  // namespace leapcert::p4
