#include "prover/lang/machine/skips.h"

#include <algorithm>
#include <bit>

#include "prover/lang/machine/draft.h"
#include "prover/lang/machine/ladders.h"
#include "prover/lang/machine/lengths.h"
#include "prover/lang/machine/other_side.h"

namespace leapcert::p4 {
namespace {

bool looks_at_packet(const Terms& terms, const State& state, const StateNotes& notes) {
  std::vector<Term> values;
  std::ranges::transform(state.assignments, std::back_inserter(values), &Assignment::value);
  if (state.need > state.consume || state.accepts_at_end || reads_window(terms, values)) {
    return true;
  }
  // `visit_tests` asks for terms that it may change.
  auto [own_state, own_notes] = std::pair(state, notes);
  std::vector<Term> tests;
  visit_tests(own_state, own_notes, [&](Term& term) { tests.push_back(term); });
  return reads_window(terms, tests);
}

// What holds of the debt on each of some ways through a ladder.
struct Debt {
  uint64_t sizes = kMaxStride;  // the bitwise or of this and of all that may be added up
  bool may_be_zero = false;

  void join(const Debt& other) {
    sizes |= other.sizes;
    may_be_zero = may_be_zero || other.may_be_zero;
  }
  uint32_t stride() const { return uint32_t{1} << std::countr_zero(sizes); }
};

// Rewrites a copy of a parser's automaton and notes.
class SkipDeferrer {
 public:
  SkipDeferrer(const Flow& flow, std::set<uint32_t> ladders)
      : flow_(flow),
        terms_(flow.terms()),
        automaton_(flow.draft().automaton),
        notes_(flow.draft().notes),
        ladders_(std::move(ladders)),
        owed_(static_cast<uint32_t>(automaton_.variables.size())) {
    CoreNames variable_names;
    for (const Variable& variable : automaton_.variables) {
      variable_names.take(variable.name);
    }
    automaton_.variables.push_back({variable_names.take("advance.$left"), 32});
    for (const State& state : automaton_.states) {
      state_names_.take(state.name);
    }
  }

  void rewrite() {
    // Within a ladder, each state comes before its targets.
    const std::vector<uint32_t> order = reachable_states(automaton_);
    for (const uint32_t index : order) {
      if (!ladders_.contains(index)) {
        open_debt(index);
      }
    }
    for (const uint32_t index : order) {
      if (ladders_.contains(index)) {
        add_to_debt(index);
      }
    }
    for (const auto& [target, exit] : exits_) {
      add_payment(target, exit);
    }
  }

  // Leaves `parser` as it is if a loop that consumed only in a ladder would seem to consume
  // nothing.
  void store_in(LoweredParser& parser) {
    if (automaton_.states.size() <= kMaxStates && !order_states(automaton_).cycle) {
      parser.automaton = std::move(automaton_);
      parser.notes = std::move(notes_);
    }
  }

 private:
  // The ways out of ladders that lead to one target.
  struct Exit {
    Debt debt;
    std::map<uint32_t, bool> sources;  // with whether each may owe nothing
  };

  Term owed() const { return automaton_.read(terms_, owed_); }
  Term bits(uint32_t count) const { return terms_.constant(32, count); }

  void open_debt(uint32_t index) {
    State& state = automaton_.states[index];
    bool enters = false;
    for (const Case& next : state.cases) {
      if (ladders_.contains(next.target)) {
        debts_[next.target].may_be_zero = enters = true;
      }
    }
    if (enters) {
      state.assignments.push_back({owed_, bits(0)});
    }
  }

  void add_to_debt(uint32_t index) {
    State& state = automaton_.states[index];
    Debt debt = debts_.at(index);
    if (state.consume > 0) {
      debt = {debt.sizes | state.consume, false};
      state.assignments.push_back({owed_, terms_.add(owed(), bits(state.consume))});
      state.need = state.consume = 0;
      notes_[index].extractions.clear();
    }
    for (const Case& next : state.cases) {
      if (ladders_.contains(next.target)) {
        debts_[next.target].join(debt);
      } else if (next.guard != kFalse) {
        exits_[next.target].debt.join(debt);
        exits_[next.target].sources[index] = debt.may_be_zero;
      }
    }
  }

  // It has two cases. A trace gives it no user's name, as it is shared by ways through many states.
  Target add_payment_state(Position position) {
    flow_.spend(4 * kStepsPerRecord);
    automaton_.states.emplace_back().name = state_names_.take("skips");
    StateNotes notes;
    notes.label = "(pending skips)";
    notes.continues = true;
    notes.position = position;
    notes.case_labels.resize(2);
    notes_.push_back(std::move(notes));
    return static_cast<Target>(notes_.size() - 1);
  }

  void add_payment(Target target, const Exit& exit) {
    const Position position = notes_[exit.sources.begin()->first].position;
    const Target loop = add_payment_state(position);
    const auto until_zero = [&](Term left) {
      return std::vector<Case>{{terms_.equal(left, bits(0)), target}, {kTrue, loop}};
    };
    const uint32_t stride = exit.debt.stride();
    const Term rest = terms_.subtract(owed(), bits(stride));
    automaton_.states[loop].need = automaton_.states[loop].consume = stride;
    automaton_.states[loop].assignments = {{owed_, rest}};
    automaton_.states[loop].cases = until_zero(rest);
    notes_[loop].extractions = {{"advance", 0, stride, kTrue}};

    Target test = loop;
    if (exit.debt.may_be_zero) {
      test = add_payment_state(position);
      automaton_.states[test].cases = until_zero(owed());
    }
    for (const auto& [source, may_be_zero] : exit.sources) {
      for (Case& next : automaton_.states[source].cases) {
        if (next.target == target) {
          next.target = may_be_zero ? test : loop;
        }
      }
    }
  }

  const Flow& flow_;
  Terms& terms_;
  Automaton automaton_;
  std::vector<StateNotes> notes_;
  std::set<uint32_t> ladders_;  // their states
  uint32_t owed_;               // the variable, which means nothing outside ladders and payments
  CoreNames state_names_;
  std::map<uint32_t, Debt> debts_;  // on coming to a state of a ladder
  std::map<Target, Exit> exits_;
};

}  // namespace

void defer_skips(Flow& flow) {
  const LoweredParser& draft = flow.draft();
  const IsBlind only_skips = [&](uint32_t state) {
    return !looks_at_packet(flow.terms(), draft.automaton.states[state], draft.notes[state]);
  };
  const auto ladders_over = [&](size_t few) {
    return find_ladders(flow, draft.automaton, only_skips, few);
  };
  // A refinement leaves out the left's runs that come to a guard on an undefined value. With its
  // debt unpaid, a packet that is too short would get to one that it never reaches.
  const bool is_refined =
      flow.context().claim == ClaimKind::refines && flow.context().side == Side::left;
  // The other side is looked at only where that can make a difference.
  if (flow.observes_failures() || is_refined || ladders_over(least_loop_threshold(flow)).empty()) {
    return;
  }
  const std::optional<size_t> threshold = loop_threshold(flow);
  if (std::set<uint32_t> ladders = threshold ? ladders_over(*threshold) : std::set<uint32_t>();
      !ladders.empty()) {
    SkipDeferrer deferrer(flow, std::move(ladders));
    deferrer.rewrite();
    deferrer.store_in(flow.draft());
  }
}

}  // namespace leapcert::p4
