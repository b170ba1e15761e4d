// Lists the distinct ways in which two automata break a claim.
//
// The sides are *in step* while some rest of the packet would have both accept, at one offset and
// with the same headers. A way is the leap at which they fall out of step; or, if they never do,
// the outputs that differ or the place where the packet ends. Each way that is found is then
// excluded, and the search runs again.
#pragma once

#include "prover/base/deadline.h"
#include "prover/core/interpreter.h"

namespace leapcert {

struct DifferenceOptions {
  std::vector<Term> outputs;  // the conditions that `on_accept` is made of
  Term same_error = kTrue;    // what `on_failure` asks besides the outputs that it has
  std::vector<Term> outputs_on_failure;
  Term same_headers = kTrue;
  size_t most = 0;
};

struct Differences {
  std::vector<Counterexample> examples;  // replayed and minimised, one per way
  bool complete = false;                 // the search found that there is no other way
  bool timed_out = false;
};

// `first` is a counterexample, and leads the list. At the deadline, gives those found so far.
Differences list_differences(Terms& terms, const Problem& problem, Counterexample first,
                             DifferenceOptions options, const Deadline& deadline);

}  // namespace leapcert
