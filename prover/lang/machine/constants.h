// Constant propagation over a draft. It is what shows that a field which was extracted earlier is
// defined, so that reading it draws no noise.
#pragma once

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

// What is known about the variables that some state reads.
struct ConstantFacts {
  static constexpr uint32_t kUnread = UINT32_MAX;

  // The constant that `variable` holds whenever `state` has run, or else its leaf.
  Term after(const Flow& flow, uint32_t state, uint32_t variable) const {
    return column[variable] == kUnread ? flow.leaf(variable) : rows[state][column[variable]];
  }

  std::vector<uint32_t> column;         // per variable
  std::vector<std::vector<Term>> rows;  // per state; empty if no run reaches it
};

// Puts the constants into the states, and drops the cases that then cannot be taken.
// Throws `InputError` if the draft is too large.
ConstantFacts propagate_constants(Flow& flow);

}  // namespace leapcert::p4
