// The expressions of `#if` and `#elif`. They are C, whose precedences are not those of P4.
#pragma once

#include <span>

#include "prover/p4/syntax/cpp_token.h"

namespace leapcert::p4 {

// `tokens` have been expanded, and a name that is left counts as 0. Throws `InputError`.
bool if_condition_holds(std::span<const CppToken> tokens, Position directive);

}  // namespace leapcert::p4
