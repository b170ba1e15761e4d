// Which variables can still matter, at each place of an automaton.
#pragma once

#include <vector>

#include "prover/core/automaton.h"

namespace leapcert {

// Some of an automaton's variables, 64 to a word: a parser may have thousands, live in every state.
class VariableSet {
 public:
  explicit VariableSet(size_t variables = 0) : words_((variables + kBits - 1) / kBits) {}

  bool contains(uint32_t variable) const { return (words_[variable / kBits] & bit(variable)) != 0; }
  void insert(uint32_t variable) { words_[variable / kBits] |= bit(variable); }
  void erase(uint32_t variable) { words_[variable / kBits] &= ~bit(variable); }

  // Returns whether this set grew.
  bool insert_all(const VariableSet& that);

  // In rising order.
  std::vector<uint32_t> list() const { return list_within(*this); }
  std::vector<uint32_t> list_within(const VariableSet& that) const;

 private:
  static constexpr uint32_t kBits = 64;
  static uint64_t bit(uint32_t variable) { return uint64_t{1} << variable % kBits; }

  std::vector<uint64_t> words_;
};

// Adds the variables of `side` that `roots` read.
void insert_reads(const Terms& terms, std::span<const Term> roots, Side side, VariableSet& set);

// A variable is live at a place if its value there can reach a guard, or one of the given
// conditions at the end of a run. One that flows only into dead variables is dead.
class Liveness {
 public:
  // `used`, if given, has for each state more variables that are live there.
  Liveness(const Terms& terms, const Automaton& automaton, Term on_accept, Term on_failure,
           std::span<const VariableSet> used = {});

  bool is_live(Target place, uint32_t variable) const { return live_at(place).contains(variable); }
  bool is_live_after(uint32_t state, uint32_t variable) const {
    return live_out_[state].contains(variable);
  }
  const VariableSet& live_at(Target place) const { return live_in_[slot(place)]; }

 private:
  // Accept and reject come after the states.
  size_t slot(Target place) const {
    return is_finished(place) ? live_out_.size() + (place - kAccept) : place;
  }

  void propagate(const Terms& terms, const Automaton& automaton);

  std::vector<VariableSet> live_in_;
  std::vector<VariableSet> live_out_;
};

// Numbers the states in reverse postorder, so that loops aside, a state comes after all that lead
// to it.
std::vector<uint32_t> flow_order(const Automaton& automaton);

// For each state, the highest number in `order` of itself and the states that go to it. For the
// head of a loop, that is where the loop ends.
std::vector<uint32_t> loop_ends(const Automaton& automaton, const std::vector<uint32_t>& order);

// For each state, the fewest cases that lead to an accept; the number of states if none do.
std::vector<uint32_t> distances_to_accept(const Automaton& automaton);

}  // namespace leapcert
