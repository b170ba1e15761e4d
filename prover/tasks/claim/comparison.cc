#include "prover/tasks/claim/comparison.h"

#include <algorithm>
#include <map>
#include <set>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/core/rewrite.h"
#include "prover/lang/api/pairing.h"
#include "prover/tasks/claim/undefined_bits.h"

namespace leapcert {
namespace {

using Fields = std::vector<const Field*>;

bool is_validity(const Field& field) { return field.name == field.header; }

// The first part of a name: a parameter, a value set or a method.
std::string root_of(const std::string& name) { return name.substr(0, name.find_first_of(".[", 1)); }

// Makes state 0, which runs once and reads nothing, see only the first of `flags` that is set.
void make_exclusive(Terms& terms, Automaton& automaton, const std::vector<uint32_t>& flags) {
  std::vector<Assignment>& assignments = automaton.states[0].assignments;
  std::map<Term, Term> cleared;
  Term taken = kFalse;
  for (const uint32_t flag : flags) {
    const Term start = automaton.read(terms, flag);
    if (taken != kFalse && std::ranges::count(assignments, flag, &Assignment::variable) == 0) {
      assignments.push_back({flag, start});
    }
    const Term alone = cleared[start] = terms.bit_and(start, terms.bit_not(taken));
    taken = terms.bit_or(taken, alone);
  }
  Substitution clear(terms,
                     [&](Term leaf) { return cleared.contains(leaf) ? cleared[leaf] : leaf; });
  for (Assignment& assignment : assignments) {
    assignment.value = clear(assignment.value);
  }
}

bool names_something(const LoweredParser& parser, const std::string& prefix) {
  const auto is_named = [&](const auto& named) { return is_within(named.name, prefix); };
  return std::ranges::any_of(parser.fields, is_named) ||
         std::ranges::any_of(parser.inputs, is_named) ||
         std::ranges::any_of(parser.parameters, is_named);
}

class Comparer {
 public:
  Comparer(Terms& terms, LoweredParser& left, LoweredParser& right, const PairingOptions& options,
           UndefinedBits* left_undefined)
      : terms_(terms),
        parsers_{&left, &right},
        options_(options),
        pairing_(left, right, options),
        left_undefined_(left_undefined) {}

  Comparison compare(ClaimKind claim) && {
    // With no relation between the verdicts, nothing would make the two sides' calls the same.
    const bool shares_results = share_inputs(claim != ClaimKind::none);
    remark_on_crossed_parameters();
    if (compares_outputs(claim)) {
      compare_outputs();
    }
    if (compares_outputs(claim) || shares_results) {
      compare_calls();
    }
    if (claim == ClaimKind::errors) {
      compare_errors();
    }
    for (const Side side : kSides) {
      append_new(result_.assumptions, parsers_[side]->assumptions);
      append_new(result_.remarks, parsers_[side]->remarks);
    }
    return std::move(result_);
  }

 private:
  void remark_on_crossing(const std::string& left, const std::string& right) {
    add_once(result_.remarks,
             fmt::format("'{}' is compared with '{}' only because they have the same position, "
                         "although their names are crossed",
                         left, right));
  }

  void remark_on_crossed_parameters() {
    for (const auto& [left, right] : pairing_.parameters()) {
      const auto is_elsewhere = [&, &left = left, &right = right](const auto& pair) {
        return pair.first != left && (pair.first == right || pair.second == left);
      };
      if (std::ranges::any_of(pairing_.parameters(), is_elsewhere) ||
          name_opposite_ends(left, right)) {
        remark_on_crossing(left, right);
      }
    }
  }

