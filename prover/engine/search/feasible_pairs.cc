#include "prover/engine/search/feasible_pairs.h"

#include <algorithm>

#include "prover/core/evaluate.h"
#include "prover/core/rewrite.h"
#include "prover/engine/solver/work_tally.h"

namespace leapcert {
namespace {

// What an outcome needs, in forms that are quick to hold against another.
struct Needs {
  const Patterns::Cover* cover = nullptr;
  std::vector<Term> failing;  // conditions that must not hold, sorted
};

Needs needs_of(Product& product, Term guard) {
  Terms& terms = product.terms();
  Needs needs{&product.patterns().cover(guard), {}};
  for (const Term conjunct : conjuncts_of(terms, guard)) {
    if (const Node& node = terms[conjunct]; node.op == Op::bit_not) {
      needs.failing.push_back(node.operands[0]);
    }
  }
  std::ranges::sort(needs.failing);
  return needs;
}

// Whether `condition` is one of `failing`, or is built from such by `or`, or has one under an
// `and`.
bool fails(const Terms& terms, Term condition, const std::vector<Term>& failing, int depth = 0) {
  constexpr int kMaxDepth = 6;
  if (std::ranges::binary_search(failing, condition)) {
    return true;
  }
  const Node& node = terms[condition];
  const auto operand_fails = [&](Term operand) {
    return fails(terms, operand, failing, depth + 1);
  };
  return depth < kMaxDepth &&
         ((node.op == Op::bit_or && std::ranges::all_of(node.operands, operand_fails)) ||
          (node.op == Op::bit_and && std::ranges::any_of(node.operands, operand_fails)));
}

bool contradicts(const Terms& terms, Term guard, const Needs& other) {
  return !other.failing.empty() && fails(terms, guard, other.failing);
}

// Tries a few values that match a pattern of each condition and are otherwise arbitrary. Most
// feasible pairs are found so, at a fraction of the cost of starting a solver.
bool holds_on_a_guess(Product& product, const std::array<Term, 3>& conditions) {
  const Terms& terms = product.terms();
  std::vector<Patterns::FixedBits> fixed;
  for (const Term condition : conditions) {
    const Patterns::Cover& cover = product.patterns().cover(condition);
    const auto fitting = std::ranges::find_if(cover, [&](const Patterns::Pattern& pattern) {
      return !product.patterns().clash(pattern, fixed);
    });
    if (fitting == cover.end()) {
      return false;
    }
    fixed.insert(fixed.end(), fitting->begin(), fitting->end());
  }
  for (const uint64_t seed : {0x9e3779b97f4a7c15U, 0xbf58476d1ce4e5b9U}) {
    Evaluator guess(terms, [&](const Node& leaf) {
      BitVector bits(leaf.width, 0);
      for (uint32_t bit = 0; bit < leaf.width; ++bit) {
        const uint64_t mixed = (leaf.symbol.key() * 31 + leaf.offset + bit + 1) * seed;
        bits.set_bit(bit, ((mixed ^ (mixed >> 32U)) * seed) >> 63U != 0);
      }
      for (const auto& [piece, value] : fixed) {
        const uint32_t end = piece.base == leaf.symbol.key()
                                 ? std::min(piece.offset + piece.width, leaf.offset + leaf.width)
                                 : 0;
        for (uint32_t bit = std::max(piece.offset, leaf.offset); bit < end; ++bit) {
          bits.set_bit(bit - leaf.offset, terms[value].value.bit(bit - piece.offset));
        }
      }
      return bits;
    });
    if (std::ranges::all_of(conditions, [&](Term condition) { return guess.holds(condition); })) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<Sided<const Outcome*>> feasible_pairs(Product& product, const Leap& leap, Term premise,
                                                  SatSolver& solver) {
  // A leap along a single route has a number, and says nothing of where a proof is hard.
  if (leap.from && leap.input.index == 0) {
    WorkTally::count_leap_from(leap.from->left.place, leap.from->right.place);
  }
  Terms& terms = product.terms();
  if (leap.outcomes.left.size() == 1 && leap.outcomes.right.size() == 1 &&
      !product.is_excluded(leap, leap.outcomes.left[0], leap.outcomes.right[0])) {
    return {{leap.outcomes.left.data(), leap.outcomes.right.data()}};
  }
  std::vector<Needs> right_needs;
  CoverIndex right_index(product.patterns());
  for (const Outcome& right : leap.outcomes.right) {
    right_needs.push_back(needs_of(product, right.guard));
    right_index.add(*right_needs.back().cover);
  }
  std::vector<Sided<const Outcome*>> pairs;
  for (const Outcome& left : leap.outcomes.left) {
    product.deadline().check();
    const Term given = terms.bit_and(left.guard, premise);
    const Needs needs = needs_of(product, given);
    for (const size_t index : right_index.compatible(*needs.cover)) {
      const Outcome& right = leap.outcomes.right[index];
      if (product.is_excluded(leap, left, right) || contradicts(terms, right.guard, needs) ||
          contradicts(terms, given, right_needs[index])) {
        continue;
      }
      const std::array conditions = {left.guard, right.guard, premise};
      if (solver.may_hold(conditions, kMaxConflicts,
                          [&] { return holds_on_a_guess(product, conditions); })) {
        pairs.push_back({&left, &right});
      }
    }
  }
  return pairs;
}

}  // namespace leapcert
