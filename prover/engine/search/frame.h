// Outputs that the two sides keep equal, stated once for the whole proof.
//
// Without a frame every entry restates every output, and a parser with a header for each state
// costs the square of its size. With one, an entry has facts only about the pairs that it suspends:
// those that differ there, and those whose values are still needed for more than being equal.
#pragma once

#include "prover/engine/search/product.h"

namespace leapcert {

// Indices into a frame, rising.
using Suspended = std::vector<uint32_t>;

// The pairs of whole variables that the claim compares.
std::vector<SharedPair> compared_variables(const Terms& terms, const Problem& problem);

class Frame {
 public:
  // A pair in force is known only to be equal. That is too little where one side writes the value
  // that the other has had all along, so a `watched` pair stays suspended until its last write.
  Frame(const Product& product, std::vector<SharedPair> pairs, std::set<uint32_t> watched = {});

  const std::vector<SharedPair>& pairs() const { return pairs_; }
  Symbol variable(uint32_t pair, Side side) const {
    return Symbol::variable(side, side == Side::left ? pairs_[pair].left : pairs_[pair].right);
  }
  std::optional<uint32_t> pair_of(Symbol location) const;
  const std::set<uint32_t>& watched() const { return watched_; }
  // This frame with `doubted` watched; or with all pairs watched, if that was tried before.
  Frame watching(std::set<uint32_t> doubted) const;

  // Whether outputs no longer matter in `pair`. Then all are suspended, and none is listed.
  bool is_lifted(const Pair& pair) const { return pairs_.empty() || !product_.observes(pair); }

  // The pairs that must be suspended in `pair`, since more than their equality matters.
  Suspended needed_in(const Pair& pair) const;

  // The live locations of `pair`, less those of the pairs in force. In rising order.
  std::vector<Symbol> tracked(const Pair& pair, const Suspended& suspended) const;

  // `Product::claim_in`, less the parts that the pairs in force settle.
  Term claim_in(const Pair& pair, const Suspended& suspended) const;

 private:
  // A condition of the claim, in conjuncts.
  struct Parts {
    Term unsettled = kTrue;                  // even if all pairs are equal
    std::vector<std::vector<Term>> by_pair;  // the others, under each pair that they read
  };
  Parts take_apart(Term condition) const;
  // What a state copies into other variables, and the watched variables that it writes.
  VariableSet used_by(Side side, uint32_t state) const;

  const Product& product_;
  std::vector<SharedPair> pairs_;
  std::set<uint32_t> watched_;
  Sided<std::vector<std::optional<uint32_t>>> pair_of_;
  Sided<VariableSet> framed_;
  Sided<VariableSet> unframed_;
  Parts on_accept_;
  Parts on_failure_;
  std::vector<Liveness> needed_;  // by side; none without pairs
};

}  // namespace leapcert
