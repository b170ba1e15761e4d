#include "prover/tasks/diff/cause.h"

#include "prover/engine/search/liveness.h"

namespace leapcert::diff {
namespace {

bool agrees_in(const Terms& terms, const Output& output, const Run& before, const Run& after) {
  return store_evaluator(terms, before.store, after.store).holds(output.agrees);
}

// What each side must have for the outputs to agree.
Sided<std::vector<Term>> values_of(const Versions& versions, const OutputSet& outputs) {
  Sided<std::vector<Term>> values;
  for (const size_t index : outputs) {
    const Output& output = versions.outputs()[index];
    for (const Side side : kSides) {
      std::vector<Term> parts = output.is_lone() ? std::vector{output.field().written}
                                                 : terms_of(output.fields[side].value());
      if (output.is_negated && side == kNew) {
        parts[0] = versions.terms().bit_not(parts[0]);
      }
      values[side].insert(values[side].end(), parts.begin(), parts.end());
    }
  }
  return values;
}

// If the anchor's own state leaves a counter or the like with another value, the paths may part
// anywhere after it, all for that one reason.
std::optional<Cause> cause_in_steering(Trails& trails) {
  const Versions& versions = trails.versions();
  Terms& terms = versions.terms();
  Sided<size_t> steps{};
  std::vector<std::pair<Liveness, Target>> steering;  // by side, and the state that it leaves
  for (const Side side : kSides) {
    const std::vector<Passage>& passages = trails.of(side);
    const auto last = std::ranges::find_if(passages, [&](const Passage& passage) {
      return is_finished(passage.step.target) ||
             versions.starts_source_state(side, passage.step.target);
    });
    if (trails.scene().anchor() == 0 ||
        (last + 1 == passages.end() && trails.scene().walks[side].ran_out())) {
      return std::nullopt;
    }
    steps[side] = static_cast<size_t>(last - passages.begin()) + 1;
    steering.emplace_back(Liveness(terms, versions.automaton(side), kTrue, kTrue),
                          last->step.state);
  }
  Substitution after = trails.after(steps);
  const auto steers = [&](Symbol variable) {
    const auto& [liveness, state] = steering[static_cast<size_t>(variable.side)];
    return liveness.is_live_after(state, variable.index);
  };
  for (uint32_t index = 0; index < versions.automaton(kNew).variables.size(); ++index) {
    if (!steers(Symbol::variable(kNew, index))) {
      continue;
    }
    const Term own = versions.automaton(kNew).read(terms, index);
    const Term partner = versions.in_step(Symbol::variable(kNew, index));
    const Node& old = terms[partner];
    const Term same = after(terms.equal(partner, own));
    if (old.op != Op::leaf || old.symbol.side != kOld || !steers(old.symbol) ||
        trails.holds(same)) {
      continue;
    }
    Agreement agreement(trails, steps);
    Cause cause{condition_for(trails, steps, agreement, agreement.with_same({{partner}, {own}})),
                true,
                {},
                trails.scene()};
    cause.steering = {partner, {after(partner), after(own)}};
    narrow_by_choices(trails, std::array{after(partner), after(own)}, same, {old.symbol},
                      cause.condition);
    return cause;
  }
  return std::nullopt;
}

Cause cause_in_path(const Versions& versions, const Scene& scene, const Deadline& deadline) {
  Trails trails(versions, scene, deadline);
  if (std::optional<Cause> cause = cause_in_steering(trails)) {
    return std::move(*cause);
  }
  // Other headers of the same size are no agreement, nor are other values of the outputs that the
  // scene sets differently. That is, unless every packet has them.
  Agreement agreement(trails, trails.ends());
  Substitution at_end = trails.after(trails.ends());
  OutputSet validities;
  OutputSet telling;
  for (size_t index = 0; index < versions.outputs().size(); ++index) {
    const Output& output = versions.outputs()[index];
    if (output.field().name == output.field().header) {
      validities.insert(index);
    } else if (output.field().header.empty() && !trails.holds(at_end(output.agrees)) &&
               agreement.with_same(values_of(versions, {index})) != kFalse) {
      telling.insert(index);
    }
  }
  telling.insert(validities.begin(), validities.end());
  Term agrees = kFalse;
  for (const OutputSet& outputs : {telling, validities, OutputSet()}) {
    agrees =
        trails.may_hold({&agrees, 1}) ? agrees : agreement.with_same(values_of(versions, outputs));
  }
  return {condition_for(trails, trails.ends(), agreement, agrees), true, {}, scene};
}

// The causes of outputs that come to differ between the anchor and the next meeting.
class OutputCauses {
 public:
  OutputCauses(const Versions& versions, const Scene& scene, const Deadline& deadline)
      : versions_(versions),
        trails_(versions, scene, deadline),
        steps_(next_meeting()),
        agreement_(trails_, steps_),
        at_start_(trails_.after({0, 0})),
        at_meeting_(trails_.after(steps_)),
        at_end_(trails_.after(trails_.ends())) {}

