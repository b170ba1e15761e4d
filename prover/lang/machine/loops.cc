#include <algorithm>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"
#include "prover/lang/machine/draft.h"

namespace leapcert::p4 {
namespace {

constexpr size_t kMaxPathLength = 1024;
constexpr size_t kMaxCopies = 8192;

uint64_t steps_to_copy(const StateNotes& notes) {
  uint64_t steps = notes.label.size() + kStepsPerRecord * notes.case_labels.size();
  for (const Field& key : notes.keys) {
    steps += sizeof(Field) + key.name.size();
    for (const auto& [value, name] : key.value_names) {
      steps += kStepsPerRecord + name.size();
    }
  }
  for (const UndefinedRead& read : notes.undefined_reads) {
    steps += kStepsPerRecord + read.name.size();
  }
  for (const Extraction& extraction : notes.extractions) {
    steps += kStepsPerRecord + extraction.name.size();
  }
  return steps;
}

// Runs a loop on symbols, only to see where it ends: the copies keep their own terms. A variable's
// leaf stands for its value on entering the loop, and the window is the same throughout.
class Unroller {
 public:
  Unroller(Flow& flow, const ConstantFacts& facts, std::vector<bool> idle)
      : flow_(flow),
        terms_(flow.terms()),
        draft_(flow.draft()),
        facts_(facts),
        idle_(std::move(idle)) {}

  bool is_idle(Target target) const { return target < idle_.size() && idle_[target]; }

  void unroll_from(uint32_t source) {
    source_ = source;
    std::map<Target, Target> copies;
    for (size_t index = 0; index < draft_.automaton.states[source].cases.size(); ++index) {
      const Target target = draft_.automaton.states[source].cases[index].target;
      if (is_idle(target)) {
        if (!copies.contains(target)) {
          copies[target] = copy(target, {}, {});
        }
        draft_.automaton.states[source].cases[index].target = copies[target];
      }
    }
  }

 private:
  using Store = std::map<uint32_t, Term>;  // the variables assigned since the loop was entered
  using Known = std::map<Term, Term>;      // the leaves that the guards on the path have settled

  Term value(const Store& store, uint32_t variable) const {
    const auto found = store.find(variable);
    return found != store.end() ? found->second : facts_.after(flow_, source_, variable);
  }

  bool repeats(uint32_t state, const Store& store, Substitution& settle) const {
    return std::ranges::any_of(path_, [&](const auto& earlier) {
      return earlier.first == state && std::ranges::all_of(store, [&](const auto& entry) {
               flow_.spend(kStepsPerVisit);
               return settle(entry.second) == settle(value(*earlier.second, entry.first));
             });
    });
  }

  Target copy(uint32_t original, const Store& store, const Known& known) {
    Substitution settle(terms_, [&](Term leaf) {
      const auto found = known.find(leaf);
      flow_.spend(kStepsPerVisit);
      return found != known.end() ? found->second : leaf;
    });
    if (repeats(original, store, settle)) {
      return timeout(original);
    }
    const Position position = draft_.notes[original].position;
    if (++copies_ > kMaxCopies) {
      throw InputError(position,
                       "unrolling the loops that consume nothing is over the limit of {} states",
                       kMaxCopies);
    }
    if (path_.size() == kMaxPathLength) {
      throw InputError(position,
                       "this loop may consume nothing, and is not seen to end or to repeat itself "
                       "within {} steps",
                       kMaxPathLength);
    }
    const Target added = flow_.add_state("", position);
    draft_.notes[added] = draft_.notes[original];
    State state = draft_.automaton.states[original];
    flow_.spend(steps_to_rewrite(terms_, state, draft_.notes[added]) +
                steps_to_copy(draft_.notes[added]) +
                kStepsPerRecord / 2 * (store.size() + known.size()));
    std::map<uint32_t, uint32_t> draws;  // fresh each time that the state runs
    Substitution evaluate(terms_, [&](Term leaf) {
      const Node& node = terms_[leaf];
      if (node.symbol.kind == Symbol::Kind::draw) {
        const uint32_t fresh = draws.try_emplace(node.symbol.index, draws_++).first->second;
        return terms_.leaf({Symbol::Kind::input, Side::left, fresh}, node.offset, node.width);
      }
      const std::optional<uint32_t> variable = variable_of(terms_, leaf);
      const Term settled = settle(variable ? bits_of(terms_, leaf, value(store, *variable)) : leaf);
      flow_.spend_on(settled);
      return settled;
    });
    Store after = store;
    for (const auto& [variable, term] : state.assignments) {
      after[variable] = evaluate(term);
    }
    path_.emplace_back(original, &store);
    std::vector<Term> guards;
    bool is_hidden = false;  // by an earlier case that is always taken
    for (Case& next : state.cases) {
      guards.push_back(is_hidden ? kFalse : evaluate(next.guard));
      is_hidden = is_hidden || guards.back() == kTrue;
      if (guards.back() == kFalse) {
        next = {kFalse, kReject};
      } else if (is_idle(next.target)) {
        flow_.spend(kStepsPerVisit * known.size());
        Known more = known;
        for (const auto& fact : implied_values(terms_, guards, guards.size() - 1)) {
          more.insert(fact);
        }
        next.target = copy(next.target, after, more);
      }
    }
    path_.pop_back();
    draft_.automaton.states[added] = std::move(state);
    return added;
  }

