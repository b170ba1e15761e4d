#include "prover/tasks/diff/rest.h"

#include <numeric>

#include "prover/core/editor.h"

namespace leapcert::diff {
namespace {

// The tests of a condition by the bits that they need, so that a later one looks ahead only where
// the earlier ones hold. Those within the anchor's own window are one.
std::map<uint32_t, Term> stages_of(Terms& terms, const Condition& condition, uint32_t window) {
  Substitution to_window(terms, [&](Term leaf) {
    const Node& node = terms[leaf];
    return node.symbol == kBits ? terms.window(node.offset, node.width) : leaf;
  });
  std::map<uint32_t, Term> stages;
  for (const Term conjunct : conjuncts_of(terms, condition.holds)) {
    Term& stage = stages.try_emplace(reach_of(terms, conjunct), kTrue).first->second;
    stage = terms.bit_and(stage, to_window(conjunct));
  }
  while (stages.size() > 1 && std::next(stages.begin())->first <= window) {
    const Term first = stages.extract(stages.begin()).mapped();
    stages.begin()->second = terms.bit_and(first, stages.begin()->second);
  }
  return stages;
}

// Adds the states that test a condition, and returns the first. They go to `met` or `missed`. A
// packet that is too short for them does not accept, unless it would have in the anchor.
Target add_test(Terms& terms, Automaton& automaton, Editor& editor, const Condition& condition,
                Target met, Target missed) {
  const uint32_t window = automaton.states[condition.anchor].need;
  const bool accepts_at_end = automaton.states[condition.anchor].accepts_at_end;
  Target first = met;
  if (condition.fewer_bits_than) {
    first = editor.add_state(
        {"change.length", *condition.fewer_bits_than, 0, 0, false, {}, {{kTrue, missed}}});
  }
  const std::map<uint32_t, Term> stages = stages_of(terms, condition, window);
  for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage) {
    const auto& [need, test] = *stage;
    first = editor.add_state({"change",
                              need,
                              0,
                              0,
                              accepts_at_end && need > 0 && need <= window,
                              {},
                              {{test, first}, {kTrue, missed}}});
  }
  return first;
}

// Puts the tests before their anchors, among the first `count` states. Each goes to its target
// where it is met.
void add_tests(Terms& terms, Automaton& automaton,
               std::vector<std::pair<Condition, Target>> tests) {
  // The test that needs fewest bits comes first, so that a short packet gets to it.
  std::ranges::stable_sort(tests, std::greater(),
                           [&](const auto& test) { return reach_of(terms, test.first.holds); });
  const size_t count = automaton.states.size();
  std::vector<Target> entrance(count);
  std::iota(entrance.begin(), entrance.end(), 0);
  Editor editor(automaton);
  for (const auto& [condition, met] : tests) {
    if (condition.anchor != 0) {
      entrance[condition.anchor] =
          add_test(terms, automaton, editor, condition, met, entrance[condition.anchor]);
    }
  }
  for (State& state : std::span(automaton.states).first(count)) {
    for (Case& option : state.cases) {
      option.target = is_finished(option.target) ? option.target : entrance[option.target];
    }
  }
  for (const auto& [condition, met] : tests) {
    if (condition.anchor == 0) {
      automaton.states[0].cases = {{kTrue, met}};
    }
  }
}

void reject_where_met(Terms& terms, Automaton& automaton,
                      const std::vector<Condition>& conditions) {
  std::vector<std::pair<Condition, Target>> tests;
  tests.reserve(conditions.size());
  for (const Condition& condition : conditions) {
    tests.emplace_back(condition, kReject);
  }
  add_tests(terms, automaton, std::move(tests));
}

// It then accepts exactly where it failed.
void invert(Automaton& automaton) {
  for (State& state : automaton.states) {
    spell_out_rejection(state);
    state.accepts_at_end = state.need > 0 && !state.accepts_at_end;
    for (Case& option : state.cases) {
      if (is_finished(option.target)) {
        option.target = option.target == kAccept ? kReject : kAccept;
      }
    }
  }
}

}  // namespace