  std::vector<Cause> of(size_t first, const OutputSet& others) {
    std::map<std::string, OutputSet> groups;
    for (const size_t index : others) {
      const Term agrees = versions_.outputs()[index].agrees;
      if (at_meeting_(agrees) != kTrue && at_meeting_(agrees) != at_start_(agrees)) {
        groups[versions_.outputs()[index].group].insert(index);
      }
    }
    OutputSet own = std::move(groups[versions_.outputs()[first].group]);
    std::vector<Cause> causes = {own.contains(first) ? direct_cause(own) : indirect_cause()};
    causes[0].outputs.insert(first);
    for (const auto& [name, group] : groups) {
      const auto any_of_group = [&, &group = group](const auto& is_so) {
        return std::ranges::any_of(group,
                                   [&](size_t index) { return is_so(versions_.outputs()[index]); });
      };
      if (name == versions_.outputs()[first].group || !any_of_group([&](const Output& output) {
            return may_differ(trails_, at_end_, output);
          })) {
        continue;
      }
      // A cause needs a packet that shows it. One that this packet does not show waits for another.
      Cause cause = direct_cause(group);
      if (const auto same = std::ranges::find(causes, cause.condition, &Cause::condition);
          same != causes.end()) {
        same->outputs.merge(cause.outputs);
      } else if (any_of_group([&](const Output& output) {
                   return !trails_.holds(at_end_(output.agrees));
                 })) {
        causes.push_back(std::move(cause));
      }
    }
    for (Cause& cause : causes) {
      cause.scene = trails_.scene();
    }
    return causes;
  }

 private:
  Sided<size_t> next_meeting() const {
    const std::vector<Sided<size_t>> meetings = meetings_of(versions_, trails_.scene().walks);
    return meetings.size() > 1 ? meetings[1] : trails_.ends();
  }

  Condition condition_of(const Sided<std::vector<Term>>& values, Term agrees) {
    const Term agreement = agreement_.with_same(values);
    auto [known, is_new] = conditions_.try_emplace(agreement);
    if (is_new) {
      known->second = condition_for(trails_, steps_, agreement_, agreement);
    }
    Condition condition = known->second;
    std::vector<Term> all = values.left;
    all.insert(all.end(), values.right.begin(), values.right.end());
    // An index into a stack says which element is written, and not whether.
    std::set<Symbol> own = symbols_of(versions_.terms(), all);
    const Automaton& automaton = versions_.automaton(kOld);
    for (uint32_t index = 0; index < automaton.variables.size(); ++index) {
      if (automaton.variables[index].name.ends_with("$next") ||
          automaton.variables[index].name.ends_with(".calls")) {
        own.insert(Symbol::variable(kOld, index));
      }
    }
    std::ranges::transform(all, all.begin(), std::ref(at_meeting_));
    narrow_by_choices(trails_, all, at_meeting_(agrees), own, condition);
    return condition;
  }

  Cause direct_cause(const OutputSet& outputs) {
    std::vector<Term> agreeing;
    for (const size_t index : outputs) {
      agreeing.push_back(versions_.outputs()[index].agrees);
    }
    return {condition_of(values_of(versions_, outputs), versions_.terms().all_of(agreeing)),
            false,
            outputs,
            {}};
  }

  // For an output that is computed later, from a variable that differs at the meeting.
  Cause indirect_cause() {
    Terms& terms = versions_.terms();
    Sided<std::vector<Term>> values;
    Term agrees = kTrue;
    for (uint32_t index = 0; index < versions_.automaton(kNew).variables.size(); ++index) {
      const Term own = versions_.automaton(kNew).read(terms, index);
      const Term partner = versions_.in_step(Symbol::variable(kNew, index));
      if (const Term same = terms.equal(partner, own); !trails_.holds(at_meeting_(same))) {
        values.left.push_back(partner);
        values.right.push_back(own);
        agrees = terms.bit_and(agrees, same);
      }
    }
    return {condition_of(values, agrees), false, {}, {}};
  }

  const Versions& versions_;
  Trails trails_;
  const Sided<size_t> steps_;
  Agreement agreement_;
  Substitution at_start_;
  Substitution at_meeting_;
  Substitution at_end_;
  std::map<Term, Condition> conditions_;  // by agreement
};

}  // namespace

bool may_differ(Trails& trails, Substitution& at_end, const Output& output) {
  return trails.may_hold_on_path(trails.versions().terms().bit_not(at_end(output.agrees)));
}

std::vector<Cause> causes_of(const Versions& versions, const Problem& problem,
                             const Counterexample& example, const OutputSet& outputs,
                             const Deadline& deadline) {
  const Terms& terms = versions.terms();
  const Sided<Run> runs = replay(terms, problem, example);
  if (find_breach(terms, problem.claim, runs.left, runs.right) != Breach::on_accept) {
    return {cause_in_path(versions, last_scene(versions, problem, example, &Scene::differs_in_path),
                          deadline)};
  }
  const auto first = std::ranges::find_if(outputs, [&](size_t index) {
    return !agrees_in(terms, versions.outputs()[index], runs.left, runs.right);
  });
  ensure(first != outputs.end(), "a counterexample breaks what it was asked to");
  const Output& output = versions.outputs()[*first];
  const Scene scene = last_scene(versions, problem, example, [&](const Scene& tried) {
    const auto& [before, after] = tried.walks;
    return tried.both_accept() && agrees_in(terms, output, before.start, after.start) &&
           !agrees_in(terms, output, before.end, after.end);
  });
  return OutputCauses(versions, scene, deadline).of(*first, outputs);
}

}  // namespace leapcert::diff