  // Returns whether the results of some extern are shared.
  bool share_inputs(bool with_results) {
    Sided<std::vector<Named>> names;
    for (const Side side : kSides) {
      for (const Input& input : parsers_[side]->inputs) {
        const uint32_t width = parsers_[side]->automaton.variables[input.variable].width;
        names[side].push_back({input.name, input.aliases, width, input.domain, input.kind});
      }
    }
    bool shares_results = false;
    Sided<std::map<uint32_t, std::vector<uint32_t>>> flattened_unions;
    const std::vector<std::optional<size_t>> partners = pairing_.pair(names);
    for (size_t index = 0; index < partners.size(); ++index) {
      const Input& left = parsers_.left->inputs[index];
      const Input* right = partners[index] ? &parsers_.right->inputs[*partners[index]] : nullptr;
      const bool is_result = left.kind == Input::Kind::call_result;
      if (right == nullptr || (is_result && !with_results)) {
        continue;
      }
      result_.shared.push_back({left.variable, right->variable});
      shares_results = shares_results || is_result;
      if (left.exclusive_group) {
        flattened_unions.right[*left.exclusive_group].push_back(right->variable);
      } else if (right->exclusive_group) {
        flattened_unions.left[*right->exclusive_group].push_back(left.variable);
      }
      if (left.exclusive_group.has_value() != right->exclusive_group.has_value()) {
        add_once(result_.assumptions,
                 fmt::format("headers of '{}' that form a union on one side start with at most one "
                             "valid on the other side too",
                             root_of(left.name)));
      }
      if (left.kind == Input::Kind::parameter) {
        add_once(result_.assumptions,
                 fmt::format("'{}' starts with the same value on both sides", root_of(left.name)));
      } else if (left.kind == Input::Kind::control_plane) {
        add_once(result_.assumptions,
                 fmt::format("value set '{}' holds the same entries on both sides",
                             left.name.substr(0, left.name.rfind('['))));
      }
    }
    for (const Side side : kSides) {
      for (const auto& [group, validities] : flattened_unions[side]) {
        make_exclusive(terms_, parsers_[side]->automaton, validities);
      }
    }
    return shares_results;
  }

  // Varbits of any capacity pair with each other, and with nothing else.
  std::vector<std::optional<size_t>> pair_fields(const Sided<Fields>& fields,
                                                 Input::Kind kind) const {
    Sided<std::vector<Named>> names;
    for (const Side side : kSides) {
      for (const Field* field : fields[side]) {
        const uint32_t width = field->length         ? 0
                               : is_validity(*field) ? UINT32_MAX
                                                     : terms_.width(field->value);
        names[side].push_back({field->name, field->aliases, width, field->domain, kind});
      }
    }
    return pairing_.pair(names);
  }

  Sided<Fields> all_of(std::vector<Field> LoweredParser::*list) const {
    Sided<Fields> fields;
    for (const Side side : kSides) {
      for (const Field& field : parsers_[side]->*list) {
        fields[side].push_back(&field);
      }
    }
    return fields;
  }

  bool is_ignored(const Field& field) {
    const auto found = std::ranges::find_if(
        options_.ignore, [&](const std::string& name) { return is_within(field.name, name); });
    if (found != options_.ignore.end()) {
      add_once(result_.not_compared, *found + " (--ignore)");
    }
    return found != options_.ignore.end();
  }

  void compare_outputs() {
    const Sided<Fields> fields = all_of(&LoweredParser::fields);
    const std::vector<std::optional<size_t>> partners = pair_fields(fields, Input::Kind::parameter);
    std::set<const Field*> settled;
    for (size_t index = 0; index < partners.size(); ++index) {
      if (const std::optional<size_t> partner = partners[index]) {
        const Sided<const Field*> pair{fields.left[index], fields.right[*partner]};
        settled.insert({pair.left, pair.right});
        if (!is_ignored(*pair.left) && !is_ignored(*pair.right)) {
          observe(*pair.left, *pair.right);
          add_once(result_.compared, root_of(pair.left->name));
        }
      }
    }
    for (size_t index = 0; index < partners.size(); ++index) {
      if (const std::optional<size_t> partner = partners[index];
          partner && is_validity(*fields.left[index])) {
        compare_header_bits(
            {std::span(fields.left).subspan(index), std::span(fields.right).subspan(*partner)},
            settled);
      }
    }
    for (const Side side : kSides) {
      for (const Field* field : fields[side]) {
        if (!settled.contains(field) && !is_ignored(*field)) {
          observe_alone(side, *field);
          add_once(result_.compared, root_of(field->name));
        }
      }
    }
  }

