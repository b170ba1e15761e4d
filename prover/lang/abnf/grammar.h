// An ABNF grammar (RFC 5234 and RFC 7405), with its names resolved and its lists expanded.
#pragma once

#include <deque>

#include "prover/lang/abnf/symbols.h"
#include "prover/lang/api/language.h"

namespace leapcert::abnf {

using ElementIndex = uint32_t;
using RuleIndex = uint32_t;

inline constexpr uint32_t kUnbounded = UINT32_MAX;

// What is left of a bound on copies after one of them.
inline uint32_t one_fewer(uint32_t count) {
  return count == 0 || count == kUnbounded ? count : count - 1;
}

// Elements may share their parts.
struct Element {
  enum class Kind : uint8_t { value, sequence, choice, repeat, name, prose };

  Kind kind = Kind::sequence;
  Position position;
  std::vector<ElementIndex> parts = {};  // a repeat has one
  Ranges values = {};                    // that its one symbol may have
  bool is_quoted = false;                // the value is a character of a string
  bool is_padded = false;                // the value is written with more than one digit
  uint32_t least = 0;                    // copies, of a repeat
  uint32_t most = 0;
  std::string_view text = {};          // of a name or prose
  std::optional<RuleIndex> rule = {};  // that a name stands for, unless it is undefined
};

struct Rule {
  std::string_view name;
  Position position;
  ElementIndex body = 0;  // a choice
  // Why the file does not settle what the rule means. The body then has only strings that the rule
  // has on any reading.
  std::vector<Finding> flaws = {};
  std::vector<ElementIndex> mentions =
      {};  // the names in its definitions, and the space of its lists
};

struct Grammar {
  std::deque<Element> elements;
  std::vector<Rule> rules;  // the file's own in order, then the core rules that it leaves alone
  size_t own_rules = 0;     // at least one
  std::map<std::string, RuleIndex> by_name;  // in lower case
  uint32_t largest_value = 0;

  std::optional<RuleIndex> find(std::string_view name) const;
};

// The result points into `file` and `sources`. Throws `InputError`.
Grammar read_grammar(Sources& sources, const SourceFile& file);

// What a value stands for among symbols of this width. Where a symbol is a bit, "0" and "1" in a
// string are bits. Throws `InputError` if it does not fit, at `use` if the value is part of a core
// rule or a list, and so is not in the file.
Ranges symbols_of(const Element& value, uint32_t symbol_bits, Position use);

// Why the strings of a name or prose are not all known, if they are not.
std::optional<Finding> gap_in(const Grammar& grammar, const Element& element);

// Undefined names, and flawed, empty and unused rules, in the order of the file. A rule is unused
// if `root` does not reach it or, with no `root`, if it is not the first and no other uses it.
std::vector<Finding> findings_of(const Grammar& grammar, std::optional<RuleIndex> root);

}  // namespace leapcert::abnf
