#include <doctest/doctest.h>

#include "prover/core/rewrite.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

// The operator on values, with no term built.
BitVector plain_result(const Node& shape, const std::vector<BitVector>& values) {
  switch (shape.op) {
    case Op::slice:
      return values[0].slice(shape.offset, shape.width);
    case Op::concat:
      return values[0].followed_by(values[1]);
    case Op::bit_not:
      return {values[0].width(), ~values[0].value()};
    case Op::choice:
      return values[values[0].is_zero() ? 2 : 1];
    default:
      return apply_binary(shape.op, values[0], values[1]);
  }
}

}  // namespace

TEST_CASE("simplifying keeps a term's value, and rebuilding the result changes nothing") {
  for (uint32_t seed = 0; seed < rounds(2000); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const std::vector<Term> leaves = {terms.window(0, 4), terms.window(2, 6)};
    const BitVector window = random.bits(8);
    Evaluator evaluator(terms,
                        [&](const Node& leaf) { return window.slice(leaf.offset, leaf.width); });
    const uint32_t width = random.between(1, 4);
    for (auto op = static_cast<int>(Op::slice); op <= static_cast<int>(Op::choice); ++op) {
      Node shape;
      shape.op = static_cast<Op>(op);
      shape.offset = random.below(width);
      shape.width = random.between(1, width - shape.offset);
      std::vector<Term> operands;
      std::vector<BitVector> values;
      for (int index = 0; index < (shape.op == Op::choice ? 3 : 2); ++index) {
        const bool is_condition = shape.op == Op::choice && index == 0;
        operands.push_back(random_term(random, terms, leaves, is_condition ? 1 : width, 2));
        values.push_back(evaluator.value(operands.back()));
      }
      const Term built = terms.rebuild(shape, operands);
      CHECK(evaluator.value(built) == plain_result(shape, values));
      CHECK(terms.rebuild(terms[built], terms[built].operands) == built);
    }
  }
}

TEST_CASE("masks, shifts and slices of the same bits become one term") {
  Terms terms;
  const Term word = terms.window(0, 16);
  const Term shifted = terms.shift_right(word, terms.constant(8, 8));
  const Term masked = terms.bit_and(shifted, terms.constant(16, 0x0f));
  CHECK(masked == terms.resize(terms.window(4, 4), 16));
  CHECK(terms.equal(masked, terms.constant(16, 5)) ==
        terms.equal(terms.window(4, 4), terms.constant(4, 5)));
  CHECK(terms.equal(masked, terms.constant(16, 16)) == kFalse);
}

TEST_CASE("a very deep term needs no deep stack") {
  Terms terms;
  Term term = terms.window(0, 8);
  for (int depth = 0; depth < 100000; ++depth) {
    term = terms.add(term, terms.window(8, 8));
  }
  CHECK(Evaluator(terms, [](const Node&) { return BitVector(8, 1); }).value(term) ==
        BitVector(8, 100001));
  CHECK(Substitution(terms, [&](Term) { return terms.constant(8, 1); })(term) ==
        terms.constant(8, 100001));
}

}  // namespace leapcert::testing