  // Where two headers cut the same bits into fields that do not pair, compares those bits. Each
  // span starts with its header's validity.
  void compare_header_bits(const Sided<std::span<const Field* const>>& headers,
                           std::set<const Field*>& settled) {
    Sided<std::map<uint32_t, const Field*>> loose;  // by offset
    Sided<std::vector<bool>> covered;
    for (const Side side : kSides) {
      for (const Field* field : headers[side].subspan(1)) {
        if (field->header != headers[side][0]->name || field->length ||
            field->domain != Domain::number) {
          break;
        }
        const bool is_loose = !settled.contains(field);
        if (is_loose) {
          loose[side].emplace(static_cast<uint32_t>(covered[side].size()), field);
        }
        covered[side].insert(covered[side].end(), terms_.width(field->value), is_loose);
      }
    }
    for (const Side side : kSides) {
      covered[side].resize(std::max(covered.left.size(), covered.right.size()));
    }
    if (loose.left.empty() || covered.left != covered.right) {
      return;
    }
    for (const auto& [left_offset, left] : loose.left) {
      for (const auto& [right_offset, right] : loose.right) {
        const uint32_t from = std::max(left_offset, right_offset);
        const uint32_t to = std::min(left_offset + terms_.width(left->value),
                                     right_offset + terms_.width(right->value));
        if (from < to && !is_ignored(*left) && !is_ignored(*right)) {
          const Field left_bits = bits_of(*left, from - left_offset, to - from);
          observe(left_bits, bits_of(*right, from - right_offset, to - from));
          add_once(result_.compared, left->header + " by its bits, where its fields differ");
          if (std::ranges::count(parsers_.left->inputs, left->name, &Input::name) > 0) {
            add_once(result_.remarks, fmt::format("the fields of '{}' that do not pair by name "
                                                  "start with unrelated values on the two sides",
                                                  left->header));
          }
          if (are_crossed(*left, *right, loose)) {
            remark_on_crossing(left->name, right->name);
          }
        }
        settled.insert({left, right});
      }
    }
  }

  static bool are_crossed(const Field& left, const Field& right,
                          const Sided<std::map<uint32_t, const Field*>>& loose) {
    const auto has_namesake = [](const Field& field, const auto& others) {
      return std::ranges::any_of(others, [&](const auto& placed) {
        return are_spelt_alike(field.name, placed.second->name);
      });
    };
    return !are_spelt_alike(left.name, right.name) &&
           (has_namesake(left, loose.right) || has_namesake(right, loose.left) ||
            name_opposite_ends(left.name, right.name));
  }

  Field bits_of(Field field, uint32_t offset, uint32_t width) const {
    if (const uint32_t whole = terms_.width(field.value); width < whole) {
      field.name += fmt::format("[{}:{}]", whole - offset - 1, whole - offset - width);
      field.value = terms_.slice(field.value, offset, width);
      field.value_names.clear();
    }
    return field;
  }

  void compare_calls() {
    const Sided<Fields> fields = all_of(&LoweredParser::calls);
    const std::vector<std::optional<size_t>> partners =
        pair_fields(fields, Input::Kind::call_result);
    std::set<const Field*> settled;
    for (size_t index = 0; index < partners.size(); ++index) {
      if (const std::optional<size_t> partner = partners[index]) {
        observe(*fields.left[index], *fields.right[*partner]);
        settled.insert({fields.left[index], fields.right[*partner]});
      }
    }
    for (const Side side : kSides) {
      for (const Field* field : fields[side]) {
        if (!settled.contains(field)) {
          observe_alone(side, *field);
        }
        add_once(result_.compared, "the calls to " + field->name.substr(0, field->name.rfind('#')));
      }
    }
  }

  void compare_errors() {
    const std::optional<Field>& left = parsers_.left->error;
    const std::optional<Field>& right = parsers_.right->error;
    if (left.has_value() != right.has_value()) {
      throw InputError({}, "only the {} parser has error codes, so errors cannot be compared",
                       left ? "left" : "right");
    }
    if (left && right) {
      result_.observations.push_back(
          {{left, right}, terms_.equal(left->value, right->value), true});
      result_.compared.emplace_back("the error code");
    }
  }

  // Whether the field has a value at all.
  Term is_known(const Field& field) const {
    return field.is_canonical ? field.defined : terms_.bit_and(field.present, field.defined);
  }

