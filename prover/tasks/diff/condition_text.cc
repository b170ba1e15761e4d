#include "prover/tasks/diff/condition_text.h"

#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/core/rewrite.h"
#include "prover/engine/solver/sat_solver.h"
#include "prover/tasks/diff/expression_text.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostRanges = 12;
constexpr size_t kMostSubjects = 4;
constexpr size_t kMostAlternatives = 4;
constexpr uint32_t kWidestSubject = 128;
constexpr uint32_t kWidestNumber = 32;  // a wider field is an address, and tested by masks
constexpr size_t kMostParts = 6;
constexpr size_t kLongestPart = 400;
constexpr int kConflictsPerQuestion = 2000;

using Range = std::pair<mpz_class, mpz_class>;  // first and last

std::vector<Range> complement_of(const std::vector<Range>& ranges, const mpz_class& top) {
  std::vector<Range> gaps;
  mpz_class next = 0;
  for (const auto& [first, last] : ranges) {
    if (first > next) {
      gaps.emplace_back(next, first - 1);
    }
    next = last + 1;
  }
  if (next <= top) {
    gaps.emplace_back(next, top);
  }
  return gaps;
}

// How many numbers it takes to write them.
size_t length_of(const std::vector<Range>& ranges) {
  return ranges.size() + static_cast<size_t>(std::ranges::count_if(ranges, [](const Range& range) {
           return range.first != range.second;
         }));
}

std::string ranges_text(const Field& field, uint32_t width, const std::vector<Range>& ranges) {
  const mpz_class top = BitVector(width, -1).value();
  const auto text = [&](const mpz_class& value) { return value_text(field, {width, value}); };
  const std::vector<Range> gaps = complement_of(ranges, top);
  const bool is_negative = length_of(gaps) < length_of(ranges);
  const std::vector<Range>& listed = is_negative ? gaps : ranges;
  if (length_of(listed) == 1) {
    return fmt::format("{} {} {}", field.name, is_negative ? "!=" : "==", text(listed[0].first));
  }
  if (ranges.size() == 1 && gaps.size() == 1 && ranges[0].second - ranges[0].first > 1) {
    return ranges[0].first == 0 ? fmt::format("{} < {}", field.name, text(gaps[0].first))
                                : fmt::format("{} > {}", field.name, text(gaps[0].second));
  }
  std::vector<std::string> items;
  items.reserve(listed.size());
  for (const auto& [first, last] : listed) {
    items.push_back(first == last ? text(first)
                                  : text(first) + (last == first + 1 ? ", " : "..") + text(last));
  }
  return fmt::format("{} {} {{{}}}", field.name, is_negative ? "not in" : "in",
                     fmt::join(items, ", "));
}

bool is_unreadable(const std::string& text) {
  return text.size() > kLongestPart || text.find("...") != std::string::npos;
}

class Writer {
 public:
  Writer(Terms& terms, const Vocabulary& vocabulary, const Deadline& deadline)
      : terms_(terms), vocabulary_(vocabulary), solver_(terms, deadline) {}

  std::string text_of(Term condition, bool is_outermost) {
    if (!may_hold({terms_.bit_not(condition)})) {
      return "";
    }
    if (std::optional<std::string> tests = as_tests(condition)) {
      return *tests;
    }
    std::vector<Term> parts = without_implied(with_lookups_whole(conjuncts_of(terms_, condition)));
    drop_excluded_alternatives(parts);
    if (parts.size() > 1) {
      return joined_parts(parts);
    }
    if (std::optional<std::string> lookup = as_lookup(parts[0])) {
      return *lookup;
    }
    std::vector<Term> failures =
        without_implied(with_lookups_whole(conjuncts_of(terms_, terms_.bit_not(parts[0]))));
    if (failures.size() == 1 || conjuncts_of(terms_, parts[0]).size() > 1 ||
        failures.size() > kMostAlternatives) {
      return as_expression(parts[0]);
    }
    std::vector<std::string> alternatives;
    alternatives.reserve(failures.size());
    for (const Term failure : failures) {
      add_once(alternatives, text_of(terms_.bit_not(failure), false));
    }
    return fmt::format(fmt::runtime(is_outermost ? "{}" : "({})"), fmt::join(alternatives, " || "));
  }

  std::string as_expression(Term term) const {
    const std::string text =
        expression_text(terms_, term, [this](Term part) { return name_of(part); });
    return terms_[term].op == Op::bit_or ? "(" + text + ")" : text;
  }

