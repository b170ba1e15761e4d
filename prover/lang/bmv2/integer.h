// The switch's integers, which have no bound, as terms of a fixed width.
//
// An integer knows a width that holds all its values, but builds its term only once it is told how
// many low bits are wanted. So `(a + b) & 0xff` becomes the 8-bit sum that the source had, and
// `(1 << n) & 0xff` needs no term as wide as `1 << n`.
#pragma once

#include <functional>
#include <optional>

#include "prover/lang/machine/operators.h"

namespace leapcert::bmv2 {

class Integer {
 public:
  // The widest that is worked out in full.
  static constexpr uint32_t kMaxExactWidth = 1U << 16U;

  Integer(Terms& terms, Term bits, bool is_signed);
  Integer(Terms& terms, const mpz_class& value);

  // Whether it may be negative, as far as its operators show.
  bool is_signed() const { return is_signed_; }
  uint64_t width() const { return width_; }
  bool is_bounded() const { return width_ <= kMaxExactWidth; }

  // Its value modulo 2^width.
  Term low_bits(uint32_t width) const { return low_bits_(width); }
  // Its value, if it is bounded and constant.
  std::optional<mpz_class> constant() const;

  // `op` is add, subtract, multiply, bit_and, bit_or or bit_xor.
  static Integer combine(p4::Operator op, Integer a, Integer b);
  static Integer choose(Term condition, Integer then, Integer otherwise);
  // An amount is bounded and not signed.
  static Integer shift_left(Integer value, const Integer& amount);

  // These need bounded operands.
  static Term compare(p4::Operator op, const Integer& a, const Integer& b);
  Integer shifted_right(const Integer& amount) const;  // rounds down
  Integer clamped(const mpz_class& lowest, const mpz_class& highest) const;

 private:
  Integer(Terms& terms, uint64_t width, bool is_signed, std::function<Term(uint32_t)> low_bits);

  // The width that it needs as a signed or unsigned number.
  uint64_t width_as(bool as_signed) const { return width_ + (as_signed && !is_signed_ ? 1 : 0); }
  Term exact() const;
  static Integer masked(Integer value, Integer mask);

  Terms* terms_;
  uint64_t width_;
  bool is_signed_;
  bool is_literal_ = false;
  std::function<Term(uint32_t)> low_bits_;
};

}  // namespace leapcert::bmv2
