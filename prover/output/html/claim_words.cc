#include "prover/core/rewrite.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/html/html.h"
#include "prover/output/html/sections.h"
#include "prover/tasks/audit/diff_audit.h"
#include "prover/tasks/claim/restating.h"
#include "prover/tasks/prove/omissions.h"

namespace leapcert {
namespace {

constexpr size_t kMostListed = 12;

std::string packets_of(const Claim& claim) {
  if (claim.endless) {
    return "every endless stream of bits";
  }
  if (claim.unit == 1 || claim.unit == 8) {
    return claim.unit == 1 ? "every packet of any number of bits" : "every packet of whole bytes";
  }
  return fmt::format("every input of whole {}-bit symbols", claim.unit);
}

class ClaimWriter {
 public:
  explicit ClaimWriter(const Subject& subject)
      : subject_(subject),
        task_(subject.task),
        claim_(subject.claim()),
        noun_(subject.noun()),
        plural_(has_notation() ? subject.notation()->plural() : noun_ + "s"),
        depth_(std::max(task_.parsers.left->depth, task_.parsers.right->depth)) {}

  ClaimWords write(const Explanation* refutation) && {
    if (has_notation()) {
      state_of_strings();
    } else {
      state_of_packets();
    }
    if (depth_) {
      words_.packets += fmt::format(", with recursion bounded at depth {}", *depth_);
      limit(fmt::format(
          "Recursion is unrolled to depth {}. Nothing is claimed of strings that nest deeper.",
          *depth_));
    }
    if (subject_.is_confirmed()) {
      state_omissions();
      state_assumptions(*subject_.request);
    }
    if (refutation != nullptr) {
      words_.headline = headline_of_refutation(*refutation);
      words_.tone = ClaimWords::Tone::refuted;
    } else {
      note_vacuity(std::get<ProofRelation>(subject_.decoded.evidence));
      words_.headline = headline_of_proof();
      words_.tone = words_.limits.empty() ? ClaimWords::Tone::proved : ClaimWords::Tone::limited;
    }
    return std::move(words_);
  }

 private:
  void say(std::string statement) { words_.statements.push_back(std::move(statement)); }
  void limit(std::string reason) { words_.limits.push_back(std::move(reason)); }
  bool is_regular() const { return task_.parsers.left->only_regular; }
  bool has_notation() const { return subject_.notation() != nullptr; }
  bool asks_for_none() const { return has_notation() && subject_.notation()->asks_for_none(); }
  bool is_inclusion() const { return claim_.relation == Relation::included; }

  // Such a language has no outputs, so the same strings are full equivalence.
  void state_of_strings() {
    words_.packets = "every " + noun_;
    if (is_inclusion()) {
      say("If the left has it, so does the right.");
      limit(fmt::format("The claim goes one way. The right may have {} that the left has not.",
                        plural_));
    } else {
      say("Either both sides have it, or neither does.");
    }
    state_requirements();
    words_.not_covered.push_back(
        fmt::format("How a side comes to have its {}, or to lack others.", plural_));
    words_.not_covered.emplace_back("Whether either meets a standard.");
  }

  void state_of_packets() {
    words_.packets = packets_of(claim_);
    if (is_grammar_against_parser(task_)) {
      state_of_whole_packets();
    } else if (subject_.is_confirmed()) {
      state_relation();
      state_outputs(*subject_.request);
    } else {
      state_relation();
      state_core();
    }
    if (!claim_.on_failure && !claim_.endless) {
      words_.not_covered.emplace_back(
          "How a packet fails: errors, and outputs after a failure, are not compared.");
    }
    words_.not_covered.emplace_back(
        "Anything after the parser, or whether either meets a standard.");
  }

  void state_of_whole_packets() {
    const char* matches = "the grammar matches it";
    const char* accepts = "the parser accepts it and leaves no payload";
    const bool grammar_first = task_.parsers.left->strings != nullptr;
    say(sentence(fmt::format("{} {} {}", grammar_first ? matches : accepts,
                             is_inclusion() ? "only if" : "exactly if",
                             grammar_first ? accepts : matches)));
    state_requirements();
    if (is_inclusion()) {
      limit("The claim goes one way. The right may take packets that the left does not.");
    }
    limit("What the parser extracts is not compared.");
  }

  void state_requirements() {
    for (const Task::Requirement& requirement : task_.requirements) {
      say("If both accept, this holds: " + requirement.text);
    }
  }

