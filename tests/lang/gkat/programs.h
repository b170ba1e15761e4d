// Seeded random GKAT programs, and their guarded strings by the textbook definition.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

// An s-expression over the tests `a` and `b` and the actions `p` and `q`.
struct Expression {
  std::string head;
  std::vector<Expression> parts = {};

  std::string text() const;
};

Expression random_program(Random& random, int depth);

// The program with laws of GKAT applied here and there, and if `slip` is set, some that are none.
Expression rewritten(Random& random, Expression program, bool slip);

// Each atom is a digit, with bit 0 for `a` and bit 1 for `b`: "3p0".
std::set<std::string> guarded_strings(const Expression& program, size_t most_actions);

}  // namespace leapcert::testing
