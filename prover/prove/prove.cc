#include "prover/prove/prove.h"

#include <algorithm>

#include "prover/certificate/certify.h"
#include "prover/claim/packet_length.h"
#include "prover/claim/relocation.h"
#include "prover/frontend/own_search.h"
#include "prover/frontend/string_set.h"
#include "prover/prove/hazards.h"
#include "prover/prove/omissions.h"
#include "prover/prove/wording.h"
#include "prover/search/differences.h"
#include "prover/support/files.h"
#include "prover/support/lists.h"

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

class PairProver {
 public:
  // The files are read, or taken over, once the clocks have started.
  template <typename... ForFiles>
  PairProver(const Request& request, const ProveOptions& options, ForFiles&&... for_files)
      : request_(request),
        options_(options),
        deadline_(options.deadline()),
        clock_(options.on_stage),
        files_(std::forward<ForFiles>(for_files)...) {}

  const Sources& sources() const { return files_.sources(); }

  ProveResult run(const FilesRead& files_read) {
    clock_.begin(Stage::lower);
    ProveResult result;
    result.files_read = files_read.names;
    provenance_ = {version_text(),
                   arguments_of(request_from(options_.certificate_folder, request_)),
                   files_read.hashed,
                   {}};
    // Every parser is lowered first, so that bad input is reported before any time goes to a
    // search.
    std::vector<std::unique_ptr<Task>> tasks(files_.parser_count());
    result.parsers.resize(tasks.size());
    for (size_t index = 0; index < tasks.size(); ++index) {
      try {
        tasks[index] = files_.make_task(index, request_, deadline_);
      } catch (const Undecided& undecided) {
        result.parsers[index].name = files_.parser_name(index);
        result.parsers[index].claim = files_.claim_of(request_);
        result.parsers[index].claim_in_words = "the automata were not finished";
        result.parsers[index].reason = undecided.what();
      }
    }
    for (size_t index = 0; index < tasks.size(); ++index) {
      if (tasks[index]) {
        result.parsers[index] = answer(index, *tasks[index]);
      }
    }
    result.proof_size = proof_size_;
    result.seconds = clock_.seconds();
    return result;
  }

 private:
  ParserResult answer(size_t index, Task& task) {
    if (options_.all && task.parsers.left->own_search) {
      throw InputError({}, "--all lists the ways in which parsers differ, and these are policies");
    }
    ParserResult result = describe(task);
    result.name = files_.parser_name(index);
    try {
      decide_task(task, result);
    } catch (const Undecided& undecided) {
      result.reason = undecided.what();
      return result;
    }
    if (options_.follow_up) {
      clock_.begin(Stage::follow_up);
      follow_up(index, task, result);
    }
    return result;
  }

  ParserResult describe(const Task& task) const {
    ParserResult result;
    result.claim = task.claim;
    result.unit = task.problem.claim.unit;
    result.depth = std::max(task.parsers.left->depth, task.parsers.right->depth);
    result.claim_in_words = claim_in_words(task, request_);
    result.compared = task.comparison.compared;
    result.not_compared = task.comparison.not_compared;
    for (const Side side : kSides) {
      append_new(result.warnings, task.parsers[side]->warnings);
    }
    result.assumptions = assumptions_of(task);
    result.notes = task.comparison.remarks;
    return result;
  }

  Decision search(Task& task) const {
    const auto& [left, right] = task.parsers;
    if (left->own_search && options_.engine == Engine::automatic) {
      return left->own_search->decide(task.terms, task.problem);
    }
    // Between two grammars, a refutation is a shortest string.
    if (left->strings && right->strings) {
      if (const std::optional<BitVector> shortest =
              left->strings->shortest_difference(*right->strings, task.problem.claim, deadline_)) {
        return {Counterexample{*shortest, {}, {}}, false, {}};
      }
    }
    Decision decision = decide(task.terms, task.problem, options_.engine, deadline_);
    if (task.bits_left && std::holds_alternative<Counterexample>(decision.evidence)) {
      decision.evidence = short_counterexample(task);
    }
    return decision;
  }

