#include "prover/core/evaluate.h"

#include <stdexcept>

namespace leapcert {

uint32_t clamped_shift(const BitVector& amount, uint32_t width) {
  return amount.value() >= width ? width : static_cast<uint32_t>(amount.value().get_ui());
}

BitVector apply_binary(Op op, const BitVector& a, const BitVector& b) {
  switch (op) {
    case Op::bit_and:
      return {a.width(), a.value() & b.value()};
    case Op::bit_or:
      return {a.width(), a.value() | b.value()};
    case Op::bit_xor:
      return {a.width(), a.value() ^ b.value()};
    case Op::add:
      return {a.width(), a.value() + b.value()};
    case Op::subtract:
      return {a.width(), a.value() - b.value()};
    case Op::multiply:
      return {a.width(), a.value() * b.value()};
    case Op::shift_left:
      return {a.width(), a.value() << clamped_shift(b, a.width())};
    case Op::shift_right:
      return {a.width(), a.value() >> clamped_shift(b, a.width())};
    case Op::equal:
      return {1, a.value() == b.value() ? 1 : 0};
    case Op::less:
      return {1, a.value() < b.value() ? 1 : 0};
    default:
      throw std::logic_error("the operator takes two operands");
  }
}

const BitVector& Evaluator::value(Term term) {
  visit_operands_first(
      terms_, term, [this](Term t) { return terms_.is_constant(t) || values_.contains(t); },
      [this](Term t) { values_.emplace(t, compute(terms_[t])); });
  return terms_.is_constant(term) ? terms_[term].value : values_.at(term);
}

BitVector Evaluator::compute(const Node& node) const {
  const auto operand = [&](size_t index) -> const BitVector& {
    const Term term = node.operands[index];
    return terms_.is_constant(term) ? terms_[term].value : values_.at(term);
  };
  switch (node.op) {
    case Op::leaf:
      return leaf_value_(node);
    case Op::slice:
      return operand(0).slice(node.offset, node.width);
    case Op::concat: {
      BitVector result;
      for (size_t index = 0; index < node.operands.size(); ++index) {
        result = result.followed_by(operand(index));
      }
      return result;
    }
    case Op::bit_not:
      return {node.width, ~operand(0).value()};
    case Op::choice:
      return operand(operand(0).is_zero() ? 2 : 1);
    default:
      return apply_binary(node.op, operand(0), operand(1));
  }
}

}  // namespace leapcert
