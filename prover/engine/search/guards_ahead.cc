#include <deque>

#include "prover/core/rewrite.h"
#include "prover/engine/search/guesses.h"

namespace leapcert {
namespace {

constexpr size_t kMaxStatesAhead = 128;
constexpr size_t kMaxGuardsAhead = 8;

}  // namespace

std::vector<Term> CounterGuesses::guards_ahead(const Pair& pair) const {
  const Side side = pair.left.place == kReject ? Side::right : Side::left;
  if (pair[other(side)].place != kReject || is_finished(pair[side].place)) {
    return {};
  }
  Terms& terms = product_.terms();
  const auto is_known = [&](Symbol symbol) {
    return symbol.kind == Symbol::Kind::variable && product_.steers(symbol, pair);
  };
  const auto counts = [&](Symbol symbol) {
    return std::ranges::binary_search(counters_[side], symbol.index);
  };
  std::vector<Term> guards;
  std::set<Target> seen = {pair[side].place};
  std::deque<std::pair<Target, Writes>> pending = {{pair[side].place, {}}};
  for (; !pending.empty() && guards.size() < kMaxGuardsAhead; pending.pop_front()) {
    const Writes& writes = pending.front().second;
    const State& state = product_.problem().automata[side].states[pending.front().first];
    Substitution from_here(terms, [&](Term leaf) {
      const Node& node = terms[leaf];
      const auto written = writes.find(node.symbol.index);
      return node.symbol.kind == Symbol::Kind::variable && written != writes.end()
                 ? terms.slice(written->second, node.offset, node.width)
                 : leaf;
    });
    Writes after = writes;
    for (const auto& [variable, value] : state.assignments) {
      after[variable] = from_here(value);
    }
    for (const Case& option : state.cases) {
      const Term guard = from_here(option.guard);
      const std::set<Symbol> read = symbols_of(terms, {&guard, 1});
      if (std::ranges::all_of(read, is_known) && std::ranges::any_of(read, counts) &&
          guards.size() < kMaxGuardsAhead && std::ranges::count(guards, guard) == 0) {
        guards.push_back(guard);
      }
      if (!is_finished(option.target) && seen.size() < kMaxStatesAhead &&
          seen.insert(option.target).second) {
        pending.emplace_back(option.target, after);
      }
    }
  }
  std::vector<Term> guesses;
  for (const Term guard : guards) {
    guesses.insert(guesses.end(), {guard, terms.bit_not(guard)});
  }
  return guesses;
}

}  // namespace leapcert
