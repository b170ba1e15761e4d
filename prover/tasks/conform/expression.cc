#include "prover/tasks/conform/expression.h"

#include <bit>

namespace leapcert::conform {

Expression Expression::number(uint64_t value) {
  const auto width = static_cast<uint32_t>(std::bit_width(value | 1U));
  return {Kind::number, value, 0, width, {}, {}, {value}};
}

Expression Expression::field(size_t index, uint32_t offset, uint32_t width) {
  return {Kind::field, index, offset, width, {}, {index}, {}};
}

Expression Expression::apply(Kind kind, std::vector<Expression> operands) {
  Expression result{kind};
  const uint32_t widest = std::max(operands.front().width, operands.back().width);
  if (kind == Kind::sum) {
    result.width = widest + 1;
  } else if (kind == Kind::product) {
    result.width = operands[0].width + operands[1].width;
  } else if (kind == Kind::difference || kind == Kind::mask) {
    result.width = widest;
  }
  for (const Expression& operand : operands) {
    result.fields.insert(operand.fields.begin(), operand.fields.end());
    result.constants.insert(operand.constants.begin(), operand.constants.end());
  }
  result.operands = std::move(operands);
  return result;
}

uint64_t Expression::evaluate(const Values& values) const {
  if (operands.empty()) {
    return kind == Kind::field ? values[value].get_ui() : value;
  }
  const uint64_t a = operands[0].evaluate(values);
  const uint64_t b = kind == Kind::negation ? 0 : operands[1].evaluate(values);
  switch (kind) {
    case Kind::sum:
      return a + b;
    case Kind::difference:
      return a - std::min(a, b);
    case Kind::product:
      return a * b;
    case Kind::mask:
      return a & b;
    case Kind::less:
      return a < b ? 1 : 0;
    case Kind::both:
      return a != 0 && b != 0 ? 1 : 0;
    case Kind::either:
      return a != 0 || b != 0 ? 1 : 0;
    default:
      return a == b ? 1 : 0;
  }
}

Term Expression::term(Terms& terms) const {
  if (operands.empty()) {
    return kind == Kind::field ? terms.window(offset, width) : terms.constant(width, value);
  }
  if (kind == Kind::negation) {
    return terms.bit_not(operands[0].condition(terms));
  }
  if (kind == Kind::both || kind == Kind::either) {
    const Term parts[] = {operands[0].condition(terms), operands[1].condition(terms)};
    return kind == Kind::both ? terms.all_of(parts) : terms.any_of(parts);
  }
  const uint32_t common = std::max({width, operands[0].width, operands[1].width});
  const Term a = terms.resize(operands[0].term(terms), common);
  const Term b = terms.resize(operands[1].term(terms), common);
  switch (kind) {
    case Kind::sum:
      return terms.add(a, b);
    case Kind::difference: {
      const Term is_below = terms.less(a, b);
      const Term zero = terms.constant(common, 0);
      return terms.choice(is_below, zero, terms.subtract(a, b));
    }
    case Kind::product:
      return terms.multiply(a, b);
    case Kind::mask:
      return terms.bit_and(a, b);
    case Kind::less:
      return terms.less(a, b);
    default:
      return terms.equal(a, b);
  }
}

Term Expression::condition(Terms& terms) const {
  const Term bits = term(terms);
  return width == 1 ? bits : terms.bit_not(terms.equal(bits, terms.constant(width, 0)));
}

std::vector<Expression> Expression::conjuncts() const {
  if (kind != Kind::both) {
    return {*this};
  }
  std::vector<Expression> all = operands[0].conjuncts();
  std::ranges::move(operands[1].conjuncts(), std::back_inserter(all));
  return all;
}

bool Expression::shares_a_field_with(const std::set<size_t>& others) const {
  return std::ranges::any_of(fields, [&](size_t field) { return others.contains(field); });
}

std::set<size_t> fields_of(const Conditions& conditions) {
  std::set<size_t> fields;
  for (const Expression& condition : conditions) {
    fields.insert(condition.fields.begin(), condition.fields.end());
  }
  return fields;
}

}  // namespace leapcert::conform