std::vector<Obligation> obligations_of(const Versions& versions, const std::vector<Cause>& causes) {
  std::vector<Condition> total;
  for (const Cause& cause : causes) {
    if (cause.is_total) {
      total.push_back(cause.condition);
    }
  }
  std::map<std::vector<size_t>, OutputSet> groups = {{{}, {}}};  // by the causes that excuse them
  for (size_t output = 0; output < versions.outputs().size(); ++output) {
    std::vector<size_t> excusing;
    for (size_t index = 0; index < causes.size(); ++index) {
      if (!causes[index].is_total && causes[index].outputs.contains(output)) {
        excusing.push_back(index);
      }
    }
    groups[excusing].insert(output);
  }
  std::vector<Obligation> obligations;
  for (const auto& [excusing, outputs] : groups) {
    obligations.push_back({total, false, outputs});
    for (const size_t index : excusing) {
      obligations.back().excused.push_back(causes[index].condition);
    }
    if (excusing.empty() && !total.empty()) {
      obligations.push_back({total, true, {}});
    }
  }
  return obligations;
}

Problem problem_of(const Versions& versions, const Problem& base, const Obligation& obligation) {
  Terms& terms = versions.terms();
  Problem problem = base;
  std::vector<Term> agreeing;
  for (const size_t index : obligation.outputs) {
    agreeing.push_back(versions.outputs()[index].agrees);
  }
  problem.claim.on_accept = terms.all_of(agreeing);
  problem.claim.relation = obligation.excused.empty() ? Relation::equivalent : Relation::included;
  if (obligation.is_converse) {
    invert(problem.automata.left);
    problem.claim.relation = Relation::unconstrained;
    problem.claim.on_accept = kFalse;
  }
  reject_where_met(terms, problem.automata.left, obligation.excused);
  return problem;
}

// Two copies of the states: one for before the condition is met, and one for after.
Automaton passing_through(Terms& terms, const Automaton& automaton, const Condition& wanted,
                          const std::vector<Condition>& avoided) {
  Automaton both = automaton;
  const auto count = static_cast<Target>(automaton.states.size());
  Editor editor(both);
  for (State state : automaton.states) {
    for (Case& option : state.cases) {
      option.target += is_finished(option.target) ? 0 : count;
    }
    editor.add_state(std::move(state));
  }
  for (Target index = 0; index < count; ++index) {
    State& state = both.states[index];
    state.accepts_at_end = false;
    if (index != 0 && index != wanted.anchor && !reachable_from(automaton, index)[wanted.anchor]) {
      state = {state.name, 0, 0, 0, false, {}, {}};
    }
    for (Case& option : state.cases) {
      option.target = option.target == kAccept ? kReject : option.target;
    }
  }
  const Target met =
      editor.add_state({"met", 0, 0, 0, false, {}, {{kTrue, wanted.anchor + count}}});
  std::vector<std::pair<Condition, Target>> tests = {{wanted, met}};
  for (Condition condition : avoided) {
    if (condition.anchor != wanted.anchor) {
      tests.emplace_back(condition, kReject);
    }
    condition.anchor += count;
    tests.emplace_back(condition, kReject);
  }
  add_tests(terms, both, std::move(tests));
  return both;
}

bool is_met(Terms& terms, const Automaton& automaton, const Condition& condition,
            const BitVector& packet, const Store& start) {
  Automaton tested = automaton;
  const Target met = Editor(tested).add_state({"met", 0, 0, 0, false, {}, {{kTrue, kAccept}}});
  add_tests(terms, tested, {{condition, met}});
  bool has_met = false;
  const Run run =
      run_automaton(terms, tested, packet, start, {},
                    [&](const Step& step, Evaluator&) { has_met = has_met || step.state == met; });
  const bool ends_in_test = !is_finished(run.end) && run.end > met;
  return has_met ||
         (ends_in_test && (condition.fewer_bits_than ||
                           tested.states[run.end].need > automaton.states[condition.anchor].need));
}

}  // namespace leapcert::diff
