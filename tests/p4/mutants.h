// Copies of a P4 program with one small change to its parsers or headers.
#pragma once

#include <optional>
#include <string>

#include "tests/support/random_problems.h"

namespace leapcert::testing {

enum class Mutation { constant, width, mask, case_order, target };
inline constexpr Mutation kMutations[] = {Mutation::constant, Mutation::width, Mutation::mask,
                                          Mutation::case_order, Mutation::target};

// Nothing if the text has no place for such a change. The result need not be well-typed.
std::optional<std::string> mutate(const std::string& text, Mutation mutation, Random& random);

}  // namespace leapcert::testing
