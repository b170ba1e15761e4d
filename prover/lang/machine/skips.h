// Lowers fixed-size skips that add up to many lengths as one `advance` of their sum is lowered.
//
// A loop against a large read takes a proof for each count, and against another loop only one. So
// the states of such a ladder consume nothing, and add their sizes to a debt, which a loop pays on
// every way out. As they look at no bit, they compute the same whenever the bits are consumed. Only
// a run that falls short ends otherwise: it still fails with PacketTooShort, but at another offset,
// with another store, and after more guards. So no claim that looks at failed runs may use this.
#pragma once

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

// The last step on a draft, for the ladders that are over `loop_threshold`.
void defer_skips(Flow& flow);

}  // namespace leapcert::p4
