#include "prover/engine/search/stopped_search.h"

#include "prover/core/rewrite.h"
#include "prover/engine/search/liveness.h"

namespace leapcert {
namespace {

constexpr size_t kBusiestPlaces = 3;

std::string name_of_place(const Automaton& automaton, Target place) {
  if (is_finished(place)) {
    return place == kAccept ? "accept" : "reject";
  }
  return automaton.states[place].name;
}

// Whether `assignment` does arithmetic on its own variable, and does not merely keep it at times.
bool counts_on(const Terms& terms, Side side, const Assignment& assignment) {
  std::unordered_set<Term, TermHash> seen;
  std::vector<Term> sums;
  visit_operands_first(
      terms, assignment.value, [&](Term term) { return seen.contains(term); },
      [&](Term term) {
        seen.insert(term);
        if (terms[term].op == Op::add || terms[term].op == Op::subtract) {
          sums.push_back(term);
        }
      });
  return symbols_of(terms, sums).contains(Symbol::variable(side, assignment.variable));
}

std::vector<std::string> counters_live_at(const Terms& terms, const Automaton& automaton,
                                          const std::vector<Target>& places) {
  const Liveness steering(terms, automaton, kTrue, kTrue);
  std::set<uint32_t> counters;
  for (const State& state : automaton.states) {
    for (const Assignment& assignment : state.assignments) {
      const auto is_live = [&](Target at) { return steering.is_live(at, assignment.variable); };
      if (std::ranges::any_of(places, is_live) && counts_on(terms, automaton.side, assignment)) {
        counters.insert(assignment.variable);
      }
    }
  }
  std::vector<std::string> names;
  names.reserve(counters.size());
  for (const uint32_t variable : counters) {
    names.push_back(automaton.variables[variable].name);
  }
  return names;
}

}  // namespace

StoppedSearch::StoppedSearch(const Undecided& cause, const Terms& terms, const Problem& problem,
                             const SearchStatistics& counted, const WorkTally& tally)
    : Undecided(cause), statistics(counted) {
  statistics.sat_calls = tally.sat_calls;
  statistics.smt_calls = tally.smt_calls;
  using Count = std::pair<std::pair<Target, Target>, size_t>;
  std::vector<Count> counts(tally.leaps.begin(), tally.leaps.end());
  std::ranges::stable_sort(counts, std::greater(), &Count::second);
  counts.resize(std::min(counts.size(), kBusiestPlaces));
  Sided<std::vector<Target>> places;
  for (const auto& [from, leaps] : counts) {
    busiest.push_back({{name_of_place(problem.automata.left, from.first),
                        name_of_place(problem.automata.right, from.second)},
                       leaps});
    places.left.push_back(from.first);
    places.right.push_back(from.second);
  }
  for (const Side side : kSides) {
    counters[side] = counters_live_at(terms, problem.automata[side], places[side]);
  }
}

}  // namespace leapcert
