// The names of the bits and variables that a scene reads.
#pragma once

#include "prover/tasks/diff/condition.h"
#include "prover/tasks/diff/condition_text.h"

namespace leapcert::diff {

// For the values in the scene itself.
Vocabulary vocabulary_of(const Trails& trails);

// For a condition, which other packets meet too: a field lends its name to bits only if every such
// packet goes on to read them into it.
Vocabulary vocabulary_of(const Trails& trails, const Condition& condition);

// A select's key, with the type of a lookahead in its name.
Field as_key(const Terms& terms, Field key);

std::map<Symbol, std::string> value_sets_of(const LoweredParser& parser);

}  // namespace leapcert::diff
