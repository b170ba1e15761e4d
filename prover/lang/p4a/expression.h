// Turns `.p4a` expressions into terms, checking their widths.
#pragma once

#include <functional>

#include "prover/core/terms.h"
#include "prover/lang/api/work_limit.h"
#include "prover/lang/p4a/syntax.h"

namespace leapcert::p4a {

// Gives the value of a name, or throws `InputError`.
using Lookup = std::function<Term(const Token& name)>;

// `work` must watch `terms`. Both throw `InputError`.
Term lower_expression(Terms& terms, WorkLimit& work, const Expression& expression,
                      const Lookup& lookup);
Term lower_condition(Terms& terms, WorkLimit& work, const Expression& expression,
                     const Lookup& lookup);

}  // namespace leapcert::p4a
