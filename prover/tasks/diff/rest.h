// "Nothing else changed", as problems for the search. This is what the certificates state.
//
// The old automaton gets a test of each condition before its anchor, and rejects where one is met.
// It is then claimed to be included in the new one. Outputs that different causes excuse are
// compared in different problems, so that each claim stays a plain list of equalities.
#pragma once

#include "prover/tasks/diff/cause.h"

namespace leapcert::diff {

struct Obligation {
  bool operator==(const Obligation& that) const = default;

  std::vector<Condition> excused;  // it speaks of packets that meet none of these
  // Set: the new version accepts no such packet that the old one fails on.
  // Not set: it accepts each that the old one does, at the same offset and with these outputs.
  bool is_converse = false;
  OutputSet outputs;
};

// Together: a packet that meets no total cause has the same verdict and offset in both versions,
// and differs only in outputs that a cause which it meets excuses.
std::vector<Obligation> obligations_of(const Versions& versions, const std::vector<Cause>& causes);

// `base` is the problem of the versions, perhaps with another start.
Problem problem_of(const Versions& versions, const Problem& base, const Obligation& obligation);

// The automaton that accepts what `automaton` does after meeting `wanted`, and none of `avoided`.
Automaton passing_through(Terms& terms, const Automaton& automaton, const Condition& wanted,
                          const std::vector<Condition>& avoided);

// Whether a run meets the condition, by the same tests that the problems have.
bool is_met(Terms& terms, const Automaton& automaton, const Condition& condition,
            const BitVector& packet, const Store& start);

}  // namespace leapcert::diff
