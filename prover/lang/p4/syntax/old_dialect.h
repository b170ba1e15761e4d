// Tells P4-14, which is not read, from P4-16.
#pragma once

#include <span>

#include "prover/lang/p4/syntax/token.h"

namespace leapcert::p4 {

inline constexpr std::string_view kOldDialectAdvice =
    "this is P4-14: translate it with p4c, as in 'p4test --std p4-14 --pp NEW.p4 OLD.p4'";

// Throws `InputError` at the first declaration that P4-14 has and no valid P4-16 can. It lets a
// program with P4-16's `packet_in` pass, in which such a declaration is rather a slip.
void refuse_old_dialect(std::span<const Token> tokens);

}  // namespace leapcert::p4
