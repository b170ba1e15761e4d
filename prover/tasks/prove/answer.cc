#include "prover/tasks/prove/answer.h"

#include "prover/base/text.h"
#include "prover/engine/search/differences.h"
#include "prover/tasks/claim/restating.h"
#include "prover/tasks/prove/advice.h"
#include "prover/tasks/prove/omissions.h"
#include "prover/tasks/request/request.h"

namespace leapcert {
namespace {

// A follow-up question must not cost the user much more than the one that was asked.
constexpr double kFollowUpSeconds = 2;

// Without --timeout, a list of differences is not kept waiting for ever by its last search.
constexpr double kListingSeconds = 30;

// A length is tried below each of these powers of two, in bits. The last is the longest packet.
constexpr uint32_t kLengthWidths[] = {6, 9, 14, 20};

DifferenceOptions difference_options(Task& task, size_t most) {
  DifferenceOptions options;
  options.most = most;
  std::vector<Term> errors;
  std::vector<Term> validities;
  for (const Observation& observation : task.comparison.observations) {
    (observation.only_on_failure ? errors : options.outputs).push_back(observation.agrees);
    if (const auto& [left, right] = observation.fields;
        left && right && left->name == left->header) {
      validities.push_back(observation.agrees);
    }
  }
  options.same_error = task.terms.all_of(errors);
  options.same_headers = task.terms.all_of(validities);
  options.outputs_on_failure = options.outputs;
  for (const Task::Requirement& requirement : task.requirements) {
    options.outputs.push_back(requirement.condition);
  }
  return options;
}

ParserResult describe(const Task& task) {
  ParserResult result;
  result.claim = task.claim;
  result.unit = task.problem.claim.unit;
  result.depth = std::max(task.parsers.left->depth, task.parsers.right->depth);
  result.claim_in_words = claim_in_words(task);
  result.compared = task.comparison.compared;
  result.not_compared = task.comparison.not_compared;
  for (const Side side : kSides) {
    append_new(result.warnings, task.parsers[side]->warnings);
  }
  result.assumptions = assumptions_of(task);
  result.notes = task.comparison.remarks;
  return result;
}

// The automata of a restated problem may accept where the parsers do not.
bool is_vacuous_as_lowered(Task& task, const Deadline& deadline) {
  return task.both_accept != kTrue && !both_accept_with(task, kTrue, deadline);
}

bool depends_on_undefined(const Explanation& explanation) {
  return !explanation.influences.undefined_reads.empty() ||
         std::ranges::any_of(explanation.differences, [](const Difference& difference) {
           return difference.left.value == "undefined" || difference.right.value == "undefined";
         });
}

}  // namespace

const char* name_of(Verdict verdict) {
  if (verdict == Verdict::proved) {
    return "proved";
  }
  return verdict == Verdict::refuted ? "refuted" : "unknown";
}

ParserResult TaskProver::answer(Task& task, Provenance provenance, const Variation& variation) {
  if (options_.all && task.parsers.left->own_search) {
    throw InputError({}, "--all lists the ways in which parsers differ, and these are policies");
  }
  ParserResult result = describe(task);
  provenance.assumptions = result.assumptions;
  try {
    decide_task(task, provenance, result);
  } catch (const StoppedSearch& stopped) {
    result.reason = stopped.what();
    // A later question may have stopped, after the search proper had been counted.
    result.statistics.leaps += stopped.statistics.leaps;
    result.statistics.sat_calls += stopped.statistics.sat_calls;
    result.statistics.smt_calls += stopped.statistics.smt_calls;
    append_new(result.notes, advice_on(task, stopped));
    return result;
  } catch (const Undecided& undecided) {
    result.reason = undecided.what();
    if (result.statistics.leaps > 0) {
      result.notes.emplace_back(
          "the search had ended, and its answer was being certified: try a longer --timeout, or "
          "more threads with -j");
    }
    return result;
  }
  if (options_.follow_up) {
    clock.begin(Stage::follow_up);
    follow_up(task, variation, result);
  }
  return result;
}

Decision TaskProver::search(Task& task) const {
  const auto& [left, right] = task.parsers;
  if (left->own_search && options_.engine == Engine::automatic) {
    return left->own_search->decide(task.terms, task.problem);
  }
  // Between two grammars, a refutation is a shortest string.
  if (left->strings && right->strings) {
    if (const std::optional<BitVector> shortest =
            left->strings->shortest_difference(*right->strings, task.problem.claim, deadline)) {
      return {Counterexample{*shortest, {}, {}}, false, {}};
    }
  }
  Decision decision = decide(task.terms, task.problem, options_.engine, deadline);
  if (task.bits_left && std::holds_alternative<Counterexample>(decision.evidence)) {
    decision.evidence = short_counterexample(task);
  }
  return decision;
}

// One whose packet has the length that `length()` gives.
Counterexample TaskProver::short_counterexample(Task& task) const {
  for (const uint32_t width : kLengthWidths) {
    const Decision decision =
        decide(task.terms, on_short_packets(task, width), options_.engine, deadline);
    if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
      return cut_to_length(task, *example, width);
    }
  }
  throw Undecided(fmt::format(
      "the parsers differ, but only on packets of {} bytes or more, which cannot be shown",
      kMaxWidth / 8));
}

