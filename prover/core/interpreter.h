// Runs a core automaton on one packet. This is the plain definition of its meaning, to which the
// tests hold both the search and the checker.
#pragma once

#include <functional>
#include <vector>

#include "prover/core/automaton.h"
#include "prover/core/evaluate.h"

namespace leapcert {

using Store = std::vector<BitVector>;  // one value per variable

Store zero_store(const Automaton& automaton);

// One run of one state.
struct Step {
  uint32_t state = 0;
  uint32_t offset = 0;               // of its window in the packet
  std::optional<size_t> case_taken;  // none if no guard held
  Target target = kReject;
};

struct Run {
  Target end = kReject;  // a state, if the run stopped there for lack of bits
  bool accepted = false;
  uint32_t offset = 0;
  Store store;
  uint32_t noise_used = 0;
};

// Sees each step, with an evaluator for the terms of its state.
using StepObserver = std::function<void(const Step&, Evaluator&)>;

// States draw from `noise` in order, and draw zeros once it has run out.
Run run_automaton(const Terms& terms, const Automaton& automaton, const BitVector& packet,
                  Store store, const BitVector& noise = {}, const StepObserver& observer = {});

// Goes on with a run that is in the state `run.end`, for at most `most_steps` steps.
Run continue_run(const Terms& terms, const Automaton& automaton, const BitVector& packet, Run run,
                 const BitVector& noise, const StepObserver& observer,
                 size_t most_steps = SIZE_MAX);

// An evaluator for terms over the variables of both sides. The stores must outlive it.
Evaluator store_evaluator(const Terms& terms, const Store& left, const Store& right);

// Everything that two runs depend on.
struct Counterexample {
  BitVector packet;
  Sided<Store> stores;
  Sided<BitVector> noise;
};

// The part of a claim that two runs break.
enum class Breach { none, verdict, offset, on_accept, on_failure };

// On endless input the packet is a prefix, and a breach is one that no later bits can mend.
Breach find_breach(const Terms& terms, const Claim& claim, const Run& left, const Run& right);

// Runs both sides. Does not look at the claim's `shared` or `unit`.
Sided<Run> replay(const Terms& terms, const Problem& problem, const Counterexample& example);

}  // namespace leapcert
