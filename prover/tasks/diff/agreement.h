// On which packets the two versions, from an anchor, soon meet again. A change's condition is made
// to keep clear of those.
#pragma once

#include "prover/tasks/diff/trails.h"

namespace leapcert::diff {

class Agreement {
 public:
  // Explores a bounded number of ways on each side: each as far as a state that both versions have,
  // unless the scene passes that state within `steps`.
  Agreement(Trails& trails, Sided<size_t> steps);

  // That they meet, with the same terms in each of these pairs of variables or fields.
  Term with_same(const Sided<std::vector<Term>>& values);

  // That some side has not failed by the end of what was explored.
  Term survival() const { return survival_; }

  bool is_tested_by(Side side, const Node& leaf) const;
  // Whether each side's first select reads something that the other does not test. The two then
  // part in a way for each pair of cases, all for one reason.
  bool is_rekeyed() const;

 private:
  void explore(Side side, size_t steps);

  Trails& trails_;
  Sided<std::vector<Way>> exits_;
  Term survival_ = kFalse;
  Sided<std::vector<Term>> first_keys_;  // as leaves
  Sided<std::set<Term>> tested_;         // likewise
};

}  // namespace leapcert::diff
