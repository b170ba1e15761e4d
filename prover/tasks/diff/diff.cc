#include "prover/tasks/diff/diff.h"

#include <cmath>

#include "prover/base/text.h"
#include "prover/tasks/diff/behind.h"
#include "prover/tasks/diff/examples.h"
#include "prover/tasks/diff/finder.h"
#include "prover/tasks/diff/listing.h"
#include "prover/tasks/diff/renames.h"
#include "prover/tasks/diff/wording.h"

namespace leapcert::diff {
namespace {

// No proof waits on the changes behind others.
constexpr double kSecondsForBehind = 5;

void refuse_what_is_no_parser(const Task& task) {
  if (task.lowered_problem().claim.endless || task.parsers.left->notation ||
      task.parsers.right->notation) {
    throw InputError({},
                     "diff compares parsers of whole packets: P4, BMv2 JSON and .p4a; for these "
                     "files, use prove");
  }
}

std::string statement_of(const Versions& versions, const Obligation& obligation,
                         const std::vector<Line>& lines, bool is_only_claim_on_outputs,
                         bool is_first) {
  std::set<size_t> numbers;
  for (size_t index = 0; index < lines.size(); ++index) {
    if (std::ranges::find_first_of(lines[index].conditions, obligation.excused) !=
        lines[index].conditions.end()) {
      numbers.insert(index + 1);
    }
  }
  const std::string packets =
      numbers.empty() ? "every packet"
                      : fmt::format("every packet that meets no condition of change{} {}",
                                    numbers.size() == 1 ? "" : "s", fmt::join(numbers, ", "));
  if (obligation.is_converse) {
    return fmt::format("on {}: if the old version fails, so does the new", packets);
  }
  std::vector<std::string> names;
  for (const size_t index : obligation.outputs) {
    add_once(names, versions.outputs()[index].group);
  }
  return fmt::format("on {}: {} at one offset, and agree on {}", packets,
                     obligation.excused.empty() ? "both versions fail, or both accept"
                                                : "if the old version accepts, both do",
                     !is_first                  ? names_text(names)
                     : is_only_claim_on_outputs ? "all outputs"
                                                : "all outputs that no change names");
}

// Compares one pair of parsers.
class Comparer {
 public:
  Comparer(ParserDiff& result, const NamePairs& mapped, const Renames& renames,
           Provenance provenance, const ProveOptions& options, const Deadline& deadline)
      : result_(result),
        versions_(*result.task, renames.negated),
        mapped_(mapped),
        guessed_(renames.same),
        provenance_(std::move(provenance)),
        options_(options),
        deadline_(deadline) {
    guessed_.insert(guessed_.end(), renames.negated.begin(), renames.negated.end());
    provenance_.assumptions = assumptions_of(versions_.task());
  }

  void run() {
    describe();
    Finder finder(versions_, versions_.problem(), {}, deadline_);
    try {
      finder.run();
    } catch (const Undecided& undecided) {
      result_.undecided = undecided.what();
    }
    result_.is_rewrite = finder.is_rewrite();
    std::vector<Cause> causes = finder.causes();
    try_on_packets(versions_, versions_.problem(), causes, 0, deadline_);
    if (result_.undecided.empty() && !result_.is_rewrite && !causes.empty()) {
      add_causes_behind(causes);
    }
    std::vector<Line> lines = lines_of(versions_, causes);
    if (result_.is_rewrite) {
      std::ranges::stable_sort(lines, {},
                               [](const Line& line) { return line.conditions[0].anchor == 0; });
      lines.back().change.where = "any other packet";
      lines.back().change.what = "may be parsed differently: there are too many changes to list";
    } else {
      std::ranges::move(lines_of_names(versions_, mapped_, guessed_, deadline_),
                        std::back_inserter(lines));
    }
    if (result_.undecided.empty() && finder.rest()[0].decision.vacuous && lines.size() == 1 &&
        lines[0].change.is_coarse && versions_.have_few_states_in_common()) {
      result_.is_rewrite = true;
      lines[0].change.what = "rewritten; for example, " + lines[0].change.what;
    }
    if (result_.undecided.empty()) {
      certify_rest(finder.rest(), lines);
    }
    for (Line& line : lines) {
      result_.changes.push_back(finish(std::move(line)));
    }
  }

 private:
  void describe() {
    const Task& task = versions_.task();
    result_.compared = task.comparison.compared;
    result_.not_compared = task.comparison.not_compared;
    result_.not_compared.emplace_back(
        "the error and the outputs of a packet that both versions fail on");
    result_.assumptions = provenance_.assumptions;
    result_.notes = task.comparison.remarks;
    for (const Side side : kSides) {
      append_new(result_.warnings, task.parsers[side]->warnings);
    }
    result_.certified = {task.problem};
  }

