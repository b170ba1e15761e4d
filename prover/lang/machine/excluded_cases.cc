// Finds cases that no run takes, so that a loop which only seems to consume nothing stays a loop.
#include <algorithm>
#include <unordered_set>

#include "prover/core/rewrite.h"
#include "prover/lang/machine/draft.h"

namespace leapcert::p4 {
namespace {

constexpr size_t kMaxStatesBack = 4;
// Enough to try every value of a byte.
constexpr size_t kMaxSplits = 512;
// For the whole parser, in terms visited. Past it, cases are kept.
constexpr uint64_t kMaxExclusionWork = 200'000;

class CaseExcluder {
 public:
  CaseExcluder(Flow& flow, const std::vector<uint32_t>& order)
      : terms_(flow.terms()), states_(flow.draft().automaton.states), sources_(states_.size()) {
    for (const uint32_t state : order) {
      for (const Case& next : states_[state].cases) {
        if (!is_finished(next.target)) {
          sources_[next.target].insert(state);
        }
      }
    }
  }

  bool is_excluded(uint32_t state, size_t index) {
    const std::vector<Case>& cases = states_[state].cases;
    // Both hold whenever the case is taken. Only the bits that `test` reads are tried.
    Term test = index > 0 && cases[index].guard == kTrue ? terms_.bit_not(cases[index - 1].guard)
                                                         : cases[index].guard;
    Term path = takes(state, [&](size_t other) { return other == index; });
    for (size_t back = 0; work_ < kMaxExclusionWork; ++back) {
      splits_ = 0;
      if (contradict(test, path)) {
        return true;
      }
      if (back == kMaxStatesBack || state == 0 || sources_[state].size() != 1 || draws(test) ||
          draws(path)) {
        break;
      }
      const uint32_t source = *sources_[state].begin();
      Substitution earlier = before(states_[source]);
      const auto leads_here = [&](size_t other) {
        return states_[source].cases[other].target == state;
      };
      test = earlier(test);
      path = terms_.bit_and(earlier(path), takes(source, leads_here));
      state = source;
    }
    return false;
  }

 private:
  // The condition on which the state takes one of the cases whose index is `wanted`.
  Term takes(uint32_t state, const std::function<bool(size_t)>& wanted) {
    const std::vector<Case>& cases = states_[state].cases;
    Term taken = kFalse;
    for (size_t index = cases.size(); index-- > 0 && work_++ < kMaxExclusionWork;) {
      taken = terms_.choice(cases[index].guard, wanted(index) ? kTrue : kFalse, taken);
    }
    return work_ < kMaxExclusionWork ? taken : kTrue;
  }

  void count_work(Term root) {
    std::unordered_set<Term, TermHash> seen;
    visit_operands_first(
        terms_, root, [&](Term term) { return seen.contains(term); },
        [&](Term term) {
          seen.insert(term);
          work_ += 1 + terms_[term].operands.size() + terms_.width(term) / 64;
        });
  }

  // A draw has a meaning only in its own state.
  bool draws(Term term) const {
    return std::ranges::any_of(symbols_of(terms_, {&term, 1}),
                               [](Symbol symbol) { return symbol.kind == Symbol::Kind::draw; });
  }

  // From the store and window that `source` leaves to those that it starts with.
  Substitution before(const State& source) {
    return {terms_, [this, &source](Term leaf) {
              work_ += source.assignments.size();
              const Node& node = terms_[leaf];
              if (node.symbol.kind == Symbol::Kind::window) {
                return terms_.window(source.consume + node.offset, node.width);
              }
              for (const auto& [variable, value] : source.assignments) {
                if (variable_of(terms_, leaf) == variable) {
                  return bits_of(terms_, leaf, value);
                }
              }
              return leaf;
            }};
  }

  // Whether one of the two simplifies to false for each value of the bits that `test` reads.
  bool contradict(Term test, Term path) {
    if (test == kFalse || path == kFalse) {
      return true;
    }
    count_work(test);
    count_work(path);
    const std::vector<Term> leaves = leaves_of(terms_, {&test, 1});
    if (leaves.empty() || ++splits_ > kMaxSplits || work_ >= kMaxExclusionWork) {
      return false;
    }
    const Node& bit = terms_[terms_.slice(leaves[0], 0, 1)];
    for (const Term value : {kFalse, kTrue}) {
      Substitution fix(terms_, [&](Term leaf) {
        const Node& node = terms_[leaf];
        return common_bits(node, bit) > 0 ? overwrite(terms_, leaf, node, bit, value) : leaf;
      });
      const Term rest = fix(test);
      if (rest != kFalse && !contradict(rest, fix(path))) {
        return false;
      }
    }
    return true;
  }

  Terms& terms_;
  const std::vector<State>& states_;
  std::vector<std::set<uint32_t>> sources_;
  size_t splits_ = 0;
  uint64_t work_ = 0;
};

}  // namespace

bool drop_excluded_cases(Flow& flow) {
  Automaton& automaton = flow.draft().automaton;
  const std::vector<uint32_t> order = reachable_states(automaton);
  const std::vector<bool> idle = find_idle_states(flow, order);
  if (std::find(idle.begin(), idle.end(), true) == idle.end()) {
    return false;
  }
  CaseExcluder excluder(flow, order);
  bool dropped = false;
  for (const uint32_t state : order) {
    std::vector<Case>& cases = automaton.states[state].cases;
    for (size_t index = 0; idle[state] && index < cases.size(); ++index) {
      const Target target = cases[index].target;
      if (!is_finished(target) && idle[target] && excluder.is_excluded(state, index)) {
        cases[index] = {kFalse, kReject};
        dropped = true;
      }
    }
  }
  return dropped;
}

}  // namespace leapcert::p4
