// A term in the notation of P4.
#pragma once

#include "prover/lang/api/term_text.h"

namespace leapcert::diff {

// All values are unsigned, and what lies too deep is an ellipsis. `namer` must name every leaf.
std::string expression_text(const Terms& terms, Term term, const TermNamer& namer);

}  // namespace leapcert::diff
