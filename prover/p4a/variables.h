// Finds the variables of a `.p4a` file and their widths.
#pragma once

#include "prover/core/automaton.h"
#include "prover/p4a/syntax.h"

namespace leapcert::p4a {

// The declared ones first, then those that are extracted, then those that are only assigned.
// Throws `InputError` if a width is given in two ways. A variable whose width cannot be inferred is
// left out, and reported where it is used.
std::vector<Variable> infer_variables(const FileSyntax& file);

}  // namespace leapcert::p4a
