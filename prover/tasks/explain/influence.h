// What a counterexample depends on besides its packet.
#pragma once

#include "prover/core/interpreter.h"
#include "prover/tasks/claim/task.h"

namespace leapcert {

struct Influences {
  // A starting value, or the value that a read of something undefined gave.
  struct Value {
    std::string side;  // left, right, or both for an input that they share
    std::string name;
    std::string value;
    std::string place;  // of an undefined read, if known
  };
  std::vector<Value> initial_values;
  std::vector<Value> undefined_reads;
};

// The starting values and undefined reads that reach a branch on either side's path, or reach
// `broken`, a condition on the final stores.
Influences find_influences(Task& task, const Counterexample& example, Term broken);

}  // namespace leapcert
