// What a search can tell when it reaches a limit before an answer.
#pragma once

#include "prover/base/error.h"
#include "prover/core/evidence.h"
#include "prover/engine/solver/work_tally.h"

namespace leapcert {

// All names are the core's.
class StoppedSearch : public Undecided {
 public:
  struct Place {
    Sided<std::string> states;  // or `accept` or `reject`
    size_t leaps = 0;
  };

  // `counted` is what the passes had added up, which lacks the solver calls of the one that
  // stopped.
  StoppedSearch(const Undecided& cause, const Terms& terms, const Problem& problem,
                const SearchStatistics& counted, const WorkTally& tally);

  SearchStatistics statistics;
  std::vector<Place> busiest;  // a few, most leaps first
  // The variables that are computed from their own value, and that steer a run from those places.
  Sided<std::vector<std::string>> counters;
};

}  // namespace leapcert
