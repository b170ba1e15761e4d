// From a packet on which the versions differ to its causes.
#pragma once

#include "prover/tasks/diff/condition.h"

namespace leapcert::diff {

// A variable on which later branches rest, and the values that the anchor gives it.
struct Steering {
  Term variable;
  Sided<Term> values;
};

struct Cause {
  Condition condition;
  bool is_total = false;  // it excuses the verdict, the offset and every output
  OutputSet outputs;      // otherwise, those that it excuses
  Scene scene;
  std::optional<Scene> shown = {};        // one that shows more, such as one in which both accept
  std::optional<Steering> steering = {};  // if that is why the paths differ
  // If the scene is of runs that start in the middle: a whole packet that gets there.
  std::optional<Counterexample> whole = {};
};

// The first excuses the difference in the path, if there is one; and else that in the first of
// `outputs` which differs. Any others have the same anchor.
std::vector<Cause> causes_of(const Versions& versions, const Problem& problem,
                             const Counterexample& example, const OutputSet& outputs,
                             const Deadline& deadline);

// Whether the output differs at the scene's end, or would on a packet that takes the same path.
bool may_differ(Trails& trails, Substitution& at_end, const Output& output);

}  // namespace leapcert::diff
