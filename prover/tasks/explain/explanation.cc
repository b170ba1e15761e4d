#include "prover/tasks/explain/explanation.h"

#include <algorithm>
#include <set>
#include <utility>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"
#include "prover/lang/api/lowered.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

std::string outcome_of(const Trace& trace) {
  if (trace.accepted) {
    return fmt::format("accepts after {} bits", trace.offset);
  }
  if (trace.goes_on) {
    return fmt::format("is still running at bit {}", trace.offset);
  }
  if (trace.ran_out) {
    return fmt::format("finds it too short at bit {}", trace.offset);
  }
  return fmt::format("rejects at bit {}", trace.offset);
}

// For a string of symbols, which only one side has.
std::string lone_side_in_words(const Sided<Trace>& traces, uint32_t symbol_bits) {
  const Side lone = traces.left.accepted ? Side::left : Side::right;
  const Trace& failed = traces[other(lone)];
  const std::string place = failed.steps.empty() ? "" : failed.steps.back().place;
  return fmt::format("only the {} has it; the {} {}{}{}", name_of(lone), name_of(other(lone)),
                     failed.ran_out
                         ? "needs more"
                         : fmt::format("fails at symbol {}", failed.offset / symbol_bits),
                     place.empty() ? "" : ", from ", place);
}

// A bound only takes strings away, so only the side that lacks this one can be misjudged.
void judge_bound(const Task& task, Explanation& explanation) {
  if (!task.parsers.left->depth && !task.parsers.right->depth) {
    return;
  }
  const Side lacking = explanation.traces.left.accepted ? Side::right : Side::left;
  const LoweredParser& parser = *task.parsers[lacking];
  try {
    const bool is_artefact = parser.depth && !explanation.traces[lacking].accepted &&
                             parser.strings->has_at_any_depth(explanation.packet);
    explanation.is_artefact = is_artefact;
    explanation.without_bound =
        is_artefact
            ? fmt::format("that is an artefact of the bound: the {} has it at a greater depth",
                          name_of(lacking))
            : "the difference is real: it is there at any depth";
  } catch (const InputError& limit) {
    explanation.without_bound = "that may be an artefact of the bound: " + limit.message;
  }
}

// Returns the condition that the differing outputs agree.
Term add_differences(Task& task, Evaluator& at_end, bool failed, Explanation& explanation) {
  std::vector<Term> broken;
  for (const Observation& observation : task.comparison.observations) {
    if ((observation.only_on_failure && !failed) || at_end.holds(observation.agrees)) {
      continue;
    }
    broken.push_back(observation.agrees);
    Difference& difference = explanation.differences.emplace_back();
    for (const Side side : kSides) {
      if (const std::optional<Field>& field = observation.fields[side]) {
        difference[side] = {field->name, show_field(*field, at_end)};
      }
    }
  }
  return task.terms.all_of(broken);
}

void add_required_values(const Task& task, Term condition, Evaluator& at_end,
                         Explanation& explanation) {
  const std::set<Symbol> read = symbols_of(task.terms, {&condition, 1});
  for (const Side side : kSides) {
    for (const Field& field : task.parsers[side]->fields) {
      const Node& value = task.terms[field.value];
      if (value.op == Op::leaf && read.contains(value.symbol)) {
        explanation.required_values.push_back(
            {fmt::format("{}.{}", name_of(side), field.name), show_field(field, at_end)});
      }
    }
  }
}

}  // namespace

Explanation explain(Task& task, const Counterexample& certified) {
  const Counterexample example = as_lowered(task, certified);
  const Claim& claim = task.lowered_problem().claim;
  Explanation explanation;
  explanation.packet = example.packet;
  Sided<Run> runs;
  for (const Side side : kSides) {
    TracedRun traced = trace_run(task.terms, *task.parsers[side], example.packet,
                                 example.stores[side], example.noise[side]);
    if (claim.endless) {
      traced.trace.goes_on = std::exchange(traced.trace.ran_out, false);
    }
    explanation.traces[side] = std::move(traced.trace);
    runs[side] = std::move(traced.run);
  }
  const Breach breach = find_breach(task.terms, claim, runs.left, runs.right);
  ensure(breach != Breach::none, "a counterexample breaks the claim when it is shown");
  judge_bound(task, explanation);

  if (const Notation* notation = task.parsers.left->notation.get()) {
    explanation.text = notation->spell(example.packet);
    explanation.history = notation->history(example.packet);
    explanation.reason = explanation.history.empty()
                             ? lone_side_in_words(explanation.traces, notation->symbol_bits())
                             : fmt::format("only the {} has this history",
                                           name_of(runs.left.accepted ? Side::left : Side::right));
    return explanation;
  }
  Term broken = kTrue;
  if (breach == Breach::verdict || breach == Breach::offset) {
    explanation.reason =
        fmt::format("the left {}, but the right {}", outcome_of(explanation.traces.left),
                    outcome_of(explanation.traces.right));
  } else {
    Evaluator at_end = store_evaluator(task.terms, runs.left.store, runs.right.store);
    broken = add_differences(task, at_end, breach == Breach::on_failure, explanation);
    explanation.reason = breach == Breach::on_accept ? "both accept, but their outputs differ"
                                                     : "both fail, but leave different results";
    const auto unmet = std::ranges::find_if(
        task.requirements,
        [&](const Task::Requirement& required) { return !at_end.holds(required.condition); });
    if (explanation.differences.empty() && unmet != task.requirements.end()) {
      explanation.reason = "both accept, but this does not hold: " + unmet->text;
      broken = unmet->condition;
      add_required_values(task, broken, at_end, explanation);
    }
  }
  if (!is_grammar_against_parser(task)) {
    explanation.parting = find_parting(explanation.traces, *task.parsers.left, *task.parsers.right);
  }
  explanation.influences = find_influences(task, example, broken);
  return explanation;
}

}  // namespace leapcert