  // A varbit that is not full is followed by zeros, so a smaller one can be widened at its end.
  Term same_value(const Field& left, const Field& right) const {
    if (!left.length || !right.length) {
      return terms_.equal(left.value, right.value);
    }
    const uint32_t capacity = std::max(terms_.width(left.value), terms_.width(right.value));
    const auto widened = [&](Term bits) {
      const uint32_t missing = capacity - terms_.width(bits);
      return missing == 0 ? bits : terms_.concat(bits, terms_.constant(missing, 0));
    };
    const uint32_t width = std::max(terms_.width(*left.length), terms_.width(*right.length));
    const Term lengths[] = {terms_.resize(*left.length, width),
                            terms_.resize(*right.length, width)};
    const Term values[] = {widened(left.value), widened(right.value)};
    const Term same_length = terms_.equal(lengths[0], lengths[1]);
    return terms_.bit_and(same_length, terms_.equal(values[0], values[1]));
  }

  // That whether the left's field has a value, or all of that value, rests on undefined reads.
  Term is_open(const Field& left) const {
    std::vector<Term> reasons = {left_undefined_->any_of(is_known(left)),
                                 left_undefined_->all_of(left.value)};
    if (left.length) {
      reasons.push_back(left_undefined_->any_of(*left.length));
    }
    return terms_.any_of(reasons);
  }

  // Nothing if plain agreement says the same, which is easier to prove.
  std::optional<Term> refines(const Field& left, const Field& right) const {
    const Term mask = left_undefined_->of(left.value);
    const Term open = is_open(left);
    const bool is_certain = open == kFalse && terms_.is_constant(mask);
    if (is_certain && terms_[mask].value.is_zero() && is_known(left) == left.present) {
      return std::nullopt;
    }
    Field masked = left;
    if (const uint32_t width = terms_.width(mask); width == terms_.width(right.value)) {
      const Term certain = terms_.bit_and(left.value, terms_.bit_not(mask));
      masked.value = terms_.bit_or(certain, terms_.bit_and(right.value, mask));
    }
    const Term is_kept = terms_.bit_and(is_known(right), same_value(masked, right));
    return terms_.implies(terms_.bit_and(is_known(left), terms_.bit_not(open)), is_kept);
  }

  void observe(const Field& left, const Field& right) {
    if (const auto refined = left_undefined_ != nullptr ? refines(left, right) : std::nullopt) {
      result_.observations.push_back({{left, right}, *refined, false});
      if (left_undefined_->any_of(left.value) != kFalse) {
        add_once(result_.not_compared,
                 "the bits of " + left.name + " that the left computes from an undefined value");
      }
      return;
    }
    const Term known[] = {is_known(left), is_known(right)};
    Term same = same_value(left, right);
    if (!left.is_canonical || !right.is_canonical) {
      same = terms_.implies(known[0], same);
    }
    const Term both_or_neither = terms_.equal(known[0], known[1]);
    result_.observations.push_back({{left, right}, terms_.bit_and(both_or_neither, same), false});
  }

  void observe_alone(Side side, const Field& field) {
    Observation observation;
    observation.fields[side] = field;
    observation.agrees = terms_.bit_not(field.written);
    result_.observations.push_back(std::move(observation));
  }

  Terms& terms_;
  Sided<LoweredParser*> parsers_;
  const PairingOptions& options_;
  Pairing pairing_;
  UndefinedBits* left_undefined_;
  Comparison result_;
};

}  // namespace

PairingOptions options_that_fit(PairingOptions options, const LoweredParser& left,
                                const LoweredParser& right, Misfits& misfits) {
  std::erase_if(options.map, [&](const auto& row) {
    const bool fits_left = names_something(left, row.first);
    if (fits_left && names_something(right, row.second)) {
      return false;
    }
    const std::string option = fmt::format("--map {}={}", row.first, row.second);
    misfits.push_back(
        {option, InputError({}, "{}: the {} parser has no '{}'", option,
                            fits_left ? "right" : "left", fits_left ? row.second : row.first)});
    return true;
  });
  std::erase_if(options.ignore, [&](const std::string& name) {
    if (names_something(left, name) || names_something(right, name)) {
      return false;
    }
    const std::string option = "--ignore " + name;
    misfits.push_back({option, InputError({}, "{}: neither parser has such an output", option)});
    return true;
  });
  return options;
}

Comparison compare_parsers(Terms& terms, LoweredParser& left, LoweredParser& right, ClaimKind claim,
                           const PairingOptions& options, UndefinedBits* left_undefined) {
  return Comparer(terms, left, right, options, left_undefined).compare(claim);
}

}  // namespace leapcert
