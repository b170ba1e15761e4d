#include "prover/lang/machine/constants.h"

#include <set>

#include "prover/core/rewrite.h"
#include "prover/lang/machine/draft.h"

namespace leapcert::p4 {
namespace {

class Propagator {
 public:
  explicit Propagator(Flow& flow)
      : flow_(flow),
        terms_(flow.terms()),
        states_(flow.draft().automaton.states),
        notes_(flow.draft().notes),
        order_(reachable_states(flow.draft().automaton)),
        rank_(states_.size()),
        before_(states_.size()) {}

  ConstantFacts run() && {
    find_read_variables();
    for (uint32_t rank = 0; rank < order_.size(); ++rank) {
      rank_[order_[rank]] = rank;
    }
    facts_.rows.resize(states_.size());
    reach(0, unknown_);
    // In sweeps, so that the head of a loop hears from all its bodies before it is followed again.
    for (uint32_t rank = 0; !pending_.empty(); ++rank) {
      const auto next = pending_.lower_bound(rank);
      rank = pending_.extract(next != pending_.end() ? next : pending_.begin()).value();
      follow(order_[rank]);
    }
    for (const uint32_t state : order_) {
      if (before_[state]) {
        rewrite(state);
      }
    }
    return std::move(facts_);
  }

 private:
  void find_read_variables() {
    std::vector<Term> roots;
    for (const uint32_t state : order_) {
      visit_tests(states_[state], notes_[state], [&](Term& term) { roots.push_back(term); });
      for (const Assignment& assignment : states_[state].assignments) {
        roots.push_back(assignment.value);
      }
    }
    facts_.column.assign(flow_.draft().automaton.variables.size(), ConstantFacts::kUnread);
    for (const Term leaf : leaves_of(terms_, roots)) {
      const std::optional<uint32_t> variable = variable_of(terms_, leaf);
      if (variable && facts_.column[*variable] == ConstantFacts::kUnread) {
        facts_.column[*variable] = static_cast<uint32_t>(unknown_.size());
        unknown_.push_back(flow_.leaf(*variable));
      }
    }
    flow_.spend(2 * sizeof(Term) * unknown_.size() * order_.size());
  }

  Substitution on_entry(uint32_t state) {
    return {terms_, [this, state](Term leaf) {
              const std::optional<uint32_t> variable = variable_of(terms_, leaf);
              const Term value =
                  variable ? bits_of(terms_, leaf, (*before_[state])[facts_.column[*variable]])
                           : leaf;
              flow_.spend_on(value);
              return value;
            }};
  }

  void reach(uint32_t state, const std::vector<Term>& known) {
    flow_.spend(kStepsPerVisit + known.size() / 4);
    bool changed = !before_[state];
    std::vector<Term>& row = changed ? before_[state].emplace(known) : *before_[state];
    for (size_t column = 0; column < row.size(); ++column) {
      if (row[column] != known[column] && row[column] != unknown_[column]) {
        row[column] = unknown_[column];
        changed = true;
      }
    }
    if (changed) {
      pending_.insert(rank_[state]);
    }
  }

  void follow(uint32_t index) {
    // The first visit is paid for by the building of the state.
    if (!facts_.rows[index].empty()) {
      flow_.spend(steps_to_rewrite(terms_, states_[index], notes_[index]));
    }
    const State& state = states_[index];
    Substitution evaluate = on_entry(index);
    std::vector<Term>& after = facts_.rows[index] = *before_[index];
    std::vector<bool> assigned(after.size());
    for (const auto& [variable, value] : state.assignments) {
      if (const uint32_t column = facts_.column[variable]; column != ConstantFacts::kUnread) {
        const Term result = evaluate(value);
        after[column] = terms_.is_constant(result) ? result : unknown_[column];
        assigned[column] = true;
      }
    }
    std::vector<Term> guards;
    for (const Case& next : state.cases) {
      guards.push_back(evaluate(next.guard));
      if (guards.back() != kFalse && !is_finished(next.target)) {
        // A test of one bit, such as a header's validity, settles that bit for the target.
        std::vector<Term> known = after;
        for (const auto& [leaf, value] : implied_values(terms_, guards, guards.size() - 1)) {
          const std::optional<uint32_t> variable = variable_of(terms_, leaf);
          if (variable && terms_.width(flow_.leaf(*variable)) == 1 &&
              !assigned[facts_.column[*variable]]) {
            known[facts_.column[*variable]] = value;
          }
        }
        reach(next.target, known);
      }
      if (guards.back() == kTrue) {
        break;
      }
    }
  }

  void rewrite(uint32_t index) {
    State& state = states_[index];
    StateNotes& notes = notes_[index];
    Substitution evaluate = on_entry(index);
    visit_tests(state, notes, [&](Term& term) { term = evaluate(term); });
    for (Assignment& assignment : state.assignments) {
      assignment.value = evaluate(assignment.value);
    }
    std::erase_if(state.assignments, [&](const Assignment& assignment) {
      const uint32_t column = facts_.column[assignment.variable];
      return column != ConstantFacts::kUnread && assignment.value == (*before_[index])[column];
    });
    const std::vector<Case> cases = std::exchange(state.cases, {});
    std::vector<std::string> labels = std::exchange(notes.case_labels, {});
    for (size_t next = 0; next < cases.size(); ++next) {
      const bool is_hidden = !state.cases.empty() && state.cases.back().guard == kTrue;
      if (cases[next].guard != kFalse && !is_hidden) {
        state.cases.push_back(cases[next]);
        notes.case_labels.push_back(std::move(labels[next]));
      }
    }
  }

  Flow& flow_;
  Terms& terms_;
  std::vector<State>& states_;
  std::vector<StateNotes>& notes_;
  std::vector<uint32_t> order_;
  std::vector<uint32_t> rank_;  // of each state in `order_`
  std::vector<Term> unknown_;   // a row in which nothing is known
  std::vector<std::optional<std::vector<Term>>> before_;
  std::set<uint32_t> pending_;  // ranks
  ConstantFacts facts_;
};

}  // namespace

ConstantFacts propagate_constants(Flow& flow) { return Propagator(flow).run(); }

}  // namespace leapcert::p4
