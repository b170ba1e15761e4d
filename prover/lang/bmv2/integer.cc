#include "prover/lang/bmv2/integer.h"

#include "prover/base/error.h"

namespace leapcert::bmv2 {
namespace {

using p4::Operator;

// Widths stop growing here, far beyond any that is asked for.
constexpr uint32_t kEndlessWidthBits = 40;
constexpr uint64_t kEndlessWidth = uint64_t{1} << kEndlessWidthBits;

uint64_t width_of(const mpz_class& value) {
  const mpz_class magnitude = value < 0 ? mpz_class(~value) : value;
  return mpz_sizeinbase(magnitude.get_mpz_t(), 2) + (value < 0 ? 1 : 0);
}

}  // namespace

Integer::Integer(Terms& terms, uint64_t width, bool is_signed,
                 std::function<Term(uint32_t)> low_bits)
    : terms_(&terms),
      width_(std::min(width, kEndlessWidth)),
      is_signed_(is_signed),
      low_bits_(std::move(low_bits)) {}

Integer::Integer(Terms& terms, Term bits, bool is_signed)
    : Integer(terms, terms.width(bits), is_signed, [&terms, bits, is_signed](uint32_t width) {
        return p4::change_width(terms, bits, width, is_signed);
      }) {}

Integer::Integer(Terms& terms, const mpz_class& value)
    : Integer(terms, width_of(value), value < 0,
              [&terms, value](uint32_t width) { return terms.constant(width, value); }) {
  is_literal_ = true;
}

Term Integer::exact() const {
  ensure(is_bounded(), "only a bounded integer is worked out in full");
  return low_bits(static_cast<uint32_t>(width_));
}

std::optional<mpz_class> Integer::constant() const {
  if (!is_bounded()) {
    return std::nullopt;
  }
  const Node& node = (*terms_)[exact()];
  if (node.op != Op::constant) {
    return std::nullopt;
  }
  const bool is_negative = is_signed_ && node.value.bit(0);
  return mpz_class(node.value.value() - (mpz_class(is_negative ? 1 : 0) << node.width));
}

// `mask` is not negative, so no bit above its own is set.
Integer Integer::masked(Integer value, Integer mask) {
  Terms& terms = *mask.terms_;
  const uint64_t most = mask.width_;
  return {terms, most, false,
          [&terms, most, value = std::move(value), mask = std::move(mask)](uint32_t width) {
            const auto kept = static_cast<uint32_t>(std::min<uint64_t>(width, most));
            const Term bits = value.low_bits(kept);
            return terms.resize(terms.bit_and(bits, mask.low_bits(kept)), width);
          }};
}

Integer Integer::combine(Operator op, Integer a, Integer b) {
  if (op == Operator::bit_and && !(a.is_signed_ && b.is_signed_)) {
    // A literal mask is how the compiler writes the source's width, so it goes before a narrower
    // one.
    const bool b_is_mask = !b.is_signed_ && (a.is_signed_ || b.is_literal_ || b.width_ <= a.width_);
    return b_is_mask ? masked(std::move(a), std::move(b)) : masked(std::move(b), std::move(a));
  }
  Terms& terms = *a.terms_;
  const bool has_sign = a.is_signed_ || b.is_signed_;
  const bool carries = op == Operator::add || op == Operator::subtract;
  const uint64_t needed =
      op == Operator::multiply
          ? a.width_ + b.width_
          : std::max(a.width_as(has_sign), b.width_as(has_sign)) + (carries ? 1 : 0);
  return {terms, needed, has_sign || op == Operator::subtract,
          [&terms, op, a = std::move(a), b = std::move(b)](uint32_t width) {
            const Term first = a.low_bits(width);
            return p4::apply_operator(terms, op, first, b.low_bits(width), false);
          }};
}

Integer Integer::choose(Term condition, Integer then, Integer otherwise) {
  Terms& terms = *then.terms_;
  const bool has_sign = then.is_signed_ || otherwise.is_signed_;
  const uint64_t needed = std::max(then.width_as(has_sign), otherwise.width_as(has_sign));
  return {terms, needed, has_sign,
          [&terms, condition, then = std::move(then),
           otherwise = std::move(otherwise)](uint32_t width) {
            const Term first = then.low_bits(width);
            return terms.choice(condition, first, otherwise.low_bits(width));
          }};
}

Integer Integer::shift_left(Integer value, const Integer& amount) {
  Terms& terms = *value.terms_;
  const Term by = amount.exact();
  const mpz_class largest =
      terms.is_constant(by) ? terms[by].value.value() : BitVector(terms.width(by), -1).value();
  const uint64_t needed =
      width_of(largest) > kEndlessWidthBits ? kEndlessWidth : value.width_ + largest.get_ui();
  const bool has_sign = value.is_signed_;
  return {terms, needed, has_sign, [&terms, by, value = std::move(value)](uint32_t width) {
            return terms.shift_left(value.low_bits(width), by);
          }};
}

Integer Integer::shifted_right(const Integer& amount) const {
  const Term value = exact();
  return {*terms_,
          p4::apply_operator(*terms_, Operator::shift_right, value, amount.exact(), is_signed_),
          is_signed_};
}

Term Integer::compare(Operator op, const Integer& a, const Integer& b) {
  ensure(a.is_bounded() && b.is_bounded(), "only bounded integers are compared");
  const bool has_sign = a.is_signed_ || b.is_signed_;
  const auto width = static_cast<uint32_t>(std::max(a.width_as(has_sign), b.width_as(has_sign)));
  const Term first = a.low_bits(width);
  return p4::apply_operator(*a.terms_, op, first, b.low_bits(width), has_sign);
}

Integer Integer::clamped(const mpz_class& lowest, const mpz_class& highest) const {
  const Integer value(*terms_, exact(), is_signed_);
  const Integer low(*terms_, lowest);
  const Integer high(*terms_, highest);
  const Term is_below = compare(Operator::less, value, low);
  const Term is_above = compare(Operator::greater, value, high);
  const auto width = static_cast<uint32_t>(std::max(low.width_, high.width_as(low.is_signed_)));
  const Integer result = choose(is_below, low, choose(is_above, high, value));
  return {*terms_, result.low_bits(width), low.is_signed_};
}

}  // namespace leapcert::bmv2
