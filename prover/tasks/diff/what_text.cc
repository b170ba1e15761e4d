#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/tasks/diff/wording.h"
#include "prover/tasks/explain/trace.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostNames = 4;
constexpr size_t kMostPhrases = 4;
constexpr size_t kLongestValue = 60;
constexpr size_t kMostNewOutputs = 24;

bool is_validity(const Field& field) { return field.name == field.header; }

std::string with_verb(const std::vector<std::string>& names, const char* one, const char* several) {
  return fmt::format("{} {}", names_text(names), names.size() == 1 ? one : several);
}

std::string verdict_text(const Versions& versions, const Scene& scene) {
  const bool is_accepted = scene.walks.right.end.accepted;
  const Side failing = is_accepted ? kOld : kNew;
  const Walk& walk = scene.walks[failing];
  std::string why = "too short";
  if (!walk.ran_out()) {
    const std::optional<Field>& error = versions.parser(failing).error;
    Evaluator at_end = store_evaluator(versions.terms(), walk.end.store, walk.end.store);
    why = error ? show_field(*error, at_end) : "";
  }
  const bool says_why = !why.empty() && why != "NoError";
  Evaluator values =
      store_evaluator(versions.terms(), scene.walks.left.end.store, scene.walks.right.end.store);
  std::vector<std::string> headers;
  for (const Output& output : versions.outputs()) {
    if (output.fields.right && is_validity(output.field()) && !values.holds(output.agrees) &&
        values.holds(output.field().value)) {
      headers.push_back(output.field().name);
    }
  }
  return is_accepted
             ? "newly accepted" + (says_why ? " (was " + why + ")" : "") +
                   (headers.empty() || walk.ran_out() ? "" : ", with " + names_text(headers))
             : "newly rejected" + (says_why ? " (" + why + ")" : "");
}

// What happens to the outputs of a packet that both versions accept.
class Effects {
 public:
  Effects(Trails& trails, const Condition& condition, bool is_total)
      : trails_(trails),
        is_total_(is_total),
        is_coarse_(condition.is_coarse && !condition.is_rekeyed),
        is_rekeyed_(condition.is_rekeyed),
        terms_(trails.versions().terms()),
        vocabulary_(vocabulary_of(trails)),
        at_start_(trails.after({0, 0})),
        at_end_(trails.after(trails.ends())),
        values_(store_evaluator(terms_, trails.scene().walks.left.end.store,
                                trails.scene().walks.right.end.store)) {}

  void add(const Output& output) {
    if (!may_differ(trails_, at_end_, output) ||
        (output.is_lone() && trails_.scene().anchor() != 0 &&
         !trails_.holds(at_start_(output.agrees)))) {
      return;
    }
    told_groups_.insert(output.group);
    const Field& field = output.field();
    if (output.is_call) {
      add_once(calls_, output.group);
    } else if (is_validity(field)) {
      const bool is_gained = output.fields.right && values_.holds(output.fields.right->value);
      add_once(is_gained ? gained_ : lost_,
               field.name.ends_with("[0]") ? output.group : field.name);
      told_headers_.insert({field.name, output.fields.left ? output.fields.left->name : ""});
    } else if (field.header.empty() || !told_headers_.contains(field.header)) {
      add_value(output);
    }
  }

  bool has_told_of(const Output& output) const { return told_groups_.contains(output.group); }

  std::vector<std::string> phrases() const {
    std::vector<std::string> all;
    if (!gained_.empty()) {
      all.push_back("gains " + names_text(gained_));
    }
    std::vector<std::string> lost = lost_;
    for (const auto& [header, into] : merged_) {
      all.push_back(fmt::format("{} is merged into {}", header, into));
      std::erase(lost, header);
    }
    if (!lost.empty()) {
      all.push_back("loses " + names_text(lost));
    }
    // Much follows from another header as a matter of course. Where nothing is claimed of the
    // outputs, that is not told.
    const bool has_same_headers = all.empty();
    if (!moved_.empty() && (has_same_headers || is_rekeyed_ || !is_total_)) {
      all.insert(all.begin(), moves_text());
    }
    if (added_.size() > 2) {
      all.push_back("new outputs " + list_text(added_, ", ", kMostNewOutputs));
    } else {
      all.insert(all.end(), added_in_full_.begin(), added_in_full_.end());
    }
    if (!removed_.empty()) {
      all.push_back(with_verb(removed_, "is no longer an output", "are no longer outputs"));
    }
    all.insert(all.end(), plain_.begin(), plain_.end());

    if (!has_same_headers && is_total_ && !is_coarse_) {
      return all;
    }
    all.insert(all.end(), unset_.begin(), unset_.end());
    if (!other_.empty()) {
      all.push_back(with_verb(other_, "has another value", "have other values"));
    }
    if (!calls_.empty()) {
      all.push_back(fmt::format("the calls to {} differ", names_text(calls_)));
    }
    return all;
  }

