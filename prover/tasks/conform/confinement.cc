#include "prover/tasks/conform/confinement.h"

#include "prover/core/editor.h"

namespace leapcert::conform {

Confinement::Confinement(const Automaton& whole)
    : whole_(whole), is_admitted_(whole.states.size()) {
  admit(0);
}

// A state that reads nothing costs no entry of the relation, so it comes in with the one before it.
void Confinement::admit(Target state) {
  for (std::vector<Target> pending = {state}; !pending.empty();) {
    const Target next = pending.back();
    pending.pop_back();
    if (is_finished(next) || is_admitted_[next]) {
      continue;
    }
    is_admitted_[next] = true;
    for (const Case& option : whole_.states[next].cases) {
      if (!is_finished(option.target) && whole_.states[option.target].need == 0) {
        pending.push_back(option.target);
      }
    }
  }
}

void Confinement::admit(const Terms& terms, const BitVector& packet, Store store,
                        const BitVector& noise, bool is_generous) {
  const std::vector<bool> was_admitted = is_admitted_;
  const auto visit = [&](const Step& step, Evaluator& /*evaluator*/) {
    admit(step.state);
    if (is_generous &&
        (!was_admitted[step.state] || (!is_finished(step.target) && !was_admitted[step.target]))) {
      for (const Case& option : whole_.states[step.state].cases) {
        admit(option.target);
      }
    }
  };
  store.resize(whole_.variables.size());
  admit(run_automaton(terms, whole_, packet, std::move(store), noise, visit).end);
}

Problem Confinement::confine(Terms& terms, Problem problem) const {
  Automaton& automaton = problem.automata.left;
  std::vector<Target> numbers(is_admitted_.size());
  const auto trap = static_cast<Target>(std::ranges::count(is_admitted_, true));
  automaton.states.clear();
  for (size_t state = 0; state < numbers.size(); ++state) {
    numbers[state] = is_admitted_[state] ? static_cast<Target>(automaton.states.size()) : trap;
    if (is_admitted_[state]) {
      automaton.states.push_back(whole_.states[state]);
    }
  }
  for (State& state : automaton.states) {
    for (Case& option : state.cases) {
      option.target = is_finished(option.target) ? option.target : numbers[option.target];
    }
  }
  Editor editor(automaton);
  const uint32_t trapped = editor.add_variable("trapped", 1);
  editor.add_state({"trap", 0, 0, 0, false, {{trapped, kTrue}}, {{kTrue, kAccept}}});
  editor.start_with("free", {{trapped, kFalse}});
  problem.claim.on_accept =
      terms.bit_and(problem.claim.on_accept, terms.bit_not(automaton.read(terms, trapped)));
  return problem;
}

}  // namespace leapcert::conform
