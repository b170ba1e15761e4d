#include "prover/base/error.h"
#include "prover/core/editor.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

constexpr uint32_t kOffsetWidth = 64;

struct Result {
  Term accepted;
  Term offset;
};

Result accept_always(Terms& terms, Automaton& automaton) {
  Editor editor(automaton);
  const uint32_t accepted = editor.add_variable("accepted", 1);
  const uint32_t offset = editor.add_variable("offset", kOffsetWidth);
  const Result result{automaton.read(terms, accepted), automaton.read(terms, offset)};
  for (State& state : automaton.states) {
    if (state.accepts_at_end) {
      throw InputError({}, "--claim refines cannot follow state '{}', which accepts at the end",
                       state.name);
    }
    state.accepts_at_end = state.need > 0;
    spell_out_rejection(state);
    if (state.consume > 0) {
      state.assignments.push_back(
          {offset, terms.add(result.offset, terms.constant(kOffsetWidth, state.consume))});
    }
  }
  State accept;
  accept.name = "accepted";
  accept.assignments = {{accepted, kTrue}};
  const Target accepting = editor.add_state(std::move(accept));
  editor.redirect(kAccept, accepting);
  editor.redirect(kReject, kAccept);
  automaton.states[accepting].cases = {{kTrue, kAccept}};
  editor.start_with("count", {{accepted, kFalse}, {offset, terms.constant(kOffsetWidth, 0)}});
  return result;
}

}  // namespace

void leave_out_undefined_paths(Task& task, UndefinedBits& undefined) {
  Terms& terms = task.terms;
  Automaton left = task.problem.automata.left;
  State sink;
  sink.name = "undefined_path";
  const Target left_out = Editor(left).add_state(std::move(sink));
  bool may_be_undefined = false;
  for (State& state : left.states) {
    for (const Case& option : std::exchange(state.cases, {})) {
      if (const Term in_doubt = undefined.of(option.guard); in_doubt != kFalse) {
        state.cases.push_back({in_doubt, left_out});
        may_be_undefined = true;
      }
      state.cases.push_back(option);
    }
  }
  if (!may_be_undefined) {
    return;
  }
  task.keep_lowered_problem();
  Problem& problem = task.problem;
  problem.automata.left = std::move(left);
  const Sided<Result> results{accept_always(terms, problem.automata.left),
                              accept_always(terms, problem.automata.right)};
  problem.automata.left.states[left_out].cases.clear();
  task.undefined_path = left_out;
  task.both_accept = terms.bit_and(results.left.accepted, results.right.accepted);

  const Term same_verdict = terms.equal(results.left.accepted, results.right.accepted);
  const Term same_offset = terms.equal(results.left.offset, results.right.offset);
  const Term on_accept = terms.bit_and(same_offset, problem.claim.on_accept);
  problem.claim.relation = Relation::unconstrained;
  problem.claim.on_accept =
      terms.bit_and(same_verdict, terms.implies(results.left.accepted, on_accept));
  task.comparison.not_compared.emplace_back(
      "runs in which the left's path rests on an undefined value");
}

}  // namespace leapcert
