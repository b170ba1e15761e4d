// Lowers the states of one parser, and the transitions between them.
#pragma once

#include "prover/lang/api/language.h"
#include "prover/lang/bmv2/declarations.h"
#include "prover/lang/bmv2/machine.h"

namespace leapcert::bmv2 {

// Fills in `lowered` from an element of the `parsers` of `program`. Throws `InputError`.
void lower_parser(const Json& program, const Json& parser, const Declarations& declarations,
                  const LowerContext& context, LoweredParser& lowered);

// Runs one element of `parser_ops`. May end the flow's state. Throws `InputError`.
void run_operation(Machine& machine, const Json& operation);

}  // namespace leapcert::bmv2