  void state_relation() {
    if (claim_.relation == Relation::unconstrained) {
      limit("Nothing is claimed about which packets are accepted. Either side may accept alone.");
      return;
    }
    if (claim_.relation == Relation::equivalent) {
      say("Either both sides accept it, or neither does.");
    } else if (is_regular()) {
      say("If it takes the left parse graph to its normal end, the right accepts it.");
      limit("Only the regular packets of the left are covered. On others the two may differ.");
    } else {
      say("If the left accepts it, so does the right.");
      limit("The claim goes one way. The right may accept packets that the left does not.");
    }
    say("If both accept, they have consumed the same number of bits, so the payload is the same.");
  }

  bool compares_outputs() const {
    return leapcert::compares_outputs(task_.claim) && claim_.on_accept != kTrue;
  }

  void state_outputs(const Request& request) {
    if (!task_.comparison.compared.empty()) {
      say("If both accept, they agree on: " + list_text(task_.comparison.compared, "; ") + ".");
    }
    if (task_.claim == ClaimKind::refines) {
      limit("What is undefined on the left may be anything on the right.");
    }
    state_requirements();
    if (claim_.on_failure) {
      say("If both fail, they do so at the same bit, and agree on the error and the outputs.");
    }
    if (!compares_outputs()) {
      limit(task_.requirements.empty()
                ? "What the parsers extract is not compared."
                : "What the parsers extract is compared only as far as the stated conditions go.");
    }
    if (!request.pairing.ignore.empty()) {
      limit("These outputs are left out, and may differ: " + list_text(request.pairing.ignore));
    } else {
      std::ranges::transform(task_.comparison.not_compared, std::back_inserter(words_.not_covered),
                             sentence);
    }
    for (const auto& [left, right] : request.pairing.map) {
      limit(fmt::format("By request, the left's {} is paired with the right's {}.", left, right));
    }
  }

  void state_omissions() {
    for (const Task::Filter& filter : task_.filters) {
      is_filtered_ = true;
      limit(fmt::format("A filter is added: the {} counts as accepting only if {}",
                        name_of(filter.side), filter.text));
    }
    for (const std::string& omission : omissions_of(task_, nullptr)) {
      limit(sentence(omission));
    }
    std::ranges::transform(task_.comparison.remarks, std::back_inserter(words_.assumptions),
                           sentence);
  }

  void state_assumptions(const Request& request) {
    std::ranges::transform(assumptions_of(task_), std::back_inserter(words_.assumptions), sentence);
    for (const Side side : kSides) {
      const Undefined undefined = task_.undefined[side];
      if (undefined == Undefined::zero ||
          (undefined == Undefined::initial && request.source.undefined)) {
        words_.assumptions.push_back(fmt::format(
            "On the {}, storage that holds no value reads as what was last written, or else as {}.",
            name_of(side), undefined == Undefined::zero ? "zero" : "the bits it started with"));
      }
    }
    if (!request.source.read.defines.empty()) {
      words_.assumptions.push_back("These macros are defined: " +
                                   list_text(request.source.read.defines));
    }
  }

  std::string pair_text(uint32_t left, uint32_t right) const {
    const std::string& name = subject_.names.left[left];
    return name == subject_.names.right[right]
               ? name
               : fmt::format("left.{} and right.{}", name, subject_.names.right[right]);
  }

  void state_condition(const std::string& when, Term condition) {
    std::vector<std::string> equal;
    std::vector<std::string> others;
    for (const Term conjunct : conjuncts_of(task_.terms, condition)) {
      if (const std::optional<Sided<uint32_t>> pair = subject_.equated_by(conjunct)) {
        equal.push_back(pair_text(pair->left, pair->right));
      } else {
        others.push_back(subject_.text_of(conjunct));
      }
    }
    if (!equal.empty()) {
      say(fmt::format("{}, these are equal: {}.", when, list_text(equal, ", ", kMostListed)));
    }
    if (!others.empty()) {
      say(fmt::format("{}, this holds: {}.", when, list_text(others, "; ", kMostListed)));
    }
  }

  void state_core() {
    state_condition("If both accept", claim_.on_accept);
    if (claim_.on_failure) {
      say("If both fail, they do so at the same bit.");
      state_condition("If both fail", *claim_.on_failure);
    }
    if (claim_.on_accept == kTrue) {
      limit("What the automata extract is not compared.");
    }
    limit(
        "Without the sources it cannot be told whether a filter was added to an automaton, or an "
        "output was left out.");
    std::vector<std::string> shared;
    shared.reserve(claim_.shared.size());
    for (const SharedPair& pair : claim_.shared) {
      shared.push_back(pair_text(pair.left, pair.right));
    }
    if (!shared.empty()) {
      words_.assumptions.push_back(
          sentence("these start equal on both sides: " + list_text(shared, ", ", kMostListed)));
    }
  }

