// The simplifying constructors of `Terms`.
//
// The rules bring bit shuffling (slices, masks, constant shifts) into one form, a concatenation of
// constants and slices, so that the search sees equal bits by comparing handles. No rule looks at
// the numbers of handles, so a term does not depend on what was built before it.
#include <algorithm>
#include <array>

#include "prover/base/error.h"
#include "prover/core/evaluate.h"
#include "prover/core/terms.h"

namespace leapcert {
namespace {

bool is_zero(const Node& node) { return node.op == Op::constant && node.value.is_zero(); }

// Whether the node is `x + constant`.
bool adds_constant(const Terms& terms, const Node& node) {
  return node.op == Op::add && terms.is_constant(node.operands[1]);
}

void ensure_same_width(const Terms& terms, Term a, Term b) {
  ensure(terms.width(a) == terms.width(b), "the operands of an operator have one width");
}

// For commutative operators, so that a rule need only look at `b`.
void put_constant_last(const Terms& terms, Term& a, Term& b) {
  ensure_same_width(terms, a, b);
  if (terms.is_constant(a)) {
    std::swap(a, b);
  }
}

}  // namespace

Term Terms::binary(Op op, Term a, Term b) {
  if (is_constant(a) && is_constant(b)) {
    return constant(apply_binary(op, (*this)[a].value, (*this)[b].value));
  }
  return intern(op, op == Op::equal || op == Op::less ? 1 : width(a), std::array{a, b});
}

bool Terms::are_complements(Term a, Term b) const {
  const auto negates = [this](Term x, Term y) {
    return (*this)[x].op == Op::bit_not && (*this)[x].operands[0] == y;
  };
  return negates(a, b) || negates(b, a);
}

Term Terms::slice(Term term, uint32_t offset, uint32_t width) {
  const Node& node = (*this)[term];
  ensure(width > 0 && uint64_t{offset} + width <= node.width, "a slice lies inside its operand");
  if (width == node.width) {
    return term;
  }
  switch (node.op) {
    case Op::constant:
      return constant(node.value.slice(offset, width));
    case Op::leaf:
      return leaf(node.symbol, node.offset + offset, width);
    case Op::slice:
      return slice(node.operands[0], node.offset + offset, width);
    case Op::concat: {
      std::vector<Term> parts;
      auto index = static_cast<size_t>(std::ranges::upper_bound(node.part_ends, offset) -
                                       node.part_ends.begin());
      for (uint32_t from = offset; from < offset + width; from = node.part_ends[index++]) {
        const Term part = node.operands[index];
        const uint32_t start = node.part_ends[index] - this->width(part);
        parts.push_back(
            slice(part, from - start, std::min(node.part_ends[index], offset + width) - from));
      }
      return concat(parts);
    }
    default:
      return intern(Op::slice, width, std::array{term}, offset);
  }
}

// x[0:3] ++ x[4:7] -> x[0:7], and likewise for constants.
bool Terms::try_merge(Term& first, Term second) {
  const Node& a = (*this)[first];
  const Node& b = (*this)[second];
  if (a.op != b.op) {
    return false;
  }
  const bool adjacent = a.offset + a.width == b.offset;
  if (a.op == Op::constant) {
    first = constant(a.value.followed_by(b.value));
  } else if (a.op == Op::leaf && adjacent && a.symbol == b.symbol) {
    first = leaf(a.symbol, a.offset, a.width + b.width);
  } else if (a.op == Op::slice && adjacent && a.operands == b.operands) {
    first = slice(a.operands[0], a.offset, a.width + b.width);
  } else {
    return false;
  }
  return true;
}

Term Terms::concat(std::span<const Term> parts) {
  ensure(!parts.empty(), "a concatenation has a part");
  if (parts.size() == 1) {
    return parts[0];
  }
  std::vector<Term> merged;
  uint64_t total = 0;
  for (const Term& part : parts) {
    const Node& node = (*this)[part];
    total += node.width;
    for (const Term piece :
         node.op == Op::concat ? std::span(node.operands) : std::span(&part, 1)) {
      if (merged.empty() || !try_merge(merged.back(), piece)) {
        merged.push_back(piece);
      }
    }
  }
  ensure(total <= UINT32_MAX, "a width fits in 32 bits");
  return merged.size() == 1 ? merged[0] : intern(Op::concat, static_cast<uint32_t>(total), merged);
}

Term Terms::concat(Term first, Term second) { return concat(std::array{first, second}); }

Term Terms::bit_not(Term term) {
  const Node& node = (*this)[term];
  if (node.op == Op::constant) {
    return constant(node.width, ~node.value.value());
  }
  return node.op == Op::bit_not ? node.operands[0]
                                : intern(Op::bit_not, node.width, std::array{term});
}

// x & 0xf0 -> x[0:3] ++ 0000
Term Terms::apply_mask(Term term, const BitVector& mask, bool absorbing) {
  std::vector<Term> parts;
  for (uint32_t offset = 0; offset < mask.width();) {
    const uint32_t run = mask.run_length(offset);
    parts.push_back(mask.bit(offset) == absorbing ? constant(mask.slice(offset, run))
                                                  : slice(term, offset, run));
    offset += run;
  }
  return concat(parts);
}

Term Terms::bit_and(Term a, Term b) {
  put_constant_last(*this, a, b);
  if (a == b || b == kTrue) {
    return a;
  }
  if (are_complements(a, b)) {
    return constant(width(a), 0);
  }
  return is_constant(b) ? apply_mask(a, (*this)[b].value, false) : binary(Op::bit_and, a, b);
}

Term Terms::bit_or(Term a, Term b) {
  put_constant_last(*this, a, b);
  if (a == b || b == kFalse) {
    return a;
  }
  if (are_complements(a, b)) {
    return constant(width(a), -1);
  }
  return is_constant(b) ? apply_mask(a, (*this)[b].value, true) : binary(Op::bit_or, a, b);
}

Term Terms::bit_xor(Term a, Term b) {
  put_constant_last(*this, a, b);
  if (a == b) {
    return constant(width(a), 0);
  }
  if (is_zero((*this)[b])) {
    return a;
  }
  return is_constant(b) && (*this)[b].value.is_ones() ? bit_not(a) : binary(Op::bit_xor, a, b);
}

Term Terms::add(Term a, Term b) {
  put_constant_last(*this, a, b);
  if (is_zero((*this)[b])) {
    return a;
  }
  // (x + 1) + 2 -> x + 3
  if (const Node& inner = (*this)[a]; is_constant(b) && adds_constant(*this, inner)) {
    return add(inner.operands[0], add(inner.operands[1], b));
  }
  return binary(Op::add, a, b);
}

Term Terms::subtract(Term a, Term b) {
  ensure_same_width(*this, a, b);
  if (a == b) {
    return constant(width(a), 0);
  }
  if (is_constant(b)) {
    return add(a, constant(width(b), -(*this)[b].value.value()));
  }
  return binary(Op::subtract, a, b);
}

Term Terms::multiply(Term a, Term b) {
  put_constant_last(*this, a, b);
  const Node& factor = (*this)[b];
  if (is_zero(factor)) {
    return b;
  }
  // x * 8 -> x << 3
  if (factor.op == Op::constant && mpz_popcount(factor.value.value().get_mpz_t()) == 1) {
    return shift_left(a, constant(32, mpz_scan1(factor.value.value().get_mpz_t(), 0)));
  }
  return binary(Op::multiply, a, b);
}

Term Terms::shift_left(Term term, Term amount) {
  if (!is_constant(amount)) {
    return binary(Op::shift_left, term, amount);
  }
  const uint32_t by = clamped_shift((*this)[amount].value, width(term));
  if (by == 0 || by == width(term)) {
    return by == 0 ? term : constant(by, 0);
  }
  const Term kept = slice(term, by, width(term) - by);
  return concat(kept, constant(by, 0));
}

Term Terms::shift_right(Term term, Term amount) {
  if (!is_constant(amount)) {
    return binary(Op::shift_right, term, amount);
  }
  const uint32_t by = clamped_shift((*this)[amount].value, width(term));
  return by == width(term) ? constant(by, 0)
                           : resize(slice(term, 0, width(term) - by), width(term));
}

// (a ++ b) == y -> a == y[0:3] & b == y[4:7]
Term Terms::equal_in_parts(Term concatenation, Term whole) {
  std::vector<Term> equalities;
  uint32_t offset = 0;
  for (const Term part : (*this)[concatenation].operands) {
    equalities.push_back(equal(part, slice(whole, offset, width(part))));
    offset += width(part);
  }
  return all_of(equalities);
}

Term Terms::equal(Term a, Term b) {
  put_constant_last(*this, a, b);
  if (a == b || is_constant(a)) {
    return a == b ? kTrue : kFalse;
  }
  const Node& first = (*this)[a];
  if (first.op == Op::concat || (*this)[b].op == Op::concat) {
    return first.op == Op::concat ? equal_in_parts(a, b) : equal_in_parts(b, a);
  }
  if (b == kTrue || b == kFalse) {
    return b == kTrue ? a : bit_not(a);
  }
  // x + 1 == 3 -> x == 2, and x + 1 == y + 3 -> x == y + 2
  if (adds_constant(*this, first) && (is_constant(b) || adds_constant(*this, (*this)[b]))) {
    return equal(first.operands[0], subtract(b, first.operands[1]));
  }
  // (c ? 1 : 2) == 1 -> c
  if (is_constant(b) && first.op == Op::choice && is_constant(first.operands[1]) &&
      is_constant(first.operands[2])) {
    return choice(first.operands[0], first.operands[1] == b ? kTrue : kFalse,
                  first.operands[2] == b ? kTrue : kFalse);
  }
  return binary(Op::equal, a, b);
}

Term Terms::less(Term a, Term b) {
  ensure_same_width(*this, a, b);
  if (a == b || is_zero((*this)[b]) || (is_constant(a) && (*this)[a].value.is_ones())) {
    return kFalse;
  }
  return binary(Op::less, a, b);
}

Term Terms::choice(Term condition, Term then, Term otherwise) {
  ensure(width(condition) == 1, "a condition has one bit");
  ensure_same_width(*this, then, otherwise);
  if (is_constant(condition) || then == otherwise) {
    return condition == kTrue ? then : otherwise;
  }
  if (const Node& node = (*this)[condition]; node.op == Op::bit_not) {
    return choice(node.operands[0], otherwise, then);
  }
  // c ? (c ? x : y) : z -> c ? x : z
  if (const Node& inner = (*this)[then]; inner.op == Op::choice && inner.operands[0] == condition) {
    return choice(condition, inner.operands[1], otherwise);
  }
  if (const Node& inner = (*this)[otherwise];
      inner.op == Op::choice && inner.operands[0] == condition) {
    return choice(condition, then, inner.operands[2]);
  }
  if (then == kTrue || then == kFalse) {
    return then == kTrue ? bit_or(condition, otherwise) : bit_and(bit_not(condition), otherwise);
  }
  if (otherwise == kTrue || otherwise == kFalse) {
    return otherwise == kTrue ? implies(condition, then) : bit_and(condition, then);
  }
  return intern(Op::choice, width(then), std::array{condition, then, otherwise});
}

}  // namespace leapcert