 private:
  bool may_hold(const std::vector<Term>& conditions) {
    return solver_.may_hold(conditions, kConflictsPerQuestion);
  }

  // Within a part that is a disjunction, those that the other parts rule out.
  void drop_excluded_alternatives(std::vector<Term>& parts) {
    for (size_t index = 0; index < parts.size() && parts.size() > 1; ++index) {
      std::vector<Term> failures = conjuncts_of(terms_, terms_.bit_not(parts[index]));
      std::vector<Term> tried = parts;
      const auto is_excluded = [&](Term failure) {
        tried[index] = terms_.bit_not(failure);
        return !may_hold(tried);
      };
      if (failures.size() > 1 && std::erase_if(failures, is_excluded) > 0) {
        parts[index] = terms_.bit_not(terms_.all_of(failures));
      }
    }
  }

  // A lookup in a set of one entry is a conjunction itself.
  std::vector<Term> with_lookups_whole(const std::vector<Term>& conjuncts) {
    std::map<std::string, Term> lookups;
    std::vector<Term> parts;
    for (const Term conjunct : conjuncts) {
      const std::set<Symbol> symbols = symbols_of(terms_, {&conjunct, 1});
      const auto set = std::ranges::find_if(
          vocabulary_.value_sets, [&](const auto& named) { return symbols.contains(named.first); });
      if (set == vocabulary_.value_sets.end()) {
        parts.push_back(conjunct);
      } else {
        Term& lookup = lookups.try_emplace(set->second, kTrue).first->second;
        lookup = terms_.bit_and(lookup, conjunct);
      }
    }
    for (const auto& [name, lookup] : lookups) {
      parts.push_back(lookup);
    }
    return parts;
  }

  std::vector<Term> without_implied(std::vector<Term> parts) {
    for (size_t index = parts.size(); index-- > 0 && parts.size() > 1;) {
      std::vector<Term> others = parts;
      others[index] = terms_.bit_not(parts[index]);
      if (!may_hold(others)) {
        parts.erase(parts.begin() + static_cast<ptrdiff_t>(index));
      }
    }
    return parts;
  }

  // Parts that test one field alone are written as one.
  std::string joined_parts(const std::vector<Term>& parts) {
    std::map<size_t, Term> by_field;
    std::vector<Term> others;
    for (const Term part : parts) {
      const std::optional<std::set<size_t>> subjects = subjects_of(part);
      if (subjects && subjects->size() == 1) {
        Term& all = by_field.try_emplace(*subjects->begin(), kTrue).first->second;
        all = terms_.bit_and(all, part);
      } else {
        others.push_back(part);
      }
    }
    std::vector<std::string> texts;
    for (const auto& [field, test] : by_field) {
      const std::optional<std::string> text = as_tests(test);
      texts.push_back(text ? *text : as_expression(test));
    }
    for (const Term part : std::span(others).first(std::min(others.size(), kMostParts))) {
      add_once(texts, text_of(part, false));
    }
    const bool is_whole = std::erase_if(texts, is_unreadable) == 0 && others.size() <= kMostParts;
    return texts.empty() ? "..." : list_text(texts, " && ") + (is_whole ? "" : " && further tests");
  }

  std::optional<size_t> holder_of(Symbol symbol, uint32_t bit) const {
    for (size_t index = 0; index < vocabulary_.fields.size(); ++index) {
      const Node& node = terms_[vocabulary_.fields[index].value];
      if (node.op == Op::leaf && node.symbol == symbol && node.offset <= bit &&
          bit < node.offset + node.width) {
        return index;
      }
    }
    return std::nullopt;
  }

  // The fields that it reads, if it reads nothing else.
  std::optional<std::set<size_t>> subjects_of(Term condition) const {
    std::set<size_t> subjects;
    for (const Term leaf : leaves_of(terms_, {&condition, 1})) {
      const Node& node = terms_[leaf];
      for (uint32_t bit = node.offset; bit < node.offset + node.width;) {
        const std::optional<size_t> holder = holder_of(node.symbol, bit);
        if (!holder) {
          return std::nullopt;
        }
        subjects.insert(*holder);
        const Node& held = terms_[vocabulary_.fields[*holder].value];
        bit = held.offset + held.width;
      }
    }
    return subjects;
  }

