#include "prover/output/graph/conditions.h"

#include <utility>

#include "prover/core/rewrite.h"
#include "prover/lang/api/term_text.h"

namespace leapcert {
namespace {

constexpr size_t kLongestTest = 100;
constexpr size_t kMostValues = 8;
// These keep the work in proportion to the size of a state.
constexpr size_t kMostNames = 512;
constexpr size_t kMostCompared = 512;
constexpr size_t kMostMatches = 32;

// Some bits of a symbol, or of a term that is no leaf.
struct Bits {
  std::pair<bool, uint64_t> of;
  uint32_t from = 0;
  uint32_t to = 0;
};

Bits bits_of(const Terms& terms, Term term) {
  const Node& node = terms[term];
  if (node.op == Op::leaf) {
    return {{true, node.symbol.key()}, node.offset, node.offset + node.width};
  }
  return node.op == Op::slice
             ? Bits{{false, node.operands[0].id}, node.offset, node.offset + node.width}
             : Bits{{false, term.id}, 0, node.width};
}

// A conjunct that gives some bits a value.
struct Match {
  Term subject;
  Bits bits;
  BitVector value;
};

Match match_of(const Terms& terms, Term conjunct) {
  const Node& node = terms[conjunct];
  if (node.op == Op::equal && terms.is_constant(node.operands[1])) {
    return {node.operands[0], bits_of(terms, node.operands[0]), terms[node.operands[1]].value};
  }
  const Term subject = node.op == Op::bit_not ? node.operands[0] : conjunct;
  return {subject, bits_of(terms, subject), BitVector(1, subject == conjunct ? 1 : 0)};
}

bool exclude_each_other(const std::vector<Match>& first, const std::vector<Match>& second) {
  for (const Match& a : first) {
    for (const Match& b : second) {
      const uint32_t from = std::max(a.bits.from, b.bits.from);
      const uint32_t to = std::min(a.bits.to, b.bits.to);
      if (a.bits.of == b.bits.of && from < to &&
          a.value.slice(from - a.bits.from, to - from) !=
              b.value.slice(from - b.bits.from, to - from)) {
        return true;
      }
    }
  }
  return false;
}

// "hdr.ipv4.ihl" is "ihl". An expression stays whole.
std::string last_part(const std::string& name) {
  const size_t dot = name.rfind('.');
  const bool is_path = dot != std::string::npos && name.find(' ') == std::string::npos &&
                       name.find_first_of("()$", dot) == std::string::npos;
  return is_path && std::isalpha(static_cast<unsigned char>(name[dot + 1])) != 0
             ? name.substr(dot + 1)
             : name;
}

// For a pattern that does not fall into whole hex digits.
std::string masked_text(const std::string& pattern) {
  if (pattern.size() <= 8) {
    return "0b" + pattern;
  }
  const auto width = static_cast<uint32_t>(pattern.size());
  BitVector value(width, 0);
  BitVector mask(width, 0);
  for (uint32_t bit = 0; bit < width; ++bit) {
    value.set_bit(bit, pattern[bit] == '1');
    mask.set_bit(bit, pattern[bit] != '*');
  }
  return value.to_number() + " mask " + mask.to_number();
}

// `pattern` has a 0, 1 or * per bit.
Test::Value value_of(const std::string& pattern, const Field* key) {
  if (pattern.find('*') == std::string::npos) {
    const BitVector value(static_cast<uint32_t>(pattern.size()), mpz_class(pattern, 2));
    if (value.width() > 32) {
      return {number_text(value), {}};
    }
    const uint64_t number = value.value().get_ui();
    return key != nullptr && key->value_names.contains(number)
               ? Test::Value{key->value_names.at(number), {}}
               : Test::Value{number_text(value), number};
  }
  std::string hex = "0x";
  for (size_t first = 0; first < pattern.size(); first += 4) {
    const std::string digit = pattern.substr(first, 4);
    if (digit.size() < 4 || (digit != "****" && digit.find('*') != std::string::npos)) {
      return {masked_text(pattern), {}};
    }
    hex += digit == "****" ? "*" : mpz_class(digit, 2).get_str(16);
  }
  return {hex, {}};
}

class GuardReader {
 public:
  GuardReader(const Terms& terms, const LoweredParser& parser, uint32_t state,
              const std::vector<std::string>& names)
      : terms_(terms), parser_(parser), variable_names_(names) {
    const std::vector<Field>& keys = parser.notes[state].keys;
    for (const Field& key : std::span(keys).first(std::min(keys.size(), kMostNames))) {
      const std::string name = last_part(key.name);
      const bool is_ambiguous = std::ranges::any_of(keys, [&](const Field& other) {
        return other.name != key.name && other.name.ends_with("." + name);
      });
      named_.push_back({is_ambiguous ? key.name : name, bits_of(terms, key.value), &key});
    }
    for (const auto& [variable, value] : parser.automaton.states[state].assignments) {
      const Node& node = terms[value];
      if (node.op == Op::leaf && node.symbol.kind == Symbol::Kind::window &&
          named_.size() < kMostNames) {
        named_.push_back({last_part(names[variable]), bits_of(terms, value), nullptr});
      }
    }
  }

