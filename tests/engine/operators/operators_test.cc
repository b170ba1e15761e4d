// Z3 says what each operator means. The checker, and each of the prover's own readings, must agree.
#include <doctest/doctest.h>
#include <z3++.h>

#include "certchecker/bit_blast.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/engine/solver/sat_solver.h"
#include "prover/engine/solver/smt_solver.h"
#include "prover/engine/witness/refute.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

struct Operator {
  const char* name;
  Op op;
  std::function<z3::expr(const z3::expr&, const z3::expr&)> in_z3;
};

unsigned width_of(const z3::expr& bits) { return bits.get_sort().bv_size(); }
z3::expr as_bit(const z3::expr& holds) {
  return z3::ite(holds, holds.ctx().bv_val(1, 1), holds.ctx().bv_val(0, 1));
}

z3::expr shift(const z3::expr& a, const z3::expr& b, bool left) {
  const z3::expr bits = z3::zext(a, width_of(b));
  const z3::expr amount = z3::zext(b, width_of(a));
  return (left ? z3::shl(bits, amount) : z3::lshr(bits, amount)).extract(width_of(a) - 1, 0);
}

using Expr = const z3::expr&;
const Operator kOperators[] = {
    {"slice", Op::slice, [](Expr a, Expr b) { return (a ^ b).extract((width_of(a) - 1) / 2, 0); }},
    {"concat", Op::concat, [](Expr a, Expr b) { return z3::concat(a, b); }},
    {"not", Op::bit_not, [](Expr a, Expr) { return ~a; }},
    {"and", Op::bit_and, [](Expr a, Expr b) { return a & b; }},
    {"or", Op::bit_or, [](Expr a, Expr b) { return a | b; }},
    {"xor", Op::bit_xor, [](Expr a, Expr b) { return a ^ b; }},
    {"add", Op::add, [](Expr a, Expr b) { return a + b; }},
    {"subtract", Op::subtract, [](Expr a, Expr b) { return a - b; }},
    {"multiply", Op::multiply, [](Expr a, Expr b) { return a * b; }},
    {"shift left", Op::shift_left, [](Expr a, Expr b) { return shift(a, b, true); }},
    {"shift right", Op::shift_right, [](Expr a, Expr b) { return shift(a, b, false); }},
    {"equal", Op::equal, [](Expr a, Expr b) { return as_bit(a == b); }},
    {"less", Op::less, [](Expr a, Expr b) { return as_bit(z3::ult(a, b)); }},
    {"if", Op::choice, [](Expr a, Expr b) { return z3::ite(a.extract(0, 0) == 1, a, b); }},
};

Term build(Terms& terms, Op op, Term a, Term b) {
  const uint32_t width = terms.width(a);
  if (op == Op::slice) {
    return terms.slice(terms.bit_xor(a, b), width / 2, width - width / 2);
  }
  if (op == Op::choice) {
    return terms.choice(terms.slice(a, width - 1, 1), a, b);
  }
  return terms.rebuild({op, 0, 0, {}, {}, {}}, std::array{a, b});
}

// All values of a narrow operand; the edges and some others of a wide one.
std::vector<BitVector> samples(Random& random, uint32_t width) {
  std::vector<BitVector> values;
  if (width <= 3) {
    for (uint32_t value = 0; value < 1U << width; ++value) {
      values.emplace_back(width, value);
    }
    return values;
  }
  const mpz_class top = mpz_class(1) << (width - 1);
  for (const mpz_class& value : std::vector<mpz_class>{0, 1, -1, top, width - 1, width}) {
    values.emplace_back(width, value);
  }
  values.push_back(random.bits(width));
  values.push_back(random.bits(width));
  return values;
}

// Whether the checker finds `condition` valid: on a constant window, or on any.
bool checker_finds_valid(const Terms& terms, Term condition, const BitVector& window,
                         bool constant) {
  Encoder encoder(terms);
  encoder.add_automaton(
      {Side::left, {}, {{"q", window.width(), 0, 0, false, {}, {{condition, kAccept}}}}});
  certchecker::Budget budget(0);
  certchecker::Circuit circuit(budget);
  const certchecker::Word bits =
      constant ? certchecker::constant_word(circuit, window.to_bytes(), window.width())
               : circuit.new_inputs(window.width());
  const certchecker::Literal holds =
      certchecker::BitBlaster(circuit, encoder.certificate(), [&](const format::Term&) {
        return bits;
      }).condition(encoder.certificate().left().states(0).cases(0).guard());
  if (holds == certchecker::kTrue || holds == certchecker::kFalse) {
    return holds == certchecker::kTrue;
  }
  return refute(circuit.clauses_against(holds), {}).has_value();
}

void check_on(z3::context& z3, const Operator& tested, Terms& terms, SmtSolver& smt,
              const BitVector& a, const BitVector& b) {
  CAPTURE(a.to_number());
  CAPTURE(b.to_number());
  const z3::expr result = tested
                              .in_z3(z3.bv_val(a.value().get_str().c_str(), a.width()),
                                     z3.bv_val(b.value().get_str().c_str(), b.width()))
                              .simplify();
  const BitVector expected(width_of(result), mpz_class(Z3_get_numeral_string(z3, result)));

  const BitVector window = a.followed_by(b);
  const Term term =
      build(terms, tested.op, terms.window(0, a.width()), terms.window(a.width(), b.width()));
  CHECK(Evaluator(terms, [&](const Node& leaf) {
          return window.slice(leaf.offset, leaf.width);
        }).value(term) == expected);

  const Term given = terms.equal(terms.window(0, window.width()), terms.constant(window));
  const Term right = terms.equal(term, terms.constant(expected));
  const Term wrong = terms.bit_not(right);
  CHECK(checker_finds_valid(terms, right, window, true));
  CHECK(checker_finds_valid(terms, terms.implies(given, right), window, false));
  CHECK_FALSE(checker_finds_valid(terms, wrong, window, true));
  if (window.width() <= 16) {
    CHECK_FALSE(checker_finds_valid(terms, terms.implies(given, wrong), window, false));
    CHECK_FALSE(smt.satisfiable(std::array{given, wrong}));
    const Deadline never;
    CHECK(SatSolver(terms, never).solve(std::array{given, wrong}) == Answer::unsatisfiable);
  }
}

}  // namespace

TEST_CASE("every operator means what Z3 says") {
  z3::context z3;
  Random random(1);
  Terms terms;
  const Deadline never;
  SmtSolver smt(terms, never);
  for (const Operator& tested : kOperators) {
    const bool mixes_widths =
        tested.op == Op::concat || tested.op == Op::shift_left || tested.op == Op::shift_right;
    for (const uint32_t width : {1, 2, 3, 8, 13, 65}) {
      for (const uint32_t second_width :
           mixes_widths ? std::vector<uint32_t>{1, width, 70} : std::vector{width}) {
        CAPTURE(std::string(tested.name));
        const std::vector<BitVector> seconds = samples(random, second_width);
        for (const BitVector& a : samples(random, width)) {
          for (const BitVector& b : seconds) {
            check_on(z3, tested, terms, smt, a, b);
          }
        }
      }
    }
  }
}

}  // namespace leapcert::testing
