// Turns `.p4a` expressions into terms, checking their widths.
#pragma once

#include <functional>

#include "prover/core/terms.h"
#include "prover/p4a/syntax.h"

namespace leapcert::p4a {

// Gives the value of a name, or throws `InputError`.
using Lookup = std::function<Term(const Token& name)>;

// Both throw `InputError`.
Term lower_expression(Terms& terms, const Expression& expression, const Lookup& lookup);
Term lower_condition(Terms& terms, const Expression& expression, const Lookup& lookup);

}  // namespace leapcert::p4a
