// Random packets that get deep into two automata: each is an earlier one, changed where it came to
// some state.
#pragma once

#include <map>
#include <set>

#include "prover/engine/search/window_constants.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

struct Trial {
  Counterexample example;  // which need not break the claim
  Sided<Run> runs;
  Sided<std::vector<Target>> paths;
};

// Its arguments must outlive it.
class Steering {
 public:
  Steering(const Terms& terms, const Problem& problem, Random& random);

  Trial next();
  // Later packets may be variations of this one, whose end is filled up at random.
  Trial next_from(Counterexample example);
  size_t states_reached(Side side) const;

 private:
  struct Arrival {
    Side side = Side::left;
    Step step;
    std::shared_ptr<const Counterexample> example;
    size_t variations = 0;  // that were made at its state
  };

  void collect_guard_parts(Side side, Term term, std::set<Term>& seen);
  Trial run(Counterexample whole);
  Arrival& least_varied();
  Counterexample fresh_example();
  Counterexample varied(const Arrival& arrival);
  void vary_input(Counterexample& example);
  void note(const Arrival& arrival);

  const Terms& terms_;
  const Problem& problem_;
  Random& random_;
  Sided<std::vector<WindowConstants>> windows_;
  std::map<uint32_t, std::vector<BitVector>> guard_constants_;  // by width
  std::vector<std::pair<SharedPair, Term>> tested_inputs_;      // and the bits that a guard reads
  std::vector<Arrival> arrivals_;                               // one for each state reached
  Sided<std::map<Target, size_t>> arrival_at_;
};

}  // namespace leapcert::testing
