// Outputs that only one version has, and that are the other's under a new name.
#pragma once

#include "prover/tasks/diff/versions.h"

namespace leapcert::diff {

struct Renames {
  NamePairs same;     // fields, and whole headers and stacks
  NamePairs negated;  // flags that now say the opposite
};

// Pairs outputs that the same states give the same values, and where there is a choice goes by
// their names. This is a guess, which decides only what is compared with what.
Renames guess_renames(Task& task);

}  // namespace leapcert::diff
