#include "prover/core/editor.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

constexpr uint32_t kBytesWidth = 32;  // of what `length()` returns
constexpr uint32_t kBitsWidth = kBytesWidth + 3;

std::optional<uint32_t> length_variable(const LoweredParser& parser) {
  const auto found = std::ranges::find(parser.inputs, Input::Kind::packet_length, &Input::kind);
  return found == parser.inputs.end() ? std::nullopt : std::optional(found->variable);
}

// Puts a test before each state that reads, and counts down what it consumes.
void stop_at_length(Terms& terms, Automaton& automaton, Editor& editor, uint32_t bits_left) {
  const Term left = automaton.read(terms, bits_left);
  const auto count = static_cast<Target>(automaton.states.size());
  std::vector<Target> entrance(count);
  for (Target index = 0; index < count; ++index) {
    State& state = automaton.states[index];
    entrance[index] = index;
    if (state.consume > 0) {
      state.assignments.push_back(
          {bits_left, terms.subtract(left, terms.constant(kBitsWidth, state.consume))});
    }
    if (state.need > 0) {
      State test;
      test.name = state.name + ".fits";
      test.cases = {{terms.less(left, terms.constant(kBitsWidth, state.need)),
                     std::exchange(state.accepts_at_end, false) ? kAccept : kReject},
                    {kTrue, index}};
      entrance[index] = editor.add_state(std::move(test));
    }
  }
  for (Target index = 0; index < count; ++index) {
    for (Case& option : automaton.states[index].cases) {
      option.target = is_finished(option.target) ? option.target : entrance[option.target];
    }
  }
}

// A claim about endless streams cannot speak of failures, so a failed run accepts with a flag set.
void accept_failures(Automaton& automaton, Editor& editor, uint32_t failed) {
  std::ranges::for_each(automaton.states, spell_out_rejection);
  State fail;
  fail.name = "failed";
  fail.assignments = {{failed, kTrue}};
  fail.cases = {{kTrue, kAccept}};
  editor.redirect(kReject, editor.add_state(std::move(fail)));
}

}  // namespace

void tie_packet_length(Task& task) {
  if (!length_variable(*task.parsers.left) && !length_variable(*task.parsers.right)) {
    return;
  }
  Terms& terms = task.terms;
  Claim& claim = task.problem.claim;
  if (claim.endless) {
    task.comparison.assumptions.emplace_back(
        "length() is any number, since a parse graph or table reads a stream that never ends");
    return;
  }
  task.comparison.assumptions.emplace_back(
      "a packet has fewer than 2^32 bytes; the automata read that of length() bytes from an "
      "endless stream");
  task.keep_lowered_problem();
  Sided<uint32_t> bits_left{};
  Sided<Term> failed{kFalse, kFalse};
  for (const Side side : kSides) {
    Automaton& automaton = task.problem.automata[side];
    Editor editor(automaton);
    bits_left[side] = editor.add_variable("packet.bits_left", kBitsWidth);
    const Term bytes = terms.slice(automaton.read(terms, bits_left[side]), 0, kBytesWidth);
    std::vector<Assignment> start;
    if (const std::optional<uint32_t> length = length_variable(*task.parsers[side])) {
      start.push_back({*length, bytes});
    }
    if (claim.unit == 8) {
      start.push_back({bits_left[side], terms.concat(bytes, terms.constant(3, 0))});
    }
    std::optional<uint32_t> flag;
    if (claim.on_failure) {
      flag = editor.add_variable("failed", 1);
      failed[side] = automaton.read(terms, *flag);
      start.push_back({*flag, kFalse});
    }
    editor.start_with("measure", std::move(start));
    stop_at_length(terms, automaton, editor, bits_left[side]);
    if (flag) {
      accept_failures(automaton, editor, *flag);
    }
  }
  task.bits_left = {bits_left.left, bits_left.right};
  claim.shared.push_back(*task.bits_left);
  claim.endless = true;
  if (const std::optional<Term> on_failure = std::exchange(claim.on_failure, std::nullopt)) {
    const Term by_outcome = terms.choice(failed.left, *on_failure, claim.on_accept);
    claim.on_accept = terms.bit_and(terms.equal(failed.left, failed.right), by_outcome);
    task.both_accept = terms.bit_not(terms.bit_or(failed.left, failed.right));
  }
}

uint64_t tied_length(const Task& task, const Counterexample& example) {
  const uint64_t bits = example.stores.left[task.bits_left.value().left].value().get_ui();
  return bits - bits % task.problem.claim.unit;
}

Problem on_short_packets(Task& task, uint32_t width) {
  Terms& terms = task.terms;
  Problem problem = task.problem;
  for (const Side side : kSides) {
    Automaton& automaton = problem.automata[side];
    const uint32_t variable = side == Side::left ? task.bits_left->left : task.bits_left->right;
    const Term low_bits = terms.resize(automaton.read(terms, variable), width);
    Editor(automaton).start_with("shorten", {{variable, terms.resize(low_bits, kBitsWidth)}});
  }
  return problem;
}

Counterexample cut_to_length(const Task& task, Counterexample example, uint32_t width) {
  const auto bits = static_cast<uint32_t>(tied_length(task, example) % (uint64_t{1} << width));
  example.stores.left[task.bits_left->left] = {kBitsWidth, bits};
  example.stores.right[task.bits_left->right] = {kBitsWidth, bits};
  example.packet = example.packet.followed_by({bits, 0}).slice(0, bits);
  return example;
}

Counterexample as_lowered(const Task& task, Counterexample example) {
  const uint64_t bytes = task.bits_left ? tied_length(task, example) / 8 : 0;
  for (const Side side : kSides) {
    const LoweredParser& parser = *task.parsers[side];
    example.stores[side].resize(parser.automaton.variables.size());
    if (const std::optional<uint32_t> length = length_variable(parser); length && task.bits_left) {
      example.stores[side][*length] = {kBytesWidth, bytes};
    }
  }
  return example;
}

}  // namespace leapcert