 private:
  struct Move {
    const Field* field;
    Sided<Term> bits;
  };

  bool is_from_packet(Term value) const {
    return terms_[value].op == Op::leaf && terms_[value].symbol == kBits;
  }

  // The value that the run gives a field, if that can be said in a word.
  std::optional<std::string> written_text(const Field& field) {
    const Term value = at_end_(field.value);
    if (!values_.holds(field.defined)) {
      return "undefined";
    }
    if (terms_.is_constant(value)) {
      return value_text(field, terms_[value].value);
    }
    if (value == at_start_(field.value) || field.length) {
      return std::nullopt;
    }
    Vocabulary others = vocabulary_;
    std::erase_if(others.fields, [&](const Field& named) {
      return named.name == field.name && is_from_packet(named.value);
    });
    const std::string text = value_text(terms_, value, others);
    const bool is_plain = text.size() <= kLongestValue && text.find("next[") == std::string::npos &&
                          text.find("...") == std::string::npos &&
                          text.find("++") == std::string::npos;
    return is_plain ? std::optional(text) : std::nullopt;
  }

  // For an output that only one side has: the other's of that name, if it has another width.
  const Field* namesake_of(const Output& output) const {
    for (const Output& other : trails_.versions().outputs()) {
      if (other.is_lone() && other.field().name == output.field().name &&
          terms_.width(other.field().value) != terms_.width(output.field().value)) {
        return &other.field();
      }
    }
    return nullptr;
  }

  void add_value(const Output& output) {
    const Field& field = output.field();
    if (const Field* namesake = output.is_lone() ? namesake_of(output) : nullptr) {
      if (output.fields.right) {
        plain_.push_back(fmt::format("{} now has {}, not {}", field.name,
                                     counted(terms_.width(field.value), "bit"),
                                     terms_.width(namesake->value)));
      }
      return;
    }
    if (!output.fields.right) {
      removed_.push_back(field.name);
      return;
    }
    if (!output.fields.left) {
      const std::optional<std::string> value = written_text(field);
      const auto source = std::ranges::find_if(
          lost_, [&](const std::string& header) { return value && is_within(*value, header); });
      if (source != lost_.end() && !field.header.empty()) {
        merged_.emplace(*source, field.header);
        return;
      }
      added_.push_back(field.name);
      added_in_full_.push_back(fmt::format("new output {}{}", field.name,
                                           value && field.header.empty() ? " = " + *value : ""));
      return;
    }
    const Field& before = output.fields.left.value();
    const Sided<Term> bits{at_end_(before.value), at_end_(field.value)};
    if (is_from_packet(bits.left) && is_from_packet(bits.right) && !field.header.empty()) {
      moved_.push_back({&field, bits});
      return;
    }
    if (!field.header.empty() && is_from_packet(bits.left) &&
        bits.right == at_start_(field.value)) {
      add_once(plain_, field.header + " is no longer extracted here");
      return;
    }
    const std::optional<std::string> was = written_text(before);
    const std::optional<std::string> is = written_text(field);
    const bool follows_move =
        is_from_packet(bits.left) && is_from_packet(bits.right) && !moved_.empty();
    if (bits.right == at_start_(field.value) && !terms_.is_constant(bits.right)) {
      unset_.push_back(fmt::format("{} is no longer set{}", field.name, was ? " to " + *was : ""));
    } else if (is && is != was && !follows_move) {
      plain_.push_back(fmt::format(
          "{} is now {}{}", field.name, *is,
          was && *was != "undefined" && terms_.width(field.value) > 1 ? ", not " + *was : ""));
    } else {
      other_.push_back(field.name);
    }
  }