  std::vector<Test> tests_of(const std::vector<Term>& conjuncts) const {
    std::map<const Named*, std::string> patterns;
    std::vector<Test> others;
    for (const Term conjunct : conjuncts) {
      if (!add_to_patterns(match_of(terms_, conjunct), patterns)) {
        others.push_back(other_test(conjunct));
      }
    }
    others.erase(std::unique(others.begin(), others.end()), others.end());
    std::vector<Test> tests;
    tests.reserve(patterns.size() + others.size());
    for (const auto& [named, pattern] : patterns) {
      tests.push_back({named->name, {value_of(pattern, named->key)}});
    }
    tests.insert(tests.end(), others.begin(), others.end());
    return tests;
  }

 private:
  struct Named {
    std::string name;
    Bits bits;
    const Field* key = nullptr;
  };

  const Named* holder_of(const Bits& bits) const {
    const auto found = std::ranges::find_if(named_, [&](const Named& named) {
      return named.bits.of == bits.of && named.bits.from <= bits.from && bits.to <= named.bits.to;
    });
    return found == named_.end() ? nullptr : &*found;
  }

  // One match may cover several fields that lie side by side. Adds nothing unless all its bits have
  // a name, and fit with what the patterns say so far.
  bool add_to_patterns(const Match& match, std::map<const Named*, std::string>& patterns) const {
    constexpr uint32_t kWidestPattern = 128;
    std::map<const Named*, std::string> extended = patterns;
    for (uint32_t bit = match.bits.from; bit < match.bits.to;) {
      const Named* named = holder_of({match.bits.of, bit, bit + 1});
      if (named == nullptr || named->bits.to - named->bits.from > kWidestPattern) {
        return false;
      }
      std::string& pattern =
          extended.try_emplace(named, named->bits.to - named->bits.from, '*').first->second;
      for (; bit < std::min(match.bits.to, named->bits.to); ++bit) {
        const char wanted = match.value.bit(bit - match.bits.from) ? '1' : '0';
        const char before = std::exchange(pattern[bit - named->bits.from], wanted);
        if (before != '*' && before != wanted) {
          return false;
        }
      }
    }
    patterns = std::move(extended);
    return true;
  }

  Test other_test(Term conjunct) const {
    const TermNamer namer = [this](Term term) { return name_of_term(term); };
    const std::set<Symbol> read = symbols_of(terms_, {&conjunct, 1});
    for (const Input& input : parser_.inputs) {
      if (input.kind == Input::Kind::control_plane &&
          read.contains(Symbol::variable(parser_.automaton.side, input.variable))) {
        return {"by value set " + last_part(input.name.substr(0, input.name.rfind('['))), {}};
      }
    }
    const Match match = match_of(terms_, conjunct);
    if (terms_[match.subject].op == Op::leaf && match.value.width() <= 32) {
      return {term_text(terms_, match.subject, namer, kLongestTest),
              {{number_text(match.value), match.value.value().get_ui()}}};
    }
    const std::string text = term_text(terms_, conjunct, namer, kLongestTest);
    return {terms_[conjunct].op == Op::bit_or ? "(" + text + ")" : text, {}};
  }

  std::optional<std::string> name_of_term(Term term) const {
    const Bits bits = bits_of(terms_, term);
    const Node& node = terms_[term];
    if (const Named* named = holder_of(bits)) {
      return part_text(named->name, bits.from - named->bits.from, node.width,
                       named->bits.to - named->bits.from);
    }
    if (node.op != Op::leaf) {
      return std::nullopt;
    }
    if (node.symbol.kind == Symbol::Kind::variable) {
      return part_text(last_part(variable_names_[node.symbol.index]), node.offset, node.width,
                       parser_.automaton.variables[node.symbol.index].width);
    }
    return part_text(node.symbol.kind == Symbol::Kind::window ? "next" : "undefined", node.offset,
                     node.width, 0);
  }

