// Finds the values that both sides share, where each has merged its paths in its own way.
#pragma once

#include "prover/engine/search/guesses.h"

namespace leapcert {

// Paths that meet within a leap leave values of the form `condition ? written : old`. Equalities
// are read off the terms, so a field would lose its partner if the two conditions were only spelt
// differently. Among the values that the other side does not hold, this drops the choices that
// `holds` decides, and gives a right value the term of a left one that `holds` shows it equals.
void unify_choices(Terms& terms, Arrival& arrival, const std::function<bool(Term)>& holds);

// Gives two compared outputs one value term where `holds` shows that they are equal. One side may
// have merged many paths to get what the other simply holds.
void unify_outputs(Terms& terms, std::span<const SharedPair> compared, Arrival& arrival,
                   const std::function<bool(Term)>& holds);

}  // namespace leapcert