void TaskProver::decide_task(Task& task, const Provenance& provenance, ParserResult& result) {
  clock.begin(Stage::search);
  const Decision decision = search(task);
  result.statistics = decision.statistics;
  const bool is_vacuous = std::holds_alternative<ProofRelation>(decision.evidence) &&
                          (decision.vacuous || is_vacuous_as_lowered(task, deadline));
  clock.begin(Stage::witness);
  const auto before_check = [this](const format::Certificate& certificate) {
    add_size(certificate, proof_size);
    clock.begin(Stage::check);
  };
  if (options_.certify) {
    result.certificate = certify(task.terms, task.problem, decision, provenance, deadline,
                                 {options_.threads, before_check});
  }
  clock.begin(Stage::explain);
  if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
    result.verdict = Verdict::refuted;
    result.counterexample = explain(task, *example);
    if (options_.all) {
      list_all(task, *example, result);
    }
    return;
  }
  result.vacuous = is_vacuous;
  result.verdict = Verdict::proved;
  if (task.claim == ClaimKind::none && task.requirements.empty()) {
    result.notes.emplace_back("without --require, the claim 'none' asks nothing");
  } else if (result.vacuous) {
    result.notes.push_back(vacuity_note(task));
  }
  if (result.vacuous && !task.requirements.empty()) {
    result.notes.emplace_back("--require never applies: no packet is accepted by both parsers");
  }
  const Patience patience = [this] { return follow_up_deadline(); };
  append_new(result.notes, omissions_of(task, options_.follow_up ? patience : nullptr));
}

void TaskProver::list_all(Task& task, const Counterexample& first, ParserResult& result) {
  clock.begin(Stage::search);
  const Differences found = list_differences(
      task.terms, task.problem, first, difference_options(task, options_.most_differences),
      Deadline(deadline.seconds_left().value_or(kListingSeconds)));
  clock.begin(Stage::explain);
  bool has_unshown = false;
  for (Counterexample example : found.examples) {
    if (task.bits_left) {
      if (tied_length(task, example) >= kMaxWidth) {
        has_unshown = true;
        continue;
      }
      example = cut_to_length(task, example, std::end(kLengthWidths)[-1]);
    }
    // Each packet passes the checker, though only the first one's certificate is kept.
    certify(task.terms, task.problem, {example, false, {}}, {}, {});
    result.all_counterexamples.push_back(explain(task, example));
  }
  result.no_other_difference = found.complete && !has_unshown;
  if (has_unshown) {
    result.notes.emplace_back("there are more, on packets that are too long to show");
  } else if (found.complete) {
    result.notes.emplace_back(
        "the search found no other way in which they differ; one that lies behind these shows "
        "once they are mended");
  } else {
    result.notes.emplace_back(found.timed_out
                                  ? "there may be more: the time ran out, and --timeout gives more"
                                  : "there are more: --limit raises the number listed");
  }
}

Deadline TaskProver::follow_up_deadline() const {
  return Deadline(std::min(kFollowUpSeconds, deadline.seconds_left().value_or(kFollowUpSeconds)));
}

void TaskProver::follow_up(Task& task, const Variation& variation, ParserResult& result) const {
  for (const Side side : kSides) {
    append_new(result.warnings, hazard_warnings(task.terms, *task.parsers[side],
                                                task.problem.claim.unit, follow_up_deadline()));
  }
  if (variation && result.verdict == Verdict::proved && task.claim == ClaimKind::outputs &&
      (task.parsers.left->failures_reach_pipeline || task.parsers.right->failures_reach_pipeline)) {
    result.notes.push_back(
        "this target also processes packets that fail to parse, and --claim errors " +
        outcome_of(variation, ClaimKind::errors, std::nullopt));
  }
  if (!result.counterexample) {
    return;
  }
  const auto is_one_sided = [](const Difference& d) {
    return d.left.name.empty() || d.right.name.empty();
  };
  if (std::ranges::any_of(result.counterexample->differences, is_one_sided)) {
    result.notes.emplace_back(
        "only one side has some of these outputs: pair them with --map LEFT=RIGHT, leave them "
        "out "
        "with --ignore NAME, or compare no outputs with --claim language");
  }
  if (variation && depends_on_undefined(*result.counterexample) &&
      (task.undefined.left == Undefined::arbitrary ||
       task.undefined.right == Undefined::arbitrary)) {
    for (const Undefined mode : {Undefined::initial, Undefined::zero}) {
      result.notes.push_back(fmt::format("with --undefined {}, the claim {}", name_of(mode),
                                         outcome_of(variation, task.claim, mode)));
    }
    if (task.claim == ClaimKind::outputs) {
      result.notes.push_back("--claim refines " +
                             outcome_of(variation, ClaimKind::refines, std::nullopt));
    }
  }
}

// The answer to another request, checked like any other, as the end of a sentence.
std::string TaskProver::outcome_of(const Variation& variation, ClaimKind claim,
                                   std::optional<Undefined> undefined) const {
  try {
    const Deadline soon = follow_up_deadline();
    const std::unique_ptr<Task> task = variation(claim, undefined);
    const Decision decision = decide(task->terms, task->problem, Engine::automatic, soon);
    confirm(task->terms, task->problem, decision, soon, options_.threads);
    return std::holds_alternative<ProofRelation>(decision.evidence) ? "holds" : "does not hold";
  } catch (const Undecided&) {
    return "was not decided in the time left for it";
  } catch (const InputError& error) {
    return "cannot be stated: " + error.message;
  }
}

}  // namespace leapcert