  const Terms& terms_;
  const LoweredParser& parser_;
  const std::vector<std::string>& variable_names_;
  std::vector<Named> named_;  // the keys first
};

// Three or more numbers in a row are written as a range.
std::string values_text(const std::vector<Test::Value>& values) {
  std::vector<std::string> items;
  for (size_t first = 0; first < values.size();) {
    size_t end = first + 1;
    while (end < values.size() && values[first].number &&
           values[end].number == *values[first].number + (end - first)) {
      ++end;
    }
    const bool is_range = end - first > 2;
    items.push_back(values[first].text + (is_range ? ".." + values[end - 1].text : ""));
    first = is_range ? end : first + 1;
  }
  return list_text(items, ", ", kMostValues);
}

// Of many tests, those for zero say least, and share the last line.
std::vector<Test> with_zeros_joined(std::vector<Test> tests) {
  const std::vector<Test::Value> zero = {{"0", 0}};
  if (tests.size() <= 3 || std::ranges::count(tests, zero, &Test::values) < 2) {
    return tests;
  }
  std::vector<std::string> subjects;
  for (const Test& test : tests) {
    if (test.values == zero) {
      subjects.push_back(test.subject);
    }
  }
  std::erase_if(tests, [&](const Test& test) { return test.values == zero; });
  tests.push_back({list_text(subjects), zero});
  return tests;
}

// Whether `added` could be folded into `known`.
bool fold(Condition& known, const Condition& added) {
  if (known.yields != added.yields ||
      !std::ranges::equal(known.tests, added.tests, {}, &Test::subject, &Test::subject)) {
    return false;
  }
  const auto [mine, theirs] = std::ranges::mismatch(known.tests, added.tests);
  if (mine == known.tests.end()) {
    return true;
  }
  if (mine->values.empty() || theirs->values.empty() ||
      !std::equal(mine + 1, known.tests.end(), theirs + 1)) {
    return false;
  }
  for (const Test::Value& value : theirs->values) {
    if (std::ranges::find(mine->values, value) == mine->values.end()) {
      mine->values.push_back(value);
    }
  }
  return true;
}

}  // namespace

std::vector<Condition> conditions_of(Terms& terms, const LoweredParser& parser, uint32_t state,
                                     const std::vector<std::string>& names,
                                     std::span<const std::optional<uint64_t>> outcomes) {
  const GuardReader reader(terms, parser, state, names);
  std::vector<Condition> conditions;
  std::vector<std::vector<Match>> matches;
  for (const Case& option : parser.automaton.states[state].cases) {
    const size_t index = conditions.size();
    const std::vector<Term> conjuncts = conjuncts_of(terms, option.guard);
    matches.emplace_back();
    for (const Term conjunct :
         std::span(conjuncts).first(std::min(conjuncts.size(), kMostMatches))) {
      matches.back().push_back(match_of(terms, conjunct));
    }
    bool yields = index > kMostCompared;
    for (size_t earlier = 0; earlier < index && !yields; ++earlier) {
      yields = outcomes[earlier] && outcomes[earlier] != outcomes[index] &&
               !exclude_each_other(matches[earlier], matches[index]);
    }
    conditions.push_back({reader.tests_of(conjuncts), yields});
  }
  return conditions;
}

void add_alternative(std::vector<Condition>& alternatives, const Condition& added) {
  const size_t compared = std::min(alternatives.size(), kMostCompared);
  if (std::none_of(alternatives.begin(), alternatives.begin() + static_cast<ptrdiff_t>(compared),
                   [&](Condition& known) { return fold(known, added); })) {
    alternatives.push_back(added);
  }
}

std::vector<std::string> condition_lines(const std::vector<Condition>& alternatives) {
  if (std::ranges::find(alternatives, Condition{}) != alternatives.end()) {
    return {};
  }
  // Values that came in one at a time may only now be alike.
  std::vector<Condition> folded;
  for (const Condition& alternative : alternatives) {
    add_alternative(folded, alternative);
  }
  std::vector<std::string> lines;
  for (const Condition& condition : folded) {
    std::string start = lines.empty() ? "" : "or ";
    if (condition.tests.empty()) {
      lines.push_back(start + "otherwise");
    }
    start += condition.yields ? "else " : "";
    for (const Test& test : with_zeros_joined(condition.tests)) {
      lines.push_back(std::exchange(start, "and ") + test.subject +
                      (test.values.empty() ? "" : " = " + values_text(test.values)));
    }
  }
  return lines;
}

}  // namespace leapcert