  Target timeout(uint32_t repeated) {
    const auto [entry, is_new] = timeouts_.try_emplace(repeated);
    if (is_new) {
      const Position position = draft_.notes[repeated].position;
      entry->second = flow_.add_state("", position);
      State& state = draft_.automaton.states[entry->second];
      state.name = "fail.ParserTimeout";
      state.assignments = {{flow_.error_variable(), flow_.error("ParserTimeout")}};
      draft_.hazards.push_back(
          {entry->second,
           diagnostic(position, "warning",
                      "this state can repeat for ever without consuming a bit; such a run is taken "
                      "to fail with ParserTimeout")});
    }
    return entry->second;
  }

  Flow& flow_;
  Terms& terms_;
  LoweredParser& draft_;
  const ConstantFacts& facts_;
  std::vector<bool> idle_;
  uint32_t source_ = 0;  // the state from which the loop was entered
  std::vector<std::pair<uint32_t, const Store*>> path_;
  std::map<uint32_t, Target> timeouts_;
  size_t copies_ = 0;
  uint32_t draws_ = 0;
};

}  // namespace

std::vector<bool> find_idle_states(const Flow& flow, const std::vector<uint32_t>& order) {
  const Automaton& automaton = flow.draft().automaton;
  std::vector<bool> idle(automaton.states.size());
  for (const uint32_t state : order) {
    idle[state] = automaton.states[state].consume == 0;
  }
  for (bool changed = true; changed;) {
    changed = false;
    std::vector<bool> entered(idle.size());
    for (auto state = order.rbegin(); state != order.rend(); ++state) {
      flow.spend(1 + automaton.states[*state].cases.size());
      bool goes_on = false;
      for (const Case& next : automaton.states[*state].cases) {
        if (idle[*state] && !is_finished(next.target) && idle[next.target]) {
          goes_on = entered[next.target] = true;
        }
      }
      changed = changed || goes_on != idle[*state];
      idle[*state] = goes_on;
    }
    for (const uint32_t state : order) {
      changed = changed || (idle[state] && !entered[state]);
      idle[state] = idle[state] && entered[state];
    }
  }
  return idle;
}

bool unroll_idle_loops(Flow& flow, const ConstantFacts& facts) {
  const std::vector<uint32_t> order = reachable_states(flow.draft().automaton);
  std::vector<bool> idle = find_idle_states(flow, order);
  if (std::find(idle.begin(), idle.end(), true) == idle.end()) {
    return false;
  }
  Unroller unroller(flow, facts, std::move(idle));
  for (const uint32_t state : order) {
    if (!unroller.is_idle(state)) {
      unroller.unroll_from(state);
    }
  }
  return true;
}

}  // namespace leapcert::p4
