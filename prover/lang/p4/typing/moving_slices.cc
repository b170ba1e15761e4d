// Slices at a run-time position, as shifts. P4 does not say what lies outside a value, so the form
// of the position must show that the slice stays inside.
#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/p4/typing/expressions.h"

namespace leapcert::p4 {
namespace {

using typed::Expr;
using Kind = Expr::Kind;

constexpr uint64_t kFar = uint64_t{1} << 31U;  // beyond every value; its square does not overflow

// A bound on an unsigned `expr`, or `kFar` if it has none below that.
uint64_t largest(const Expr& expr) {
  if (expr.type->kind != Type::Kind::bits || expr.type->is_signed) {
    return kFar;
  }
  const uint64_t of_type = expr.type->width < 31 ? (uint64_t{1} << expr.type->width) - 1 : kFar;
  uint64_t bound = kFar;
  if (expr.kind == Kind::number) {
    bound = expr.value < kFar ? expr.value.get_ui() : kFar;
  } else if (expr.kind == Kind::cast) {
    bound = largest(expr.operand(0));
  } else if (expr.kind == Kind::conditional) {
    bound = std::max(largest(expr.operand(1)), largest(expr.operand(2)));
  } else if (expr.kind == Kind::binary) {
    const uint64_t left = largest(expr.operand(0));
    const uint64_t right = largest(expr.operand(1));
    switch (expr.op) {
      case Operator::add:
        bound = left + right;
        break;
      case Operator::multiply:
        bound = left * right;
        break;
      case Operator::shift_left:
        bound = left << std::min<uint64_t>(right, 31);
        break;
      case Operator::bit_and:
        bound = std::min(left, right);
        break;
      case Operator::modulo:
        bound = right < kFar ? right - 1 : kFar;
        break;
      default:
        break;
    }
  }
  return std::min(bound, of_type);
}

}  // namespace

const Expr* Expressions::moving_slice(const Expr* whole, const Expr* low, uint32_t width,
                                      Position position) {
  if (largest(*low) + width > whole->type->width) {
    throw InputError(low->position,
                     "from here the slice may reach outside '{}' ({} bits): mask the position",
                     describe(*whole), whole->type->width);
  }
  return bits_from(whole, low, width, position);
}

const Expr* Expressions::bits_from(const Expr* whole, const Expr* low, uint32_t width,
                                   Position position) {
  return resize(binary(">>", whole, low, position), width, false);
}

const Expr* Expressions::with_slice(const Expr* whole, const Expr* low, const Expr* part,
                                    Position position) {
  const auto in_place = [&](const Expr* bits) {
    return binary("<<", resize(bits, whole->type->width, whole->type->is_signed), low, position);
  };
  const Expr* others = unary("~", in_place(number(part->type, -1, position)), position);
  const Expr* kept = binary("&", whole, others, position);
  return binary("|", kept, in_place(part), position);
}

}  // namespace leapcert::p4
