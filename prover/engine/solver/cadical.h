// CaDiCaL, set up the same way for the search and for the witnesses, whatever the environment
// holds.
#pragma once

#include <cadical.hpp>

#include "prover/base/deadline.h"

namespace leapcert {

enum class Answer { satisfiable, unsatisfiable, gave_up };

class Cadical : private CaDiCaL::Terminator {
 public:
  explicit Cadical(const Deadline& deadline);

  CaDiCaL::Solver* operator->() { return &solver_; }

  // Throws `Undecided` at the deadline. Gives up only at a limit that the caller has set.
  Answer solve() {
    constexpr int kSatisfiable = 10;
    constexpr int kUnsatisfiable = 20;
    const int status = solver_.solve();
    deadline_.check();
    if (status == kSatisfiable) {
      return Answer::satisfiable;
    }
    return status == kUnsatisfiable ? Answer::unsatisfiable : Answer::gave_up;
  }

 private:
  bool terminate() override { return deadline_.passed(); }

  const Deadline& deadline_;
  CaDiCaL::Solver solver_;
};

}  // namespace leapcert
