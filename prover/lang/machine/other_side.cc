#include "prover/lang/machine/other_side.h"

#include <algorithm>
#include <numeric>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"
#include "prover/lang/machine/draft.h"
#include "prover/lang/machine/ladders.h"
#include "prover/lang/machine/lengths.h"

namespace leapcert::p4 {
namespace {

// A loop against a state for each of n lengths takes about n * n / 2 entries.
constexpr size_t kCheapLengths = 16;
constexpr size_t kMaxTrials = 4;

// For each state, whether no bit of its window has a say in a guard, at once or from a variable.
std::vector<bool> find_blind_states(const Terms& terms, const Automaton& automaton) {
  std::vector<Term> guards;
  for (const State& state : automaton.states) {
    std::ranges::transform(state.cases, std::back_inserter(guards), &Case::guard);
  }
  const std::set<Symbol> steering = symbols_of(terms, guards);
  std::vector<bool> blind;
  for (const State& state : automaton.states) {
    std::vector<Term> roots;
    std::ranges::transform(state.cases, std::back_inserter(roots), &Case::guard);
    for (const auto& [variable, value] : state.assignments) {
      if (steering.contains(Symbol::variable(automaton.side, variable))) {
        roots.push_back(value);
      }
    }
    blind.push_back(!reads_window(terms, roots));
  }
  return blind;
}

// Whether some cycle takes its way by counters alone, as the loop of a run-time length does.
bool has_counted_loop(Automaton automaton, const IsBlind& is_blind) {
  // `order_states` looks for a cycle among the states that consume nothing.
  for (uint32_t state = 0; state < automaton.states.size(); ++state) {
    automaton.states[state].consume = is_blind(state) ? 0 : 1;
  }
  return order_states(automaton).cycle.has_value();
}

// The most sizes of read among which one state chooses.
size_t widest_table(const Automaton& automaton) {
  size_t widest = 0;
  for (const State& state : automaton.states) {
    std::set<uint32_t> sizes;
    for (const Case& next : state.cases) {
      if (!is_finished(next.target)) {
        sizes.insert(automaton.states[next.target].consume);
      }
    }
    widest = std::max(widest, sizes.size());
  }
  return widest;
}

// The parsers of `other` that the one called `name` is likely to be compared with.
std::vector<size_t> likely_partners(const Program& other, const std::string& name) {
  const std::vector<ParserName> parsers = other.parsers();
  const auto namesake = std::ranges::find(parsers, name, &ParserName::name);
  if (namesake != parsers.end()) {
    return {static_cast<size_t>(namesake - parsers.begin())};
  }
  std::vector<size_t> first(std::min(parsers.size(), kMaxTrials));
  std::iota(first.begin(), first.end(), 0);
  return first;
}

// Visits the other side, or else what it may turn out to be, lowered on trial as if it met a loop.
void visit_other_side(const Flow& flow,
                      const std::function<void(const Terms&, const LoweredParser&)>& visit) {
  const LowerContext& context = flow.context();
  if (context.counterpart != nullptr) {
    visit(context.terms, *context.counterpart);
    return;
  }
  if (context.other_program == nullptr) {
    return;
  }
  LanguageOptions options = context.options;
  options[kLoopThresholdOption] = kFewLengths;
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): a program may be lowered many times
  auto& program = const_cast<Program&>(*context.other_program);
  for (const size_t index : likely_partners(program, flow.draft().name)) {
    Terms terms;
    SharedCodes codes;
    std::unique_ptr<LoweredParser> trial;
    try {
      trial =
          program.lower(index, {terms, codes, other(context.side), context.undefined, context.claim,
                                false, nullptr, nullptr, context.unit, options, context.deadline});
    } catch (const InputError&) {
      continue;  // If that parser is the one compared, its own lowering says what is wrong.
    }
    visit(terms, *trial);
  }
}

// Which of the other side's reads a skip will meet is not known here, so a skip becomes a loop only
// if that side keeps no fixed sizes that could be its match.
std::optional<size_t> threshold_against_other_side(const Flow& flow) {
  bool has_loop = false;
  bool has_long_ladder = false;
  bool lists_lengths = false;
  visit_other_side(flow, [&](const Terms& terms, const LoweredParser& other) {
    const std::vector<bool> blind = find_blind_states(terms, other.automaton);
    const IsBlind is_blind = [&](uint32_t state) { return blind[state]; };
    const auto has_ladder_over = [&](size_t few) {
      return !find_ladders(flow, other.automaton, is_blind, few).empty();
    };
    has_loop = has_loop || has_counted_loop(other.automaton, is_blind);
    has_long_ladder = has_long_ladder || has_ladder_over(kFewLengths);
    lists_lengths = lists_lengths || widest_table(other.automaton) > kCheapLengths ||
                    has_ladder_over(kCheapLengths);
  });
  if (!has_loop || has_long_ladder) {
    return std::nullopt;
  }
  return lists_lengths ? kFewLengths : kCheapLengths;
}

}  // namespace

std::optional<size_t> loop_threshold(Flow& flow) {
  if (flow.context().options.contains(kLoopThresholdOption)) {
    return least_loop_threshold(flow);
  }
  if (!flow.known_loop_threshold) {
    flow.known_loop_threshold.emplace(threshold_against_other_side(flow));
  }
  return *flow.known_loop_threshold;
}

size_t least_loop_threshold(const Flow& flow) {
  const LanguageOptions& options = flow.context().options;
  const auto given = options.find(kLoopThresholdOption);
  return given != options.end() ? given->second : kCheapLengths;
}

}  // namespace leapcert::p4
