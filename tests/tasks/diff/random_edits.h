// Small random edits to the text of a P4 program, of the sorts that commits have.
#pragma once

#include <string>

#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

// Makes one edit to a preprocessed program, and says what it was. The result need not be
// well-typed, nor parse any packet differently.
std::string edit_at_random(std::string& program, Random& random);

}  // namespace leapcert::testing
