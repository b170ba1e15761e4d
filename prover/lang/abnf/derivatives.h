// The deterministic automaton of a regular expression, and what is done with such automata.
#pragma once

#include "prover/base/deadline.h"
#include "prover/core/automaton.h"
#include "prover/lang/abnf/regex.h"

namespace leapcert::abnf {

struct DfaEdge {
  Range symbols;
  uint32_t target = 0;
};

struct DfaState {
  bool is_final = false;
  std::vector<DfaEdge> edges;  // ascending and disjoint; any other symbol fails
};

using Dfa = std::vector<DfaState>;  // state 0 starts

// Adds an edge for higher symbols, or lengthens the last one.
void append_edge(std::vector<DfaEdge>& edges, const DfaEdge& edge);

// Every state leads to a final one, unless there is no string. Throws `InputError` at a limit.
Dfa derive_automaton(Regexes& regexes, Regex regex);

// Each state of `dfa` must be reachable and, unless it is the only one, lead to a final state.
Dfa minimal(const Dfa& dfa);

// Nothing if there is none that breaks the claim. It prefers letters and digits, then other visible
// characters. Throws `Undecided` at the deadline, or if there are too many pairs of states.
std::optional<Symbols> shortest_difference(const Dfa& left, const Dfa& right, const Claim& claim,
                                           const Deadline& deadline);

}  // namespace leapcert::abnf