  // If the headers are in their old order but for one.
  std::optional<std::string> reordering_text() const {
    Sided<std::vector<std::string>> order;
    for (const Side side : kSides) {
      std::vector<Move> moves = moved_;
      std::ranges::sort(moves, {},
                        [&](const Move& move) { return terms_[move.bits[side]].offset; });
      for (const Move& move : moves) {
        add_once(order[side], move.field->header);
      }
    }
    const auto& [before, after] = order;
    if (before.size() > 1 && after.front() == before.back() &&
        std::equal(before.begin(), before.end() - 1, after.begin() + 1)) {
      return fmt::format("{} now comes before {}", after[0],
                         names_text({after.begin() + 1, after.end()}));
    }
    if (before.size() > 1 && after.back() == before.front() &&
        std::equal(before.begin() + 1, before.end(), after.begin())) {
      return fmt::format("{} now comes after {}", before[0],
                         names_text({before.begin() + 1, before.end()}));
    }
    return std::nullopt;
  }

  // Many fields are named by their headers.
  std::string moves_text() const {
    if (const std::optional<std::string> text = reordering_text()) {
      return *text;
    }
    std::vector<std::string> fields;
    std::vector<std::string> headers;
    for (const Move& move : moved_) {
      fields.push_back(move.field->name);
      add_once(headers, move.field->header);
    }
    const auto start = [&](Side side) {
      return std::min(terms_[moved_.front().bits[side]].offset,
                      terms_[moved_.back().bits[side]].offset);
    };
    const auto is_first_first = [&](Side side) {
      return terms_[moved_.front().bits[side]].offset == start(side);
    };
    if (moved_.size() == 2 && start(kOld) == start(kNew) &&
        is_first_first(kOld) != is_first_first(kNew)) {
      return names_text(fields) + " are swapped";
    }
    return with_verb(fields.size() <= 2 ? fields : headers, "is read from other bits",
                     "are read from other bits");
  }

  Trails& trails_;
  const bool is_total_;
  const bool is_coarse_;
  const bool is_rekeyed_;
  Terms& terms_;
  const Vocabulary vocabulary_;
  Substitution at_start_;
  Substitution at_end_;
  Evaluator values_;
  std::vector<std::string> gained_;
  std::vector<std::string> lost_;
  std::set<std::string> told_headers_;
  std::set<std::string> told_groups_;
  std::vector<std::string> added_;
  std::vector<std::string> added_in_full_;
  std::vector<std::string> removed_;
  std::vector<std::string> plain_;
  std::vector<std::string> unset_;
  std::set<std::pair<std::string, std::string>> merged_;  // a header, and one that has its bits
  std::vector<Move> moved_;
  std::vector<std::string> other_;
  std::vector<std::string> calls_;
};

// The errors of the checks that one side makes in the source state of its anchor.
std::set<std::string> checks_at_anchor(const Trails& trails, Side side) {
  const Versions& versions = trails.versions();
  const std::vector<State>& states = versions.automaton(side).states;
  const std::string& label = versions.notes(side, trails.of(side)[0].step.state).label;
  std::set<std::string> errors;
  for (Target index = 0; index < states.size(); ++index) {
    const StateNotes& notes = versions.notes(side, index);
    for (size_t option = 0; notes.label == label && option < notes.case_labels.size(); ++option) {
      const Target target = states[index].cases[option].target;
      if (notes.case_labels[option].starts_with("verify") && !is_finished(target)) {
        errors.insert(states[target].name.substr(states[target].name.find('.') + 1));
      }
    }
  }
  return errors;
}

// Where every packet at a state changes, none can show a second change there by itself.
void add_changed_checks(const Trails& trails, std::vector<std::string>& phrases) {
  const Sided<std::set<std::string>> checks{checks_at_anchor(trails, kOld),
                                            checks_at_anchor(trails, kNew)};
  for (const Side side : kSides) {
    for (const std::string& error : checks[side]) {
      if (!checks[other(side)].contains(error)) {
        phrases.push_back(
            fmt::format("the state {} checks for {}", side == kNew ? "now" : "no longer", error));
      }
    }
  }
}

