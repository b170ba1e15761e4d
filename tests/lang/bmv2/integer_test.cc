#include "prover/lang/bmv2/integer.h"

#include <doctest/doctest.h>

#include <random>

#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

using bmv2::Integer;
using p4::Operator;

// An integer, and the value that GMP gives it.
struct Sample {
  Integer integer;
  mpz_class value;
};

class Sampler {
 public:
  explicit Sampler(unsigned seed) : random_(seed) {}

  Sample expression(unsigned depth) {
    if (depth == 0) {
      return leaf(below(2) == 0);
    }
    const Sample a = expression(depth - 1);
    const Sample b = expression(below(depth));
    const Sample amount = leaf(false);
    const auto combined = [&](Operator op, const mpz_class& value) {
      return Sample{Integer::combine(op, a.integer, b.integer), value};
    };
    switch (below(10)) {
      case 0:
        return combined(Operator::add, a.value + b.value);
      case 1:
        return combined(Operator::subtract, a.value - b.value);
      case 2:
        return combined(Operator::multiply, a.value * b.value);
      case 3:
        return combined(Operator::bit_and, a.value & b.value);
      case 4:
        return combined(Operator::bit_or, a.value | b.value);
      case 5:
        return combined(Operator::bit_xor, a.value ^ b.value);
      case 6:
        return {Integer::shift_left(a.integer, amount.integer), a.value << amount.value.get_ui()};
      case 7:
        return {a.integer.shifted_right(amount.integer), a.value >> amount.value.get_ui()};
      case 8: {
        const mpz_class lowest = below(2) == 0 ? 0 : -8;
        return {a.integer.clamped(lowest, 7), std::clamp(a.value, lowest, mpz_class(7))};
      }
      default:
        return {Integer::choose(Integer::compare(Operator::less, a.integer, b.integer), a.integer,
                                b.integer),
                std::min(a.value, b.value)};
    }
  }

  Terms terms;

 private:
  unsigned below(unsigned bound) { return static_cast<unsigned>(random_() % bound); }

  Sample leaf(bool is_signed) {
    const uint32_t width = 1 + below(4);
    const mpz_class value = mpz_class(below(1U << width)) - (is_signed ? 1U << (width - 1) : 0);
    return {below(2) == 0 ? Integer(terms, value)
                          : Integer(terms, terms.constant(width, value), is_signed),
            value};
  }

  std::mt19937 random_;
};

}  // namespace

TEST_CASE("an integer's width holds its value, and any number of its low bits are right") {
  for (unsigned seed = 0; seed < rounds(3000); ++seed) {
    CAPTURE(seed);
    Sampler sampler(seed);
    const Sample sample = sampler.expression(1 + seed % 4);
    CHECK((sample.integer.constant() == sample.value));
    for (const uint32_t width : {1U, 5U, 200U}) {
      CHECK((sample.integer.low_bits(width) == sampler.terms.constant(width, sample.value)));
    }
  }
}

}  // namespace leapcert::testing
