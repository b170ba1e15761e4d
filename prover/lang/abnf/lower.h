// A rule as a core automaton, which reads a symbol in each state and accepts only at the end.
#pragma once

#include "prover/lang/abnf/derivatives.h"
#include "prover/lang/abnf/grammar.h"
#include "prover/lang/abnf/regex.h"

namespace leapcert::abnf {

// The result points into `grammar`, and has a notation if `is_text`. Throws `InputError`.
std::unique_ptr<LoweredParser> lower_rule(const Grammar& grammar, RuleIndex rule,
                                          uint32_t symbol_bits, bool is_text,
                                          const LowerContext& context);

// A rule as a regular expression: each name is replaced by what it stands for.
struct Expansion {
  Regex regex = kNothing;
  bool is_bounded = false;  // recursion was cut off
};

// With a `depth`, keeps the parse trees in which no rule lies inside itself more than that many
// times. Throws `InputError` on reaching prose, an undefined or flawed rule, a value too wide for a
// symbol, or, with no `depth`, recursion.
Expansion expand(const Grammar& grammar, RuleIndex rule, uint32_t symbol_bits,
                 std::optional<uint32_t> depth, Regexes& regexes);

}  // namespace leapcert::abnf
