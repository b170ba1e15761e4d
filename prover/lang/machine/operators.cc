#include "prover/lang/machine/operators.h"

#include <bit>
#include <stdexcept>

namespace leapcert::p4 {
namespace {

Term sign_of(Terms& terms, Term value) { return terms.slice(value, 0, 1); }

// `then` if the one-bit `condition` holds, or else its complement.
Term constant_or_complement(Terms& terms, Term condition, uint32_t width, const mpz_class& then) {
  const Term plain = terms.constant(width, then);
  return terms.choice(condition, plain, terms.bit_not(plain));
}

Term less(Terms& terms, Term a, Term b, bool is_signed) {
  if (is_signed) {
    const uint32_t top = terms.width(a) - 1;
    a = replace_slice(terms, a, top, terms.bit_not(sign_of(terms, a)));
    b = replace_slice(terms, b, top, terms.bit_not(sign_of(terms, b)));
  }
  return terms.less(a, b);
}

Term saturate(Terms& terms, bool adds, Term a, Term b, bool is_signed) {
  const uint32_t width = terms.width(a);
  const Term wrapped = adds ? terms.add(a, b) : terms.subtract(a, b);
  if (!is_signed) {
    const Term overflows = adds ? terms.less(wrapped, a) : terms.less(a, b);
    return terms.choice(overflows, terms.constant(width, adds ? -1 : 0), wrapped);
  }
  const Term negative = sign_of(terms, a);
  const Term signs_differ = terms.bit_xor(negative, sign_of(terms, b));
  const Term sign_flips = terms.bit_xor(negative, sign_of(terms, wrapped));
  const Term overflows =
      terms.bit_and(adds ? terms.bit_not(signs_differ) : signs_differ, sign_flips);
  const mpz_class smallest = mpz_class(1) << (width - 1);
  return terms.choice(overflows, constant_or_complement(terms, negative, width, smallest), wrapped);
}

Term shift_right(Terms& terms, Term value, Term amount, bool is_signed) {
  const Term logical = terms.shift_right(value, amount);
  if (!is_signed) {
    return logical;
  }
  const Term with_ones = terms.bit_not(terms.shift_right(terms.bit_not(value), amount));
  return terms.choice(sign_of(terms, value), with_ones, logical);
}

// Long division, with a remainder that is only one bit wider than the divisor.
Term divide(Terms& terms, Term value, Term divisor, bool wants_remainder) {
  const uint32_t width = terms.width(value);
  const mpz_class by = terms[divisor].value.value();
  const auto digits = static_cast<uint32_t>(mpz_sizeinbase(by.get_mpz_t(), 2));
  const Term step = terms.constant(digits + 1, by);
  Term remainder = terms.constant(digits, 0);
  std::vector<Term> quotient;
  for (uint32_t bit = 0; bit < width; ++bit) {
    const Term partial = terms.concat(remainder, terms.slice(value, bit, 1));
    const Term is_short = terms.less(partial, step);
    quotient.push_back(terms.bit_not(is_short));
    remainder =
        terms.resize(terms.choice(is_short, partial, terms.subtract(partial, step)), digits);
  }
  return wants_remainder ? terms.resize(remainder, width) : terms.concat(quotient);
}

}  // namespace

Term apply_operator(Terms& terms, Operator op, Term a, Term b, bool is_signed) {
  switch (op) {
    case Operator::add:
      return terms.add(a, b);
    case Operator::subtract:
      return terms.subtract(a, b);
    case Operator::saturating_add:
    case Operator::saturating_subtract:
      return saturate(terms, op == Operator::saturating_add, a, b, is_signed);
    case Operator::multiply:
      return terms.multiply(a, b);
    case Operator::bit_and:
    case Operator::logical_and:
      return terms.bit_and(a, b);
    case Operator::bit_or:
    case Operator::logical_or:
      return terms.bit_or(a, b);
    case Operator::bit_xor:
      return terms.bit_xor(a, b);
    case Operator::shift_left:
      return terms.shift_left(a, b);
    case Operator::shift_right:
      return shift_right(terms, a, b, is_signed);
    case Operator::concatenate:
      return terms.concat(a, b);
    case Operator::equal:
      return terms.equal(a, b);
    case Operator::not_equal:
      return terms.bit_not(terms.equal(a, b));
    case Operator::less:
      return less(terms, a, b, is_signed);
    case Operator::less_or_equal:
      return terms.bit_not(less(terms, b, a, is_signed));
    case Operator::greater:
      return less(terms, b, a, is_signed);
    case Operator::greater_or_equal:
      return terms.bit_not(less(terms, a, b, is_signed));
    case Operator::divide:
    case Operator::modulo:
      return divide(terms, a, b, op == Operator::modulo);
  }
  throw std::logic_error("there is no other operator");
}

Term change_width(Terms& terms, Term value, uint32_t width, bool is_signed) {
  if (!is_signed || width <= terms.width(value)) {
    return terms.resize(value, width);
  }
  const Term negative = sign_of(terms, value);
  return terms.concat(constant_or_complement(terms, negative, width - terms.width(value), -1),
                      value);
}

Term low_slice(Terms& terms, Term value, uint32_t low, uint32_t width) {
  return terms.slice(value, terms.width(value) - low - width, width);
}

Term replace_slice(Terms& terms, Term whole, uint32_t low, Term part) {
  std::vector<Term> parts;
  if (const uint32_t above = terms.width(whole) - low - terms.width(part); above > 0) {
    parts.push_back(terms.slice(whole, 0, above));
  }
  parts.push_back(part);
  if (low > 0) {
    parts.push_back(low_slice(terms, whole, 0, low));
  }
  return terms.concat(parts);
}

Term equals_number(Terms& terms, Term value, uint64_t number) {
  const uint32_t width = terms.width(value);
  const bool fits = static_cast<uint32_t>(std::bit_width(number)) <= width;
  return fits ? terms.equal(value, terms.constant(width, number)) : kFalse;
}

}  // namespace leapcert::p4
