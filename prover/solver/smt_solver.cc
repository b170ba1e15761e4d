#include "prover/solver/smt_solver.h"

#include <z3++.h>

#include <unordered_map>

namespace leapcert {
namespace {

// A symbol has no fixed width, so Z3 sees it as a row of constants of this many bits.
constexpr uint32_t kChunk = 32;

}  // namespace

class SmtSolver::Session {
 public:
  explicit Session(const Terms& terms) : terms_(terms), solver_(context_, z3::solver::simple()) {}

  z3::check_result check(std::span<const Term> conditions, std::optional<double> seconds) {
    if (seconds) {
      constexpr double kLongestMilliseconds = 4e9;
      const double milliseconds = std::clamp(*seconds * 1000 + 1, 1.0, kLongestMilliseconds);
      context_.set("timeout", std::to_string(static_cast<uint32_t>(milliseconds)).c_str());
    }
    solver_.push();
    for (const Term condition : conditions) {
      visit_operands_first(
          terms_, condition, [this](Term t) { return translated_.contains(t); },
          [this](Term t) { translated_.emplace(t, translate(terms_[t])); });
      solver_.add(as_bool(condition));
    }
    const z3::check_result result = solver_.check();
    if (result == z3::sat) {
      model_ = solver_.get_model();
    }
    solver_.pop();
    return result;
  }

  BitVector value(const Node& leaf) {
    const z3::expr numeral = model_.eval(read(leaf), true);
    return {leaf.width, mpz_class(Z3_get_numeral_string(context_, numeral))};
  }

 private:
  // Conditions stay Boolean where they can, so that Z3's core sees their structure.
  z3::expr as_bool(Term term) {
    const z3::expr& expr = translated_.at(term);
    return expr.is_bool() ? expr : expr == context_.bv_val(1, 1);
  }

  z3::expr as_bits(Term term) {
    const z3::expr& expr = translated_.at(term);
    return expr.is_bool() ? z3::ite(expr, context_.bv_val(1, 1), context_.bv_val(0, 1)) : expr;
  }

  static z3::expr slice(const z3::expr& bits, uint32_t offset, uint32_t width) {
    const unsigned highest = bits.get_sort().bv_size() - 1 - offset;
    return bits.extract(highest, highest + 1 - width);
  }

  z3::expr read(const Node& leaf) {
    z3::expr_vector chunks(context_);
    const uint32_t first = leaf.offset / kChunk;
    for (uint32_t chunk = first; chunk * kChunk < leaf.offset + leaf.width; ++chunk) {
      const std::string name = fmt::format("s{}_{}", leaf.symbol.key(), chunk);
      chunks.push_back(context_.bv_const(name.c_str(), kChunk));
    }
    return slice(z3::concat(chunks), leaf.offset - first * kChunk, leaf.width);
  }

  // Z3 shifts only by an amount of the operand's width, so both are widened to the larger.
  z3::expr shift(const Node& node) {
    const uint32_t amount_width = terms_.width(node.operands[1]);
    const uint32_t width = std::max(node.width, amount_width);
    const z3::expr bits = z3::zext(as_bits(node.operands[0]), width - node.width);
    const z3::expr amount = z3::zext(as_bits(node.operands[1]), width - amount_width);
    const z3::expr moved =
        node.op == Op::shift_left ? z3::shl(bits, amount) : z3::lshr(bits, amount);
    return moved.extract(node.width - 1, 0);
  }

  z3::expr translate(const Node& node) {
    const auto bits = [&](size_t index) { return as_bits(node.operands[index]); };
    const auto logical = [&](size_t index) {
      return node.width == 1 ? as_bool(node.operands[index]) : bits(index);
    };
    switch (node.op) {
      case Op::constant:
        return context_.bv_val(node.value.value().get_str().c_str(), node.width);
      case Op::leaf:
        return read(node);
      case Op::slice:
        return slice(bits(0), node.offset, node.width);
      case Op::concat: {
        z3::expr_vector parts(context_);
        for (const Term operand : node.operands) {
          parts.push_back(as_bits(operand));
        }
        return z3::concat(parts);
      }
      case Op::bit_not:
        return node.width == 1 ? !logical(0) : ~bits(0);
      case Op::choice: {
        const z3::expr condition = as_bool(node.operands[0]);
        const z3::expr then = logical(1);
        return z3::ite(condition, then, logical(2));
      }
      case Op::shift_left:
      case Op::shift_right:
        return shift(node);
      case Op::bit_and:
      case Op::bit_or:
      case Op::bit_xor: {
        const z3::expr first = logical(0);
        return combine(node.op, first, logical(1));
      }
      default: {
        const z3::expr first = bits(0);
        return combine(node.op, first, bits(1));
      }
    }
  }

  static z3::expr combine(Op op, const z3::expr& a, const z3::expr& b) {
    switch (op) {
      case Op::bit_and:
        return a.is_bool() ? a && b : a & b;
      case Op::bit_or:
        return a.is_bool() ? a || b : a | b;
      case Op::bit_xor:
        return a.is_bool() ? a != b : a ^ b;
      case Op::add:
        return a + b;
      case Op::subtract:
        return a - b;
      case Op::multiply:
        return a * b;
      case Op::equal:
        return a == b;
      case Op::less:
        return z3::ult(a, b);
      default:
        throw std::logic_error("every operator can be given to Z3");
    }
  }

  const Terms& terms_;
  z3::context context_;
  z3::solver solver_;
  z3::model model_{context_};
  std::unordered_map<Term, z3::expr, TermHash> translated_;
};

SmtSolver::SmtSolver(const Terms& terms, const Deadline& deadline)
    : terms_(terms), deadline_(deadline) {}

SmtSolver::~SmtSolver() = default;

bool SmtSolver::satisfiable(std::span<const Term> conditions) {
  if (!session_) {
    session_ = std::make_unique<Session>(terms_);
  }
  ++calls_;
  const z3::check_result result = session_->check(conditions, deadline_.seconds_left());
  deadline_.check();
  if (result == z3::unknown) {
    throw Undecided("Z3 could not decide an entailment");
  }
  return result == z3::sat;
}

BitVector SmtSolver::value(const Node& leaf) { return session_->value(leaf); }

}  // namespace leapcert
