#include "prover/engine/solver/smt_solver.h"

#include <z3.h>

#include <algorithm>
#include <unordered_map>

#include "prover/base/shared_library.h"
#include "prover/engine/solver/work_tally.h"

namespace leapcert {
namespace {

// A symbol has no fixed width, so Z3 sees it as a row of constants of this many bits.
constexpr uint32_t kChunk = 32;

const SharedLibrary& libz3() {
  static const SharedLibrary library(LEAPCERT_Z3_LIBRARY);
  return library;
}

#define Z3(function) LEAPCERT_FUNCTION(libz3(), Z3_##function)

}  // namespace

// Terms belong to the context, and go with it. One that is made after a push would die at the pop,
// so all are made outside.
class SmtSolver::Session {
 public:
  explicit Session(const Terms& terms) : terms_(terms) {
    Z3_config config = Z3(mk_config)();
    z3_ = Z3(mk_context)(config);
    Z3(del_config)(config);
    Z3(set_error_handler)
    (z3_, [](Z3_context z3, Z3_error_code code) {
      throw Undecided(std::string("Z3 failed: ") + Z3(get_error_msg)(z3, code));
    });
    solver_ = Z3(mk_simple_solver)(z3_);
    Z3(solver_inc_ref)(z3_, solver_);
    leave_interrupts_alone();
    zero_ = numeral({1, 0});
    one_ = numeral({1, 1});
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() {
    keep_model(nullptr);
    Z3(solver_dec_ref)(z3_, solver_);
    Z3(del_context)(z3_);
  }

  Z3_lbool check(std::span<const Term> conditions, std::optional<double> seconds) {
    if (seconds) {
      constexpr double kLongestMilliseconds = 4e9;
      const double milliseconds = std::clamp(*seconds * 1000 + 1, 1.0, kLongestMilliseconds);
      const std::string text = std::to_string(static_cast<uint32_t>(milliseconds));
      Z3(update_param_value)(z3_, "timeout", text.c_str());
    }
    for (const Term condition : conditions) {
      visit_operands_first(
          terms_, condition, [this](Term t) { return translated_.contains(t); },
          [this](Term t) {
            translated_.emplace(t, in_both_sorts(translate(terms_[t]), terms_.width(t)));
          });
    }
    Z3(solver_push)(z3_, solver_);
    for (const Term condition : conditions) {
      Z3(solver_assert)(z3_, solver_, translated_.at(condition).holds);
    }
    const Z3_lbool result = Z3(solver_check)(z3_, solver_);
    keep_model(result == Z3_L_TRUE ? Z3(solver_get_model)(z3_, solver_) : nullptr);
    Z3(solver_pop)(z3_, solver_, 1);
    return result;
  }

  BitVector value(const Node& leaf) {
    Z3_ast result = nullptr;
    ensure(Z3(model_eval)(z3_, model_, read(leaf), true, &result),
           "a model gives every leaf a value");
    return {leaf.width, mpz_class(Z3(get_numeral_string)(z3_, result))};
  }

 private:
  // A condition is kept as a Boolean too, so that Z3's core sees its structure.
  struct Translation {
    Z3_ast bits = nullptr;
    Z3_ast holds = nullptr;
  };

  // By default Z3 catches SIGINT during a check, and only gives that check up.
  void leave_interrupts_alone() {
    Z3_params params = Z3(mk_params)(z3_);
    Z3(params_inc_ref)(z3_, params);
    Z3(params_set_bool)(z3_, params, Z3(mk_string_symbol)(z3_, "ctrl_c"), false);
    Z3(solver_set_params)(z3_, solver_, params);
    Z3(params_dec_ref)(z3_, params);
  }

  void keep_model(Z3_model model) {
    if (model != nullptr) {
      Z3(model_inc_ref)(z3_, model);
    }
    if (model_ != nullptr) {
      Z3(model_dec_ref)(z3_, model_);
    }
    model_ = model;
  }

  Translation in_both_sorts(Translation term, uint32_t width) {
    if (term.bits == nullptr) {
      term.bits = Z3(mk_ite)(z3_, term.holds, one_, zero_);
    } else if (width == 1) {
      term.holds = Z3(mk_eq)(z3_, term.bits, one_);
    }
    return term;
  }

  Z3_ast numeral(const BitVector& value) {
    return Z3(mk_numeral)(z3_, value.value().get_str().c_str(), Z3(mk_bv_sort)(z3_, value.width()));
  }

  Z3_ast slice(Z3_ast bits, uint32_t whole_width, uint32_t offset, uint32_t width) {
    return Z3(mk_extract)(z3_, whole_width - 1 - offset, whole_width - offset - width, bits);
  }

  Z3_ast append(Z3_ast front, Z3_ast back) {
    return front == nullptr ? back : Z3(mk_concat)(z3_, front, back);
  }

  Z3_ast read(const Node& leaf) {
    Z3_ast bits = nullptr;
    for (uint32_t at = leaf.offset; at < leaf.offset + leaf.width;) {
      const std::string name = fmt::format("s{}_{}", leaf.symbol.key(), at / kChunk);
      Z3_symbol symbol = Z3(mk_string_symbol)(z3_, name.c_str());
      Z3_ast chunk = Z3(mk_const)(z3_, symbol, Z3(mk_bv_sort)(z3_, kChunk));
      const uint32_t width = std::min(kChunk - at % kChunk, leaf.offset + leaf.width - at);
      bits = append(bits, slice(chunk, kChunk, at % kChunk, width));
      at += width;
    }
    return bits;
  }

  // Z3 shifts only by an amount of the operand's width, so both are widened to the larger.
  Z3_ast shift(const Node& node, Z3_ast bits, Z3_ast amount) {
    const uint32_t amount_width = terms_.width(node.operands[1]);
    const uint32_t width = std::max(node.width, amount_width);
    bits = Z3(mk_zero_ext)(z3_, width - node.width, bits);
    amount = Z3(mk_zero_ext)(z3_, width - amount_width, amount);
    const auto move = node.op == Op::shift_left ? Z3(mk_bvshl) : Z3(mk_bvlshr);
    return slice(move(z3_, bits, amount), width, width - node.width, node.width);
  }

  // The Boolean form of a logical operator on conditions, or null.
  Z3_ast connect(const Node& node) {
    std::vector<Z3_ast> holds;
    for (const Term operand : node.operands) {
      holds.push_back(translated_.at(operand).holds);
    }
    switch (node.width == 1 ? node.op : Op::constant) {
      case Op::bit_not:
        return Z3(mk_not)(z3_, holds[0]);
      case Op::bit_and:
        return Z3(mk_and)(z3_, 2, holds.data());
      case Op::bit_or:
        return Z3(mk_or)(z3_, 2, holds.data());
      case Op::bit_xor:
        return Z3(mk_xor)(z3_, holds[0], holds[1]);
      case Op::choice:
        return Z3(mk_ite)(z3_, holds[0], holds[1], holds[2]);
      default:
        return nullptr;
    }
  }

  Translation translate(const Node& node) {
    if (Z3_ast holds = connect(node)) {
      return {nullptr, holds};
    }
    const auto bits = [&](size_t index) { return translated_.at(node.operands[index]).bits; };
    switch (node.op) {
      case Op::constant:
        return {numeral(node.value)};
      case Op::leaf:
        return {read(node)};
      case Op::slice:
        return {slice(bits(0), terms_.width(node.operands[0]), node.offset, node.width)};
      case Op::concat: {
        Z3_ast whole = nullptr;
        for (size_t index = 0; index < node.operands.size(); ++index) {
          whole = append(whole, bits(index));
        }
        return {whole};
      }
      case Op::bit_not:
        return {Z3(mk_bvnot)(z3_, bits(0))};
      case Op::bit_and:
        return {Z3(mk_bvand)(z3_, bits(0), bits(1))};
      case Op::bit_or:
        return {Z3(mk_bvor)(z3_, bits(0), bits(1))};
      case Op::bit_xor:
        return {Z3(mk_bvxor)(z3_, bits(0), bits(1))};
      case Op::add:
        return {Z3(mk_bvadd)(z3_, bits(0), bits(1))};
      case Op::subtract:
        return {Z3(mk_bvsub)(z3_, bits(0), bits(1))};
      case Op::multiply:
        return {Z3(mk_bvmul)(z3_, bits(0), bits(1))};
      case Op::shift_left:
      case Op::shift_right:
        return {shift(node, bits(0), bits(1))};
      case Op::equal:
        return {nullptr, Z3(mk_eq)(z3_, bits(0), bits(1))};
      case Op::less:
        return {nullptr, Z3(mk_bvult)(z3_, bits(0), bits(1))};
      case Op::choice:
        return {Z3(mk_ite)(z3_, translated_.at(node.operands[0]).holds, bits(1), bits(2))};
    }
    throw std::logic_error("every operator can be given to Z3");
  }

  const Terms& terms_;
  Z3_context z3_ = nullptr;
  Z3_solver solver_ = nullptr;
  Z3_model model_ = nullptr;
  Z3_ast zero_ = nullptr;
  Z3_ast one_ = nullptr;
  std::unordered_map<Term, Translation, TermHash> translated_;
};

SmtSolver::SmtSolver(const Terms& terms, const Deadline& deadline)
    : terms_(terms), deadline_(deadline) {}

SmtSolver::~SmtSolver() = default;

bool SmtSolver::satisfiable(std::span<const Term> conditions) {
  if (!session_) {
    session_ = std::make_unique<Session>(terms_);
  }
  ++calls_;
  WorkTally::count(&WorkTally::smt_calls);
  const Z3_lbool result = session_->check(conditions, deadline_.seconds_left());
  deadline_.check();
  if (result == Z3_L_UNDEF) {
    throw Undecided("Z3 could not decide an entailment");
  }
  return result == Z3_L_TRUE;
}

BitVector SmtSolver::value(const Node& leaf) { return session_->value(leaf); }

}  // namespace leapcert
