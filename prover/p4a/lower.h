// Lowers `.p4a` to the core: one core state for each state.
#pragma once

#include "prover/frontend/language.h"
#include "prover/p4a/syntax.h"

namespace leapcert::p4a {

// Fills in the automaton, the notes and the fields of `parser`. Throws `InputError`.
void lower_file(const FileSyntax& file, const LowerContext& context, LoweredParser& parser);

}  // namespace leapcert::p4a