  void add_causes_behind(std::vector<Cause>& causes) {
    try {
      const Deadline soon(
          std::min(kSecondsForBehind, deadline_.seconds_left().value_or(HUGE_VAL) / 3));
      std::ranges::move(causes_behind(versions_, causes, soon), std::back_inserter(causes));
    } catch (const Undecided&) {
      result_.notes.emplace_back(
          "the time ran out in the search for changes that lie behind these");
    }
  }

  std::string certificate_of(const Problem& problem, const Decision& decision,
                             const std::string& part, const Deadline& deadline) const {
    Provenance provenance = provenance_;
    provenance.assumptions.push_back("this is one part of a diff: " + part);
    return options_.certify ? certify(versions_.terms(), problem, decision, provenance, deadline,
                                      {options_.threads, {}})
                            : "";
  }

  void certify_rest(std::vector<Finder::Proved>& rest, const std::vector<Line>& lines) {
    const auto on_outputs = std::ranges::count_if(
        rest, [](const Finder::Proved& proved) { return !proved.obligation.is_converse; });
    try {
      for (Finder::Proved& proved : rest) {
        const std::string statement = statement_of(versions_, proved.obligation, lines,
                                                   on_outputs == 1, &proved == rest.data());
        result_.rest.push_back(
            {statement, certificate_of(proved.problem, proved.decision, statement, deadline_)});
        result_.certified.push_back(std::move(proved.problem));
      }
      if (rest[0].decision.vacuous) {
        result_.notes.emplace_back(lines.empty()
                                       ? "neither version accepts any packet"
                                       : "every packet that the old version accepts meets a "
                                         "change, so the proof of the rest covers none of them");
      }
    } catch (const Undecided& undecided) {
      result_.undecided = undecided.what();
      result_.rest.clear();
    }
  }

  Change finish(Line line) const {
    Change change = std::move(line.change);
    if (line.example) {
      // A refutation has exactly the noise that its runs draw.
      const Sided<Run> runs = replay(versions_.terms(), versions_.problem(), *line.example);
      for (const Side side : kSides) {
        BitVector& noise = line.example->noise[side];
        const uint32_t used = runs[side].noise_used;
        noise = used == 0 ? BitVector() : noise.followed_by({used, 0}).slice(0, used);
      }
      change.packet = line.example->packet;
      change.example = explain(versions_.task(), *line.example);
      change.certificate = certificate_of(versions_.problem(), {*line.example, false, {}},
                                          "the versions differ on this packet", {});
    }
    change.is_met_by = [task = result_.task, conditions = std::move(line.conditions)](
                           const BitVector& packet, const Store& start) {
      return std::ranges::any_of(conditions, [&](const Condition& condition) {
        return is_met(task->terms, task->problem.automata.left, condition, packet, start);
      });
    };
    return change;
  }

  ParserDiff& result_;
  const Versions versions_;
  const NamePairs& mapped_;
  NamePairs guessed_;
  Provenance provenance_;
  const ProveOptions& options_;
  const Deadline& deadline_;
};

}  // namespace

Verdict DiffResult::verdict() const {
  if (std::ranges::any_of(parsers,
                          [](const ParserDiff& parser) { return !parser.undecided.empty(); })) {
    return Verdict::unknown;
  }
  return std::ranges::all_of(parsers,
                             [](const ParserDiff& parser) { return parser.changes.empty(); })
             ? Verdict::proved
             : Verdict::refuted;
}

DiffResult diff(const Request& request, const ProveOptions& options) {
  if (request.claim || !request.requirements.empty() || !request.filters.left.empty() ||
      !request.filters.right.empty()) {
    throw InputError({}, "diff takes no claim, filter or requirement");
  }
  const Deadline deadline = options.deadline();
  DiffResult result;
  result.files = std::make_shared<FilePair>(
      request, options.already_read != nullptr ? *options.already_read : Sources());
  const FilesRead read = files_read_by(result.files->sources(), options.certificate_folder);
  result.files_read = read.names;
  Provenance provenance{version_text(),
                        arguments_of(request_from(options.certificate_folder, request)),
                        read.hashed,
                        {}};
  provenance.arguments.at(0) = "diff";

  // Every parser is lowered first, so that bad input is reported before any time goes to a search.
  result.parsers.resize(result.files->parser_count());
  std::vector<Renames> renames;
  for (size_t index = 0; index < result.parsers.size(); ++index) {
    ParserDiff& parser = result.parsers[index];
    parser.name = result.files->parser_name(index);
    parser.task = result.files->make_task(index, request, deadline);
    refuse_what_is_no_parser(*parser.task);
    if (const NamePairs& same = renames.emplace_back(guess_renames(*parser.task)).same;
        !same.empty()) {
      Request renamed = request;
      renamed.pairing.map.insert(renamed.pairing.map.end(), same.begin(), same.end());
      parser.task = result.files->make_task(index, renamed, deadline);
    }
  }
  for (size_t index = 0; index < result.parsers.size(); ++index) {
    Comparer(result.parsers[index], request.pairing.map, renames[index], provenance, options,
             deadline)
        .run();
  }
  return result;
}

}  // namespace leapcert::diff