  // If the condition is no more than a set of values for each of its fields.
  std::optional<std::string> as_tests(Term condition) {
    const std::optional<std::set<size_t>> subjects = subjects_of(condition);
    if (!subjects || subjects->size() > kMostSubjects ||
        solver_.solve({&condition, 1}, kConflictsPerQuestion) != Answer::satisfiable) {
      return std::nullopt;
    }
    std::vector<std::pair<const Field*, Term>> model;
    for (const size_t index : *subjects) {
      const Node& node = terms_[vocabulary_.fields[index].value];
      model.emplace_back(&vocabulary_.fields[index],
                         terms_.constant(solver_.value(node.symbol, node.offset, node.width)));
    }
    std::ranges::sort(model, {}, [&](const auto& row) {
      return std::pair(terms_[row.first->value].symbol, terms_[row.first->value].offset);
    });
    Term all = kTrue;
    std::vector<std::string> texts;
    for (const auto& subject : model) {
      // In a product, one field's values do not depend on which the others have.
      const Term alone = Substitution(terms_, [&](Term leaf) {
        Term value = leaf;
        for (const auto& [field, fixed] : model) {
          value = field == subject.first
                      ? value
                      : overwrite(terms_, value, terms_[leaf], terms_[field->value], fixed);
        }
        return value;
      })(condition);
      const std::optional<std::string> text = test_of(*subject.first, alone);
      if (!text) {
        return std::nullopt;
      }
      all = terms_.bit_and(all, alone);
      if (!text->empty()) {
        texts.push_back(*text);
      }
    }
    return may_hold({terms_.bit_xor(all, condition)}) ? std::nullopt
                                                      : std::optional(list_text(texts, " && "));
  }

  // The least value of `subject`, not below `from`, at which `condition` holds.
  std::optional<mpz_class> least(Term subject, Term condition, const mpz_class& from) {
    const uint32_t width = terms_.width(subject);
    std::vector<Term> fixed = {condition,
                               terms_.bit_not(terms_.less(subject, terms_.constant(width, from)))};
    if (from > BitVector(width, -1).value() || !may_hold(fixed)) {
      return std::nullopt;
    }
    BitVector value(width, 0);
    for (uint32_t bit = 0; bit < width; ++bit) {
      fixed.push_back(terms_.bit_not(terms_.slice(subject, bit, 1)));
      if (!may_hold(fixed)) {
        fixed.back() = terms_.bit_not(fixed.back());
        value.set_bit(bit, true);
      }
    }
    return value.value();
  }

  // For a condition that reads only this field. Empty if it always holds.
  std::optional<std::string> test_of(const Field& field, Term condition) {
    const uint32_t width = terms_.width(field.value);
    if (width > kWidestSubject) {
      return std::nullopt;
    }
    if (!may_hold({terms_.bit_not(condition)})) {
      return "";
    }
    std::vector<Range> ranges;
    for (std::optional<mpz_class> first = least(field.value, condition, 0);
         first && ranges.size() <= kMostRanges;) {
      const mpz_class end = least(field.value, terms_.bit_not(condition), *first)
                                .value_or(BitVector(width, -1).value() + 1);
      ranges.emplace_back(*first, end - 1);
      first = least(field.value, condition, end);
    }
    if (ranges.size() > 2 || (width > kWidestNumber && length_of(ranges) > 1)) {
      for (const bool is_negative : {false, true}) {
        if (std::optional<std::string> text =
                as_mask(field, is_negative ? terms_.bit_not(condition) : condition, is_negative)) {
          return text;
        }
      }
    }
    return ranges.size() <= kMostRanges ? std::optional(ranges_text(field, width, ranges))
                                        : std::nullopt;
  }

  std::optional<std::string> as_mask(const Field& field, Term condition, bool is_negative) {
    const uint32_t width = terms_.width(field.value);
    BitVector mask(width, 0);
    BitVector value(width, 0);
    std::vector<Term> only_masked = {terms_.bit_not(condition)};
    for (uint32_t index = 0; index < width; ++index) {
      const Term bit = terms_.slice(field.value, index, 1);
      const bool is_set = !may_hold({condition, terms_.bit_not(bit)});
      if (is_set || !may_hold({condition, bit})) {
        mask.set_bit(index, true);
        value.set_bit(index, is_set);
        only_masked.push_back(is_set ? bit : terms_.bit_not(bit));
      }
    }
    if (may_hold(only_masked)) {
      return std::nullopt;
    }
    const uint32_t first = mask.bit(0) ? 0 : mask.run_length(0);
    if (first < width && mpz_popcount(mask.value().get_mpz_t()) == mask.run_length(first)) {
      const uint32_t count = mask.run_length(first);
      return fmt::format("{}[{}:{}] {} {}", field.name, width - first - 1, width - first - count,
                         is_negative ? "!=" : "==", value_text(Field(), value.slice(first, count)));
    }
    return fmt::format("({} & {}) {} {}", field.name, mask.to_number(),
                       is_negative ? "!=" : "==", value.to_number());
  }

