// What makes the software switch abort, in place of failing with a parser error.
#pragma once

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

// Unless `condition` holds, the run fails with an error that no program can declare, and that is
// the same on both sides. As with `Flow::require`, the state goes on.
void abort_unless(Flow& flow, Term condition, std::string label);

// A call at `position` to `assert` or `assume`, to which the switch gives one meaning.
void check_assertion(Flow& flow, Term condition, Position position);

}  // namespace leapcert::p4
