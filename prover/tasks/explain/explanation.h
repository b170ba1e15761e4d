// A counterexample, told in the user's own terms.
#pragma once

#include "prover/tasks/explain/influence.h"
#include "prover/tasks/explain/parting.h"

namespace leapcert {

// An output on which the sides disagree. A side that lacks it has an empty name.
using Difference = Sided<NamedValue>;

struct Explanation {
  BitVector packet;
  std::optional<std::string> text;   // the packet in its language's notation, if that has one
  std::vector<FieldValues> history;  // if the packet stands for one
  std::string reason;                // one sentence
  Sided<Trace> traces;
  std::optional<Parting> parting;
  std::vector<Difference> differences;
  std::vector<NamedValue> required_values;  // of the fields in a --require that fails
  Influences influences;
  // Under a bound on recursion: a sentence on whether the difference is still there without it, and
  // whether it is not, if that could be told.
  std::string without_bound;
  std::optional<bool> is_artefact;
};

// Replays the counterexample on both sides. Throws `std::logic_error` if it does not break the
// claim.
Explanation explain(Task& task, const Counterexample& certified);

}  // namespace leapcert
