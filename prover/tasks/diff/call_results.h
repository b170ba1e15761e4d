// What rests on the results of calls to externs that have no model.
//
// The two versions share those results only because the calls are compared, which happens where
// both accept. So a cause that excuses a call must excuse what rests on its result; and one that
// excuses whole packets must do so whatever the results are.
#pragma once

#include "prover/engine/search/liveness.h"
#include "prover/tasks/diff/cause.h"

namespace leapcert::diff {

class CallResults {
 public:
  explicit CallResults(const Versions& versions);

  // Widens a cause as far as it must be. Returns the states from which, for its sake, all packets
  // must be excused: those of the old version that branch on a result on the way to its anchor.
  std::vector<Target> widen(Cause& cause) const;

 private:
  bool is_tainted(Term term) const;
  bool branches_on_result(const State& state) const;

  const Versions& versions_;
  Sided<VariableSet> tainted_;
  bool has_results_ = false;
};

}  // namespace leapcert::diff
