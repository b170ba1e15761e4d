// Decides whether two automata have the same histories, by searching the pairs of sets of their
// states that a history can lead to, each with the packets that it can then end in.
#pragma once

#include "prover/base/numbering.h"
#include "prover/lang/netkat/diagrams/reach.h"
#include "prover/lang/netkat/diagrams/semantics.h"

namespace leapcert::netkat {

// The automata must outlive it. Its methods throw `Undecided` at a limit.
class SubsetSearch {
 public:
  using Subsets = std::array<std::vector<uint32_t>, 2>;  // left and right, each rising

  // With `is_inclusion`, the right may have more histories.
  SubsetSearch(Semantics& semantics, const Sided<Nfa>& automata, bool is_inclusion);
  SubsetSearch(const SubsetSearch&) = delete;
  SubsetSearch& operator=(const SubsetSearch&) = delete;

  bool holds() const { return !breach_; }

  // If the claim does not hold: a shortest history that breaks it.
  History counterexample(const Layout& layout);

  // If it holds: all that can be reached, from node 0. No node has two empty sets.
  const Subsets& subsets(uint32_t node) const { return nodes_[node]; }
  Diagram packets(uint32_t node) const { return reach_.reached().at(node); }
  std::span<const Move> moves(uint32_t node);
  bool left_has_history();

 private:
  Diagram outputs(uint32_t node, Side side);
  // From the visit's packets to the outputs that break the claim.
  Diagram wrong_outputs(const Visit& visit);

  Semantics& semantics_;
  const Sided<Nfa>& automata_;
  bool is_inclusion_;
  Numbering<Subsets> nodes_;
  std::map<uint32_t, std::vector<Move>> moves_;
  Reach reach_;
  std::optional<Visit> breach_;
};

}  // namespace leapcert::netkat
