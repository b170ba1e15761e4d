// Lowers `.p4a` to the core: one core state for each state.
#pragma once

#include "prover/core/automaton.h"
#include "prover/lang/api/language.h"
#include "prover/lang/p4a/syntax.h"

namespace leapcert::p4a {

// Fills in the automaton, the notes and the fields of `parser`. Throws `InputError`.
void lower_file(const FileSyntax& file, const LowerContext& context, LoweredParser& parser);

// The declared ones first, then those that are extracted, then those that are only assigned.
// Throws `InputError` if a width is given in two ways. A variable whose width cannot be inferred is
// left out, and reported where it is used.
std::vector<Variable> infer_variables(const FileSyntax& file);

}  // namespace leapcert::p4a
