// Finds causes until the rest holds: each packet that breaks it is traced to a cause, which then
// excuses it.
#pragma once

#include "prover/tasks/diff/call_results.h"
#include "prover/tasks/diff/rest.h"

namespace leapcert::diff {

class Finder {
 public:
  struct Proved {
    Obligation obligation;
    Problem problem;
    Decision decision;
  };

  // `base` is the problem of the versions, perhaps with another start. `known` are causes that need
  // not be found again.
  Finder(const Versions& versions, Problem base, std::vector<Cause> known, const Deadline& deadline)
      : versions_(versions),
        results_(versions),
        base_(std::move(base)),
        causes_(std::move(known)),
        deadline_(deadline) {}

  // Throws `Undecided`, and then has the causes that it found so far.
  void run();

  const std::vector<Cause>& causes() const { return causes_; }
  std::vector<Proved>& rest() { return proved_; }
  // Whether there were too many causes to list, so that the last one stands for all packets.
  bool is_rewrite() const { return is_rewrite_; }

 private:
  // The first obligation that does not hold gets causes. Returns whether there was one.
  bool advance();
  void explain(const Counterexample& example, const OutputSet& outputs);
  void explain_cut_short(const Cause& cause);
  bool add(Cause cause);
  void give_up_at(Target anchor, Scene scene);
  bool excuses_all_at(Target state) const;
  bool has_too_many() const;

  const Versions& versions_;
  const CallResults results_;
  const Problem base_;
  std::vector<Cause> causes_;
  const Deadline& deadline_;
  std::vector<Proved> proved_;
  bool is_rewrite_ = false;
};

}  // namespace leapcert::diff
