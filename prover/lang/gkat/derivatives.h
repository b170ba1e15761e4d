// From a GKAT program to a core automaton, by derivatives (Smolka et al., "Guarded Kleene Algebra
// with Tests", POPL 2020).
//
// A state is what remains to be run after an action. Each of its cases is the guard under which
// some action comes next, or under which the program halts. Guards stay formulas, and nothing is
// decided about them: a case that no atom satisfies, or a state that can never accept, is left for
// the proof.
#pragma once

#include "prover/lang/api/language.h"
#include "prover/lang/gkat/alphabet.h"

namespace leapcert::gkat {

// Fills in the parser's automaton and notes. Throws `InputError` at a limit.
void lower_program(const File& file, NodeIndex program, const Alphabet& alphabet, Terms& terms,
                   LoweredParser& parser);

}  // namespace leapcert::gkat
