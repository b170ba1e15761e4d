// The operations of a parser state.
#pragma once

#include "prover/bmv2/machine.h"

namespace leapcert::bmv2 {

// Runs one element of `parser_ops`. May end the flow's state. Throws `InputError`.
void run_operation(Machine& machine, const Json& operation);

}  // namespace leapcert::bmv2
