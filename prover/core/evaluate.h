// The concrete meaning of terms. It shares nothing with the checker's bit-blaster.
#pragma once

#include <functional>
#include <unordered_map>

#include "prover/core/terms.h"

namespace leapcert {

BitVector apply_binary(Op op, const BitVector& a, const BitVector& b);

// A shift by `amount` of a value of `width` bits is a shift by this much.
uint32_t clamped_shift(const BitVector& amount, uint32_t width);

// Evaluates terms for one valuation of the symbols, remembering what it has evaluated.
class Evaluator {
 public:
  // Gives the value of a leaf node.
  using LeafValue = std::function<BitVector(const Node&)>;

  Evaluator(const Terms& terms, LeafValue leaf_value)
      : terms_(terms), leaf_value_(std::move(leaf_value)) {}

  const BitVector& value(Term term);
  bool holds(Term condition) { return !value(condition).is_zero(); }

 private:
  BitVector compute(const Node& node) const;

  const Terms& terms_;
  LeafValue leaf_value_;
  std::unordered_map<Term, BitVector, TermHash> values_;
};

}  // namespace leapcert
