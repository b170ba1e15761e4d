// Lowers the states of one parser, and the transitions between them.
#pragma once

#include "prover/bmv2/declarations.h"
#include "prover/frontend/language.h"

namespace leapcert::bmv2 {

// Fills in `lowered` from an element of the `parsers` of `program`. Throws `InputError`.
void lower_parser(const Json& program, const Json& parser, const Declarations& declarations,
                  const LowerContext& context, LoweredParser& lowered);

}  // namespace leapcert::bmv2
