// Puts into an arrival the bits that its conditions fix.
#pragma once

#include "prover/engine/search/guesses.h"

namespace leapcert {

// Where a condition such as `length == 3` makes a steering location constant, the constant replaces
// those bits in all values: a length that one side has branched on then counts down as a constant
// on the other. Each condition also gets a copy with the fixed bits put in, which may need fewer of
// the bits read. So do two `compared` variables, which are sorted, if that makes them one term: a
// side may write the constant that the other has read and checked.
void apply_known_bits(const Product& product, std::span<const SharedPair> compared,
                      Arrival& arrival);

}  // namespace leapcert