  // One whose packet has the length that `length()` gives.
  Counterexample short_counterexample(Task& task) const {
    for (const uint32_t width : kLengthWidths) {
      const Decision decision =
          decide(task.terms, on_short_packets(task, width), options_.engine, deadline_);
      if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
        return cut_to_length(task, *example, width);
      }
    }
    throw Undecided(fmt::format(
        "the parsers differ, but only on packets of {} bytes or more, which cannot be shown",
        kMaxWidth / 8));
  }

  void decide_task(Task& task, ParserResult& result) {
    clock_.begin(Stage::search);
    const Decision decision = search(task);
    result.statistics = decision.statistics;
    const bool is_vacuous = std::holds_alternative<ProofRelation>(decision.evidence) &&
                            (decision.vacuous || is_vacuous_as_lowered(task));
    provenance_.assumptions = result.assumptions;
    clock_.begin(Stage::witness);
    const auto before_check = [this](const format::Certificate& certificate) {
      add_size(certificate, proof_size_);
      clock_.begin(Stage::check);
    };
    if (options_.certify) {
      result.certificate = certify(task.terms, task.problem, decision, provenance_, deadline_,
                                   {options_.threads, before_check});
    }
    clock_.begin(Stage::explain);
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

  // The automata of a restated problem may accept where the parsers do not.
  bool is_vacuous_as_lowered(Task& task) const {
    return task.both_accept != kTrue && !both_accept_with(task, kTrue, deadline_);
  }

  void list_all(Task& task, const Counterexample& first, ParserResult& result) {
    clock_.begin(Stage::search);
    const Differences found = list_differences(
        task.terms, task.problem, first, difference_options(task, options_.most_differences),
        Deadline(deadline_.seconds_left().value_or(kListingSeconds)));
    clock_.begin(Stage::explain);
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
      result.notes.emplace_back(
          found.timed_out ? "there may be more: the time ran out, and --timeout gives more"
                          : "there are more: --limit raises the number listed");
    }
  }

  Deadline follow_up_deadline() const {
    return Deadline(
        std::min(kFollowUpSeconds, deadline_.seconds_left().value_or(kFollowUpSeconds)));
  }

  void follow_up(size_t index, Task& task, ParserResult& result) {
    for (const Side side : kSides) {
      append_new(result.warnings, hazard_warnings(task.terms, *task.parsers[side],
                                                  task.problem.claim.unit, follow_up_deadline()));
    }
    if (result.verdict == Verdict::proved && task.claim == ClaimKind::outputs &&
        (task.parsers.left->failures_reach_pipeline ||
         task.parsers.right->failures_reach_pipeline)) {
      Request stricter = request_;
      stricter.claim = ClaimKind::errors;
      result.notes.push_back(
          "this target also processes packets that fail to parse, and --claim errors " +
          outcome_of(index, stricter));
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
    if (depends_on_undefined(*result.counterexample) &&
        (task.undefined.left == Undefined::arbitrary ||
         task.undefined.right == Undefined::arbitrary)) {
      for (const Undefined mode : {Undefined::initial, Undefined::zero}) {
        Request relaxed = request_;
        relaxed.source.undefined = mode;
        result.notes.push_back(fmt::format("with --undefined {}, the claim {}", name_of(mode),
                                           outcome_of(index, relaxed)));
      }
      if (task.claim == ClaimKind::outputs) {
        Request relaxed = request_;
        relaxed.claim = ClaimKind::refines;
        result.notes.push_back("--claim refines " + outcome_of(index, relaxed));
      }
    }
  }

  static bool depends_on_undefined(const Explanation& explanation) {
    return !explanation.influences.undefined_reads.empty() ||
           std::ranges::any_of(explanation.differences, [](const Difference& difference) {
             return difference.left.value == "undefined" || difference.right.value == "undefined";
           });
  }

  // The answer to another request, checked like any other, as the end of a sentence.
  std::string outcome_of(size_t index, const Request& request) {
    try {
      const Deadline deadline = follow_up_deadline();
      const std::unique_ptr<Task> task = files_.make_task(index, request);
      const Decision decision = decide(task->terms, task->problem, Engine::automatic, deadline);
      certify(task->terms, task->problem, decision, {}, deadline, {options_.threads, {}});
      return std::holds_alternative<ProofRelation>(decision.evidence) ? "holds" : "does not hold";
    } catch (const Undecided&) {
      return "was not decided in the time left for it";
    } catch (const InputError& error) {
      return "cannot be stated: " + error.message;
    }
  }

  const Request& request_;
  const ProveOptions& options_;
  const Deadline deadline_;
  StageClock clock_;
  ProofSize proof_size_;
  FilePair files_;
  Provenance provenance_;
};

}  // namespace

const char* name_of(Verdict verdict) {
  if (verdict == Verdict::proved) {
    return "proved";
  }
  return verdict == Verdict::refuted ? "refuted" : "unknown";
}

Verdict ProveResult::verdict() const {
  return std::ranges::max_element(parsers, {}, &ParserResult::verdict)->verdict;
}

ProveResult prove(const Request& request, const ProveOptions& options) {
  PairProver prover(request, options, request,
                    options.already_read != nullptr ? *options.already_read : Sources());
  return prover.run(files_read_by(prover.sources(), options.certificate_folder));
}

FilesRead files_read_by(const Sources& sources, const std::string& certificate_folder) {
  FilesRead read;
  for (const SourceFile& file : sources.files()) {
    if (file.on_disk) {
      read.names.push_back(file.name);
      read.hashed.push_back({path_from(certificate_folder, file.name), sha256_hex(file.bytes)});
    }
  }
  return read;
}

ProveResult prove_opened(const Request& request, const ProveOptions& options,
                         Sided<OpenedFile> files, const FilesRead& files_read) {
  return PairProver(request, options, std::move(files)).run(files_read);
}

std::string version_text() { return "leapcert " LEAPCERT_VERSION; }

}  // namespace leapcert