  // Whether it is made of any test that reads no value set.
  bool has_other_test(Term condition) const {
    bool found = false;
    std::set<Term> seen;
    for (std::vector<Term> pending = {condition}; !pending.empty() && !found;) {
      const Term term = pending.back();
      pending.pop_back();
      const Node& node = terms_[term];
      if (node.op != Op::bit_and && node.op != Op::bit_or && node.op != Op::bit_not) {
        found = std::ranges::none_of(symbols_of(terms_, {&term, 1}), [&](Symbol symbol) {
          return vocabulary_.value_sets.contains(symbol);
        });
      } else if (seen.insert(term).second) {
        pending.insert(pending.end(), node.operands.begin(), node.operands.end());
      }
    }
    return found;
  }

  std::optional<std::string> as_lookup(Term condition) {
    std::vector<std::string> sets;
    std::vector<std::string> keys;
    for (const Term leaf : leaves_of(terms_, {&condition, 1})) {
      const auto set = vocabulary_.value_sets.find(terms_[leaf].symbol);
      const std::optional<size_t> holder = holder_of(terms_[leaf].symbol, terms_[leaf].offset);
      if (set != vocabulary_.value_sets.end()) {
        add_once(sets, set->second);
      } else {
        add_once(keys, holder ? vocabulary_.fields[*holder].name : name_of(leaf).value_or(""));
      }
    }
    const Term if_empty = Substitution(terms_, [&](Term leaf) {
      return vocabulary_.value_sets.contains(terms_[leaf].symbol)
                 ? terms_.constant(terms_.width(leaf), 0)
                 : leaf;
    })(condition);
    if (sets.size() != 1 || keys.empty() || !terms_.is_constant(if_empty) ||
        has_other_test(condition)) {
      return std::nullopt;
    }
    return fmt::format("{} {} value set {}", list_text(keys), if_empty == kTrue ? "not in" : "in",
                       sets[0]);
  }

  std::optional<std::string> name_of(Term term) const {
    const Node& node = terms_[term];
    if (const auto exact = std::ranges::find(vocabulary_.fields, term, &Field::value);
        exact != vocabulary_.fields.end() && node.op != Op::constant) {
      return exact->name;
    }
    if (node.op != Op::leaf) {
      return std::nullopt;
    }
    std::vector<std::string> parts;
    for (uint32_t bit = node.offset; bit < node.offset + node.width;) {
      const std::optional<size_t> holder = holder_of(node.symbol, bit);
      if (!holder) {
        return vocabulary_.name_of_other(node);
      }
      const Field& field = vocabulary_.fields[*holder];
      const Node& held = terms_[field.value];
      const uint32_t end = std::min(node.offset + node.width, held.offset + held.width);
      const uint32_t last = held.offset + held.width;
      parts.push_back(end - bit == held.width
                          ? field.name
                          : fmt::format("{}[{}:{}]", field.name, last - bit - 1, last - end));
      bit = end;
    }
    return parts.size() == 1 ? parts[0] : "(" + list_text(parts, " ++ ") + ")";
  }

  Terms& terms_;
  const Vocabulary& vocabulary_;
  SatSolver solver_;
};

}  // namespace

std::string condition_text(Terms& terms, Term condition, const Vocabulary& vocabulary,
                           const Deadline& deadline) {
  const std::string text = Writer(terms, vocabulary, deadline).text_of(condition, true);
  return text.find("...") == std::string::npos ? text : "tests that are too long to show";
}

std::string value_text(Terms& terms, Term value, const Vocabulary& vocabulary) {
  const Deadline none;
  return Writer(terms, vocabulary, none).as_expression(value);
}

std::string value_text(const Field& field, const BitVector& value) {
  if (const auto name = field.value_names.find(value.value().get_ui());
      value.value().fits_ulong_p() && name != field.value_names.end()) {
    return name->second;
  }
  const bool is_port =
      lower_case(field.name.substr(field.name.rfind('.') + 1)).find("port") != std::string::npos;
  return value.width() < 16 || value.value() < 10 || (is_port && value.width() == 16)
             ? value.value().get_str()
             : value.to_number();
}

}  // namespace leapcert::diff
