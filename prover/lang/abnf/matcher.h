// Matches a string against any rule, recursive or ambiguous. It works on the grammar itself, and
// shares nothing with the automata, which the tests hold to it.
#pragma once

#include "prover/lang/abnf/grammar.h"

namespace leapcert::abnf {

struct TreeNode {
  RuleIndex rule = 0;
  uint32_t depth = 0;
  uint32_t start = 0;  // in symbols
  uint32_t end = 0;    // not included
};

struct Match {
  std::vector<TreeNode> tree;  // one parse, each node before its children; empty if there is none
  uint32_t reached = 0;        // how many symbols were taken before matching stopped
  Ranges expected;             // the symbols that could have come next
  bool could_end = false;      // the symbols that were taken are a string of the rule

  bool accepted() const { return !tree.empty(); }
};

// Throws `InputError` at a limit, and if no parse is found but prose or an undefined or flawed rule
// might have given one.
Match match(const Grammar& grammar, RuleIndex rule, const Symbols& text,
            uint32_t symbol_bits = kWidestSymbol);

}  // namespace leapcert::abnf
