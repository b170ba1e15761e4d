#include "prover/tasks/diff/renames.h"

#include "prover/base/text.h"

namespace leapcert::diff {
namespace {

// The states that write some outputs, and the constants and bits of the packet that they write.
using Writes = std::set<std::tuple<std::string, uint32_t, Term>>;

// Other values are of variables, which differ between the sides.
Term outline_of(Terms& terms, Term value, bool negate) {
  const Node& node = terms[value];
  if (node.op == Op::constant ||
      (node.op == Op::leaf && node.symbol.kind == Symbol::Kind::window)) {
    return negate ? terms.bit_not(value) : value;
  }
  return terms.noise(0, node.width);
}

enum class Likeness { same, in_renamed_states, negated };

std::string_view last_part(std::string_view name) { return name.substr(name.rfind('.') + 1); }

// The length of the longest stretch that the last parts of two names have in common.
size_t resemblance(std::string_view first, std::string_view second) {
  const std::string_view one = last_part(first);
  size_t longest = 0;
  for (size_t from = 0; from + longest < one.size(); ++from) {
    while (from + longest < one.size() &&
           last_part(second).find(one.substr(from, longest + 1)) != std::string_view::npos) {
      ++longest;
    }
  }
  return longest;
}

// Of outputs that are all written alike: those whose names resemble each other; or all in their
// order, if there are as many and that is no worse, and how they are written `is_telling`.
NamePairs likeliest_pairs(const std::vector<std::string>& before, std::vector<std::string> after,
                          bool is_telling) {
  NamePairs in_order;
  size_t score_in_order = 0;
  for (size_t index = 0; is_telling && before.size() == after.size() && index < before.size();
       ++index) {
    in_order.emplace_back(before[index], after[index]);
    score_in_order += resemblance(before[index], after[index]);
  }
  NamePairs by_name;
  size_t score = 0;
  for (const std::string& name : before) {
    const auto best = std::ranges::max_element(
        after, {}, [&](const std::string& other) { return resemblance(name, other); });
    if (best != after.end() && 4 * resemblance(name, *best) >=
                                   3 * std::min(last_part(name).size(), last_part(*best).size())) {
      score += resemblance(name, *best);
      by_name.emplace_back(name, *best);
      after.erase(best);
    }
  }
  return !in_order.empty() && score_in_order >= score ? in_order : by_name;
}

class Guesser {
 public:
  explicit Guesser(Task& task) : task_(task) {
    for (const Observation& observation : task.comparison.observations) {
      const auto& [before, after] = observation.fields;
      const Field& field = after ? *after : before.value();
      if (before && after) {
        paired_headers_.insert({before->header, after->header});
        if (task.terms.width(field.value) == 1 && field.header.empty() &&
            before->name == field.name) {
          flags_.push_back({&*before, &*after});
        }
      } else if (field.name.find('#') == std::string::npos) {
        lone_[after ? kNew : kOld].push_back(&field);
      }
    }
  }

  Renames run() && {
    Renames renames;
    match(Likeness::same, renames.same, renames.same);
    match(Likeness::in_renamed_states, renames.same, renames.same);
    match(Likeness::negated, renames.same, renames.negated);
    for (const Sided<const Field*>& flag : flags_) {
      if (is_negated(flag)) {
        renames.negated.emplace_back(flag.left->name, flag.right->name);
      }
    }
    return renames;
  }

 private:
  // Whether a flag that is both set and cleared has the opposite value in each place.
  bool is_negated(const Sided<const Field*>& flag) const {
    Sided<Writes> writes;
    for (const Side side : kSides) {
      const LoweredParser& parser = *task_.parsers[side];
      const Node& node = task_.terms[flag[side]->value];
      for (size_t index = 0; index < parser.notes.size() && node.op == Op::leaf; ++index) {
        for (const auto& [variable, value] : parser.automaton.states[index].assignments) {
          if (variable == node.symbol.index && !parser.notes[index].label.empty()) {
            writes[side].emplace(parser.notes[index].label, 1,
                                 outline_of(task_.terms, value, side == kNew));
          }
        }
      }
    }
    const auto has = [&](Term value) {
      return std::ranges::any_of(writes.left,
                                 [&](const auto& write) { return std::get<Term>(write) == value; });
    };
    return writes.left == writes.right && has(kTrue) && has(kFalse);
  }

  // A header that the other side lacks is renamed as a whole, and so is a stack.
  std::string unit_of(const Field& field) const {
    if (field.header.empty() || paired_headers_.contains(field.header)) {
      return field.name;
    }
    return field.header.ends_with(']') ? field.header.substr(0, field.header.rfind('['))
                                       : field.header;
  }

  std::map<Writes, std::vector<std::string>> units_of(Side side, Likeness likeness,
                                                      const NamePairs& taken) {
    Terms& terms = task_.terms;
    const bool flags_only = likeness == Likeness::negated;
    std::map<uint32_t, std::string> unit_of_variable;
    for (const Field* field : lone_[side]) {
      const std::string unit = unit_of(*field);
      const bool is_taken = std::ranges::any_of(taken, [&](const auto& names) {
        return unit == (side == kOld ? names.first : names.second);
      });
      if (const Node& value = terms[field->value];
          value.op == Op::leaf && !is_taken &&
          (!flags_only || (value.width == 1 && unit == field->name && unit != field->header))) {
        unit_of_variable.emplace(value.symbol.index, unit);
      }
    }
    const LoweredParser& parser = *task_.parsers[side];
    std::map<std::string, Writes> writes;
    for (size_t index = 0; index < parser.notes.size(); ++index) {
      for (const auto& [variable, value] : parser.automaton.states[index].assignments) {
        const auto unit = unit_of_variable.find(variable);
        if (unit != unit_of_variable.end() && !parser.notes[index].label.empty()) {
          const std::string& label = parser.notes[index].label;
          const bool is_nameless =
              likeness == Likeness::in_renamed_states &&
              std::ranges::count(task_.parsers[other(side)]->notes, label, &StateNotes::label) == 0;
          writes[unit->second].emplace(is_nameless ? "" : label, terms.width(value),
                                       outline_of(terms, value, flags_only && side == kNew));
        }
      }
    }
    // An output that never changes has no variable.
    for (const Field* field : lone_[side]) {
      if (likeness == Likeness::same && field->header.empty() && terms.is_constant(field->value)) {
        writes[field->name].emplace("", terms.width(field->value), field->value);
      }
    }
    std::map<Writes, std::vector<std::string>> units;
    for (const Field* field : lone_[side]) {
      if (const auto own = writes.find(unit_of(*field)); own != writes.end()) {
        add_once(units[own->second], own->first);
      }
    }
    return units;
  }

  void match(Likeness likeness, const NamePairs& taken, NamePairs& pairs) {
    const auto fresh = units_of(kNew, likeness, taken);
    for (const auto& [writes, names] : units_of(kOld, likeness, taken)) {
      if (const auto found = fresh.find(writes); found != fresh.end()) {
        std::ranges::copy(
            likeliest_pairs(names, found->second,
                            !std::get<std::string>(*writes.begin()).empty() || writes.size() > 1),
            std::back_inserter(pairs));
      }
    }
  }

  Task& task_;
  Sided<std::vector<const Field*>> lone_;
  std::vector<Sided<const Field*>> flags_;  // that both sides have
  std::set<std::string> paired_headers_;
};

}  // namespace

Renames guess_renames(Task& task) { return Guesser(task).run(); }

}  // namespace leapcert::diff
