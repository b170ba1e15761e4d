#include "prover/lang/p4/typing/typed.h"

#include <fmt/core.h>

#include <algorithm>

namespace leapcert::p4::typed {
namespace {

std::string describe(const Expr& expr, int depth) {
  if (depth == 0) {
    return "...";
  }
  const auto part = [&](size_t which) {
    const Expr& operand = expr.operand(which);
    const std::string text = describe(operand, operand.is_place ? depth : depth - 1);
    return operand.kind == Expr::Kind::binary ? "(" + text + ")" : text;
  };
  switch (expr.kind) {
    case Expr::Kind::number:
      // Decimal digits of a very long number would take too long to work out.
      return mpz_size(expr.value.get_mpz_t()) > 64 ? "0x" + expr.number().get_str(16)
                                                   : expr.number().get_str();
    case Expr::Kind::symbol:
      return fmt::format("{}.{}", expr.type->name, expr.text);
    case Expr::Kind::variable:
      return expr.variable->name;
    case Expr::Kind::member: {
      const Type& whole = *expr.operand(0).type;
      return whole.kind == Type::Kind::array || whole.kind == Type::Kind::tuple
                 ? fmt::format("{}[{}]", part(0), expr.index)
                 : fmt::format("{}.{}", part(0), whole.members[expr.index].name);
    }
    case Expr::Kind::index:
      return fmt::format("{}[{}]", part(0), part(1));
    case Expr::Kind::next:
    case Expr::Kind::last:
    case Expr::Kind::last_index:
      return fmt::format("{}.{}", part(0), expr.text);
    case Expr::Kind::slice:
      return fmt::format("{}[{}:{}]", part(0), expr.index + expr.type->width - 1, expr.index);
    case Expr::Kind::complement:
      return (expr.type->kind == Type::Kind::boolean ? "!" : "~") + part(0);
    case Expr::Kind::binary:
      return fmt::format("{} {} {}", part(0), expr.text, part(1));
    case Expr::Kind::conditional:
      return fmt::format("({} ? {} : {})", part(0), part(1), part(2));
    case Expr::Kind::cast:
      return fmt::format("({}){}", expr.type->name, part(0));
    case Expr::Kind::is_valid:
      return part(0) + ".isValid()";
    case Expr::Kind::call:
    case Expr::Kind::extern_call:
      return fmt::format("{}({})", expr.text, expr.arguments.empty() ? "" : "...");
    default:
      return "{...}";
  }
}

}  // namespace

mpz_class Expr::number() const {
  const bool is_negative = type->is_signed && mpz_tstbit(value.get_mpz_t(), type->width - 1) != 0;
  return is_negative ? value - (mpz_class(1) << type->width) : value;
}

std::vector<const Argument*> in_turn(const Expr& call) {
  std::vector<const Argument*> ordered;
  for (const Argument& given : call.arguments) {
    ordered.push_back(&given);
  }
  std::ranges::stable_sort(ordered, {}, &Argument::turn);
  return ordered;
}

std::string describe(const Expr& expr) { return describe(expr, 4); }

}  // namespace leapcert::p4::typed
