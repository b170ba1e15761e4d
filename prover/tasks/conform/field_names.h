// The second check of a layout: whether the names of fields fit their bits.
#pragma once

#include "prover/tasks/conform/matching.h"

namespace leapcert::conform {

// The protocol's field whose name the placed one has, if it has none of that field's bits or only
// some.
const ProtocolField* misplaced_as(const Header::Part& part, const Placement& placed,
                                  const Protocol& protocol);

// Whether a name, which starts at `named` and may stand for several fields, fits its own field in
// size, or has its bits in one field of the holder.
bool is_telling(const Header::Part& part, const ProtocolField& named, const Protocol& protocol,
                const Holder& holder);

}  // namespace leapcert::conform
