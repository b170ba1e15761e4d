// Satisfiability of conditions at word level, by Z3. No other file of the prover sees Z3.
#pragma once

#include <memory>

#include "prover/base/deadline.h"
#include "prover/core/terms.h"

namespace leapcert {

// Z3 is started at the first question, since that takes tens of milliseconds.
class SmtSolver {
 public:
  SmtSolver(const Terms& terms, const Deadline& deadline);
  SmtSolver(const SmtSolver&) = delete;
  SmtSolver& operator=(const SmtSolver&) = delete;
  ~SmtSolver();

  // Whether all `conditions` can hold together. Throws `Undecided` if Z3 does not say.
  bool satisfiable(std::span<const Term> conditions);

  // The value of a leaf in the model of the last question, which was satisfiable.
  BitVector value(const Node& leaf);

  size_t calls() const { return calls_; }

 private:
  class Session;

  const Terms& terms_;
  const Deadline& deadline_;
  std::unique_ptr<Session> session_;
  size_t calls_ = 0;
};

}  // namespace leapcert
