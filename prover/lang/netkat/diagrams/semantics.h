// What policies mean: one without dup is a relation, and one with dup has derivatives.
#pragma once

#include "prover/lang/netkat/diagrams/cases.h"
#include "prover/lang/netkat/diagrams/diagrams.h"

namespace leapcert::netkat {

// A policy, cut at the first dup of each of its paths (Foster et al., POPL 2015, section 4).
struct Derivative {
  struct Step {
    Policy label;  // has no dup, and gives the packet that is logged
    Policy rest;   // goes on from that packet
  };
  Policy output = kDrop;  // the paths with no dup
  std::vector<Step> steps;
};

// A state of a nondeterministic automaton that reads a history. The first one starts.
struct NfaState {
  struct Step {
    Policy label;
    uint32_t to = 0;
  };
  Policy output = kDrop;
  std::vector<Step> steps;
};
using Nfa = std::vector<NfaState>;

// Remembers its answers. Its methods throw `Undecided` at a limit.
class Semantics {
 public:
  explicit Semantics(Policies& all) : policies(all), cases(all) {}

  // Of a policy with no dup.
  Diagram relation(Policy policy);
  // A policy of tests, assignments, unions and sequences alone, with this relation.
  Policy as_policy(Diagram relation);

  // All that derivatives lead to.
  Nfa nfa_of(Policy policy);

  Policies& policies;
  Diagrams diagrams;
  CaseFinder cases;

 private:
  Diagram work_out(const PolicyNode& node);
  Diagram sequence_relation(std::span<const Policy> operands, bool are_tests);
  Diagram last_packets(Policy policy);
  Diagram first_packets(Policy policy);

  const Derivative& derivative(Policy policy);
  Derivative derive(Policy policy);
  Derivative derive_sequence(std::span<const Policy> operands);
  Derivative derive_intersection(const Derivative& a, const Derivative& b);
  Derivative derive_difference(const Derivative& a, const Derivative& b);

  std::unordered_map<uint32_t, Diagram> relations_;
  std::unordered_map<Diagram, Policy> policies_by_relation_;
  std::unordered_map<uint32_t, Derivative> derivatives_;
};

}  // namespace leapcert::netkat
