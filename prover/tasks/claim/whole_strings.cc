#include "prover/base/error.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

// A run that accepts after looking past its own end needs payload. No whole string would take it,
// so a proof would say nothing of it.
void refuse_lookahead_into_payload(const LoweredParser& parser) {
  const std::vector<State>& states = parser.automaton.states;
  std::vector<std::optional<uint32_t>> most_ahead(states.size());  // bits, on entering each state
  std::vector<std::pair<Target, uint32_t>> pending = {{0, 0}};
  while (!pending.empty()) {
    const auto [index, ahead] = pending.back();
    pending.pop_back();
    if (most_ahead[index] >= ahead) {
      continue;
    }
    most_ahead[index] = ahead;
    const State& state = states[index];
    const uint32_t left_ahead = std::max(ahead, state.need) - state.consume;
    for (const Case& option : state.cases) {
      if (option.target == kAccept && left_ahead > 0) {
        throw InputError(parser.notes[index].position,
                         "state '{}' may accept after looking ahead into the payload, so the "
                         "parser has no set of whole strings to compare with a grammar",
                         state.name);
      }
      if (!is_finished(option.target)) {
        pending.emplace_back(option.target, left_ahead);
      }
    }
  }
}

// The last state waits for a whole unit. So a parser that accepts in the middle of the last byte
// still accepts, and differs from the grammar in its offset.
void accept_only_at_end(LoweredParser& parser, uint32_t unit) {
  State& end = add_state_before_accept(parser, "no_payload", "(no payload may follow)");
  end.need = unit;
  end.accepts_at_end = true;
}

}  // namespace

bool is_grammar_against_parser(const Task& task) {
  return (task.parsers.left->strings == nullptr) != (task.parsers.right->strings == nullptr);
}

void compare_as_whole_strings(Task& task) {
  if (!is_grammar_against_parser(task)) {
    return;
  }
  if (task.problem.claim.endless) {
    throw InputError({}, "a grammar matches a string that ends, and a graph or table reads none");
  }
  if (task.claim != ClaimKind::language && task.claim != ClaimKind::inclusion) {
    throw InputError({}, "a grammar has no outputs, so the claim is language or inclusion");
  }
  LoweredParser& parser = *task.parsers[task.parsers.left->strings ? Side::right : Side::left];
  refuse_lookahead_into_payload(parser);
  accept_only_at_end(parser, task.problem.claim.unit);
}

}  // namespace leapcert