std::string keys_text(const Trails& trails, Side side) {
  const auto first = std::ranges::find_if(
      trails.of(side), [](const Passage& passage) { return !passage.keys.empty(); });
  std::vector<std::string> names;
  if (first != trails.of(side).end()) {
    std::ranges::transform(first->keys, std::back_inserter(names), &Field::name);
  }
  return names_text(names);
}

}  // namespace

std::string names_text(const std::vector<std::string>& names) {
  if (names.size() > kMostNames) {
    return fmt::format("{} and {} more",
                       fmt::join(names.begin(), names.begin() + kMostNames - 1, ", "),
                       names.size() - kMostNames + 1);
  }
  return names.size() < 2
             ? list_text(names)
             : fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "),
                           names.back());
}

std::string steering_text(const Trails& trails, const Steering& steering) {
  Terms& terms = trails.versions().terms();
  Vocabulary vocabulary = vocabulary_of(trails);
  std::erase_if(vocabulary.fields,
                [&](const Field& key) { return terms[key.value].op != Op::leaf; });
  const auto text = [&](Term term) { return value_text(terms, term, vocabulary); };
  const Sided<std::string> values{text(steering.values.left), text(steering.values.right)};
  if (terms[steering.values.right].symbol == kBits && terms[steering.values.left].symbol == kBits) {
    return "";
  }
  return values.left == values.right || values.left.size() + values.right.size() > 2 * kLongestValue
             ? text(steering.variable) + " has another value"
             : fmt::format("{} is now {}, not {}", text(steering.variable), values.right,
                           values.left);
}

std::string what_text(Trails& trails, const Condition& condition, const OutputSet& outputs,
                      bool is_total) {
  const Scene& scene = trails.scene();
  std::vector<std::string> phrases;
  if (condition.is_rekeyed && keys_text(trails, kOld) != keys_text(trails, kNew) &&
      !keys_text(trails, kOld).empty() && !keys_text(trails, kNew).empty()) {
    phrases.push_back(fmt::format("the select is on {}, not {}", keys_text(trails, kNew),
                                  keys_text(trails, kOld)));
  }
  if (!scene.both_accept()) {
    phrases.push_back(verdict_text(trails.versions(), scene));
    return list_text(phrases, "; ");
  }
  Effects effects(trails, condition, is_total);
  // What happens to headers explains what happens to their fields, and that to metadata.
  std::vector<const Output*> sorted;
  std::ranges::transform(outputs, std::back_inserter(sorted),
                         [&](size_t index) { return &trails.versions().outputs()[index]; });
  std::ranges::stable_sort(sorted, {}, [](const Output* output) {
    return std::pair(!is_validity(output->field()), output->field().header.empty());
  });
  for (const Output* output : sorted) {
    effects.add(*output);
  }
  append_new(phrases, effects.phrases());
  // The proof of the rest leaves these out too, though this packet does not show why.
  std::vector<std::string> untold;
  for (const Output* output : sorted) {
    if (!is_total && !effects.has_told_of(*output)) {
      add_once(untold, output->group);
    }
  }
  if (!untold.empty()) {
    phrases.push_back(names_text(untold) + " may change");
  }
  const int64_t later = int64_t{scene.walks.right.end.offset} - scene.walks.left.end.offset;
  const auto explains_offset = [](const std::string& phrase) {
    return phrase.starts_with("gains ") || phrase.starts_with("loses ");
  };
  if (is_total && later != 0 && std::ranges::none_of(phrases, explains_offset)) {
    phrases.push_back(fmt::format("the payload starts {}", later > 0 ? "later" : "earlier"));
  }
  if (is_total && later == 0 && condition.is_rekeyed &&
      keys_text(trails, kOld) == keys_text(trails, kNew)) {
    phrases.push_back(fmt::format("the select on {} takes other cases", keys_text(trails, kNew)));
  }
  if (is_total && phrases.size() > kMostPhrases) {
    phrases[kMostPhrases - 1] = fmt::format("and {} more", phrases.size() - kMostPhrases + 1);
    phrases.resize(kMostPhrases);
  }
  if (is_total && condition.holds == kTrue) {
    add_changed_checks(trails, phrases);
  }
  return phrases.empty() ? "parsed differently" : list_text(phrases, "; ");
}

}  // namespace leapcert::diff
