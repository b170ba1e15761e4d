// The `.p4a` front end: the P4 automata of the Leapfrog paper, and core text.
#pragma once

#include "prover/lang/api/language.h"

namespace leapcert {

// Reads `text` as a `.p4a` condition on the fields and variables of parsers in any language. Each
// parser comes with the prefix of its names. Throws `InputError`.
Term p4a_condition(Terms& terms, const SourceFile& text,
                   const std::vector<std::pair<std::string, const LoweredParser*>>& parsers);

}  // namespace leapcert