  // The relation covers every run, so what no entry allows never happens.
  void note_vacuity(const ProofRelation& relation) {
    const auto accepts = [&](const RelationEntry& entry, Side side) {
      const Target place = entry.pair[side].place;
      return is_finished(place) ? place == kAccept
                                : task_.problem.automata[side].states[place].accepts_at_end;
    };
    is_vacuous_ =
        !asks_for_none() && std::ranges::none_of(relation.entries, [&](const RelationEntry& entry) {
          return accepts(entry, Side::left) && accepts(entry, Side::right);
        });
    if (is_vacuous_) {
      words_.limits.insert(
          words_.limits.begin(),
          fmt::format("No {} is accepted by both sides, so the claim says very little.", noun_));
    }
  }

  std::string headline_of_refutation(const Explanation& refutation) const {
    const std::string start = depth_ && refutation.is_artefact.value_or(true)
                                  ? fmt::format("Refuted with recursion cut at depth {}: ", *depth_)
                                  : "Refuted: ";
    if (asks_for_none()) {
      return start + "there is such a " + noun_;
    }
    if (has_notation()) {
      return start + (is_inclusion()
                          ? fmt::format("not every {} of the left is one of the right", noun_)
                          : fmt::format("they do not have the same {}", plural_));
    }
    if (is_grammar_against_parser(task_)) {
      return start + "the grammar and the parser differ on a packet";
    }
    if (claim_.relation == Relation::unconstrained) {
      return start + "a packet breaks the stated condition";
    }
    return start + (subject_.is_confirmed() ? "the parsers" : "the automata") +
           " differ on a packet";
  }

  // For a notation, or a grammar against a parser.
  std::string headline_of_strings() const {
    const std::string start = depth_ ? fmt::format("Proved up to depth {}", *depth_) : "Proved";
    if (asks_for_none()) {
      return "Proved: there is no such " + noun_;
    }
    if (is_vacuous_) {
      return fmt::format("{}, but {} {}", start,
                         is_inclusion() ? "the left has no" : "neither has any", noun_);
    }
    if (!has_notation()) {
      return start + (is_inclusion()
                          ? ", one way: the right takes each whole packet that the left takes"
                          : ": the grammar matches what the parser accepts with no payload");
    }
    return is_inclusion()
               ? fmt::format("{}, one way: every {} of the left is one of the right", start, noun_)
               : fmt::format("{}: both have the same {}", start, plural_);
  }

  std::string headline_of_proof() const {
    const std::string filtered = is_filtered_ ? ", once filtered" : "";
    if (has_notation() || is_grammar_against_parser(task_)) {
      return headline_of_strings() + filtered;
    }
    if (subject_.audit.valid && is_of_a_diff(subject_.audit.valid->certificate)) {
      return "Proved: one part of a diff, which leaves out the changes that it lists";
    }
    if (words_.statements.empty()) {
      return "Proved, but the claim asks nothing";
    }
    if (is_vacuous_) {
      return "Proved, but no packet is accepted by both";
    }
    if (claim_.relation == Relation::unconstrained) {
      return "Proved: only a condition on packets that both accept" + filtered;
    }
    if (is_regular()) {
      return "Proved, on regular packets only";
    }
    if (claim_.relation == Relation::included) {
      return "Proved one way: the right accepts what the left accepts" + filtered;
    }
    if (!subject_.is_confirmed()) {
      return "Proved, of the two automata in the certificate";
    }
    if (!compares_outputs()) {
      return "Proved: both accept the same packets" + filtered;
    }
    return words_.limits.empty() ? "Proved: the parsers are equivalent"
                                 : "Proved, with limits: the compared outputs agree" + filtered;
  }

  const Subject& subject_;
  Task& task_;
  const Claim& claim_;
  const std::string noun_;
  const std::string plural_;
  const std::optional<uint32_t> depth_;  // at which recursion was cut off
  ClaimWords words_;
  bool is_filtered_ = false;
  bool is_vacuous_ = false;
};

}  // namespace

ClaimWords claim_words(const Subject& subject, const Explanation* refutation) {
  return ClaimWriter(subject).write(refutation);
}

const char* name_of(ClaimWords::Tone tone) {
  constexpr std::array kNames = {"proved", "limited", "refuted"};
  return kNames.at(static_cast<size_t>(tone));
}

}  // namespace leapcert
