// Removes the bits and the noise of a leap from a condition, guided by a model.
#pragma once

#include "prover/core/evaluate.h"

namespace leapcert {

// Whether a leaf reads the bits or the noise of a leap.
bool is_of_leap(const Node& leaf);

// Given a `condition` that holds in `model`, returns an instance of it that reads no bit or noise
// of the leap and still holds in `model`. The instance implies that some leap satisfies
// `condition`.
//
// Where the condition compares such bits with something else, they are replaced by a term and not
// by their value. One instance of `bits == x` then covers every x, where values would take 2^width.
Term project(Terms& terms, Term condition, const Evaluator::LeafValue& model);

}  // namespace leapcert
