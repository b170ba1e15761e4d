#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/p4/lowering/lowering.h"

namespace leapcert::p4 {

using Kind = typed::Expr::Kind;

Value Lowering::value(const Expr& expr) {
  flow_.spend(kStepsPerVisit * (expr.type->cells.size() + 1) + expr.type->width / 256);
  if (expr.is_place) {
    return storage_.read(place(expr));
  }
  const Type& type = *expr.type;
  switch (expr.kind) {
    case Kind::number:
      return type.cells.empty() ? Value() : Value{{terms_.constant(type.width, expr.value)}};
    case Kind::symbol:
      return {{flow_.symbol(type.is_error(), expr.text)}};
    case Kind::string:
      return {};
    case Kind::aggregate:
      return aggregate(expr);
    case Kind::default_value:
      return storage_.default_value(type);
    case Kind::member: {
      const Type& whole = *expr.operand(0).type;
      const Value cells = value(expr.operand(0));
      const auto first =
          cells.begin() + (whole.kind == Type::Kind::array ? expr.index * type.cell_count()
                                                           : whole.members[expr.index].first_cell);
      return {first, first + type.cell_count()};
    }
    case Kind::last_index:
      return {storage_.last_index(place(expr.operand(0)))};
    case Kind::slice:
      return {{low_slice(terms_, bits(expr.operand(0)), expr.index, type.width)}};
    case Kind::complement: {
      const Term flipped = terms_.bit_not(bits(expr.operand(0)));
      return type.width == 0 ? Value() : Value{{flipped}};
    }
    case Kind::binary:
      return binary(expr);
    case Kind::conditional:
      return choose(expr.operand(0), expr.operands[1], expr.operands[2], type);
    case Kind::cast: {
      const Type& from = *expr.operand(0).type;
      Value cells = value(expr.operand(0));
      // A cast that keeps the bits is a plain copy, which leaves an undefined value undefined.
      if (from.width == type.width) {
        return cells;
      }
      if (type.width == 0) {
        return {};
      }
      return {{change_width(terms_, use(cells, expr.operand(0)), type.width, from.is_signed)}};
    }
    case Kind::is_valid:
      return {{storage_.is_valid(place(expr.operand(0)))}};
    case Kind::set_valid:
      storage_.set_valid(place(expr.operand(0)));
      return {};
    case Kind::set_invalid:
      storage_.write(place(expr.operand(0)), storage_.blank(*expr.operand(0).type));
      return {};
    case Kind::shift_stack:
      storage_.shift(place(expr.operand(0)), expr.value.get_si());
      return {};
    case Kind::call:
      return call(expr);
    case Kind::extern_call:
      return extern_call(expr);
    default:
      throw std::logic_error("the type checker converts every list, and marks every place");
  }
}

// Terms over variables that nothing else writes, so that `resolve` gives the value back later.
Value Lowering::hold(Value value) {
  for (Scalar& scalar : value) {
    for (Term* term : {&scalar.bits, &scalar.defined}) {
      *term = terms_.is_constant(*term) ? *term : flow_.leaf(flow_.keep("operand", *term));
    }
  }
  return value;
}

Value Lowering::resolve(Value held) const {
  for (Scalar& scalar : held) {
    scalar = {flow_.resolve(scalar.bits), flow_.resolve(scalar.defined)};
  }
  return held;
}

std::vector<Value> Lowering::values(std::span<const Expr* const> exprs) {
  size_t held = 0;  // how many come before the last that has effects
  for (size_t index = 0; index < exprs.size(); ++index) {
    held = exprs[index]->has_effects ? index : held;
  }
  std::vector<Value> results;
  for (const Expr* expr : exprs) {
    results.push_back(results.size() < held ? hold(value(*expr)) : value(*expr));
  }
  for (size_t index = 0; index < held; ++index) {
    results[index] = resolve(std::move(results[index]));
  }
  return results;
}

// A `bit<0>` is the number 0, and no term is narrower than a bit.
Term Lowering::use(const Value& value, const Expr& expr) {
  if (value.empty()) {
    return kFalse;
  }
  const Scalar& scalar = value.at(0);
  flow_.spend_on(scalar.bits);
  return scalar.defined == kTrue ? scalar.bits
                                 : storage_.use(scalar, describe(expr), expr.position);
}

// A value that is in no storage is put in some.
Place Lowering::place(const Expr& expr) {
  Place result;
  if (!expr.is_place) {
    const Value held = value(expr);
    result = storage_.allocate(*expr.type, "temporary");
    storage_.write(result, held);
  } else if (expr.kind == Kind::variable) {
    if (!expr.operands.empty()) {
      places_.insert_or_assign(expr.variable, place(expr.operand(0)));
    }
    result = places_.at(expr.variable);
  } else {
    const Place whole = place(expr.operand(0));
    if (expr.kind == Kind::member) {
      result = whole.type->kind == Type::Kind::array ? whole.element(expr.index)
                                                     : whole.member(expr.index);
    } else if (expr.kind == Kind::index) {
      result = storage_.element(whole, bits(expr.operand(1)), expr.operand(1).type->is_signed);
    } else if (expr.kind == Kind::slice) {
      result = whole.slice(expr.index, expr.type->width);
    } else {
      result = expr.kind == Kind::next ? storage_.next(whole) : storage_.last(whole);
    }
  }
  flow_.spend(result.candidates.size() + result.name.size() / 8);
  result.position = expr.position;
  return result;
}

Value Lowering::aggregate(const Expr& expr) {
  Value cells;
  if (expr.type->kind == Type::Kind::header) {
    cells.push_back({kTrue});
  }
  for (const Value& part : values(expr.operands)) {
    cells.insert(cells.end(), part.begin(), part.end());
  }
  // The type checker has seen to it that nothing looks at this next index.
  if (expr.type->is_stack()) {
    cells.push_back({terms_.constant(expr.type->cells.back().width, 0)});
  }
  return cells;
}

Value Lowering::binary(const Expr& expr) {
  if (expr.op == Operator::logical_and || expr.op == Operator::logical_or) {
    const bool is_and = expr.op == Operator::logical_and;
    const Value chosen = choose(expr.operand(0), is_and ? expr.operands[1] : nullptr,
                                is_and ? nullptr : expr.operands[1], *expr.type);
    return {{use(chosen, expr.operand(1))}};
  }
  const std::vector<Value> operands = values(expr.operands);
  if (!expr.operand(0).type->is_scalar()) {
    const Term same = equal(expr, operands[0], operands[1]);
    return {{expr.op == Operator::equal ? same : terms_.bit_not(same)}};
  }
  if (expr.type->width == 0) {
    return {};
  }
  if (expr.op == Operator::concatenate && (operands[0].empty() || operands[1].empty())) {
    return operands[operands[0].empty() ? 1 : 0];
  }
  if (expr.op == Operator::divide || expr.op == Operator::modulo) {
    flow_.spend(uint64_t{expr.type->width} * (8 * kStepsPerRecord + expr.type->width / 8));
  }
  const Term left = use(operands[0], expr.operand(0));
  const Term right = use(operands[1], expr.operand(1));
  return {{apply_operator(terms_, expr.op, left, right, expr.operand(0).type->is_signed)}};
}

// The fields of invalid headers and the next index of a stack play no part.
Term Lowering::equal(const Expr& expr, const Value& left, const Value& right) {
  const std::vector<Cell>& cells = expr.operand(0).type->cells;
  std::vector<Term> tests;
  for (uint32_t index = 0; index < cells.size(); ++index) {
    const Cell& cell = cells[index];
    if (cell.role != Cell::Role::next_index) {
      const bool in_header = cell.header != Cell::kNone && cell.header != index;
      const Term counts =
          in_header ? terms_.bit_and(left[cell.header].bits, right[cell.header].bits) : kTrue;
      const Flow::Guard guard(flow_, counts);
      const Term mine = use({left[index]}, expr.operand(0));
      const Term theirs = use({right[index]}, expr.operand(1));
      tests.push_back(terms_.implies(counts, terms_.equal(mine, theirs)));
    }
  }
  return terms_.all_of(tests);
}

// Evaluates only the branch that is chosen. A branch that is null gives the condition's own value.
Value Lowering::choose(const Expr& condition, const Expr* then, const Expr* otherwise,
                       const Type& type) {
  const Term chosen = bits(condition);
  const auto branch = [&](bool first) {
    const Expr* expr = first ? then : otherwise;
    return expr != nullptr ? value(*expr) : Value{{first ? kTrue : kFalse}};
  };
  if ((then != nullptr && then->has_effects) || (otherwise != nullptr && otherwise->has_effects)) {
    const Place result = storage_.allocate(type, "chosen");
    const Target targets[] = {flow_.add_continuation(), flow_.add_continuation()};
    const Target join = flow_.add_continuation();
    flow_.branch(chosen, targets[0], targets[1]);
    for (const bool first : {true, false}) {
      flow_.enter(targets[first ? 0 : 1]);
      storage_.write(result, branch(first));
      flow_.jump(join);
    }
    flow_.enter(join);
    return storage_.read(result);
  }
  const auto guarded = [&](bool first) {
    const Flow::Guard guard(flow_, first ? chosen : terms_.bit_not(chosen));
    return branch(first);
  };
  Value result = guarded(true);
  const Value other = guarded(false);
  for (size_t index = 0; index < result.size(); ++index) {
    result[index] = {terms_.choice(chosen, result[index].bits, other[index].bits),
                     terms_.choice(chosen, result[index].defined, other[index].defined)};
  }
  return result;
}

}  // namespace leapcert::p4
