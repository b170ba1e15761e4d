#include "prover/lang/p4a/expression.h"

#include <map>

#include "prover/base/error.h"

namespace leapcert::p4a {
namespace {

void require_one_bit(const Terms& terms, Term term, Position position, std::string_view what) {
  if (terms.width(term) != 1) {
    throw InputError(position, "{} takes one bit, but this has {}; compare it with '=='", what,
                     terms.width(term));
  }
}

void require_same_width(const Terms& terms, Term a, Term b, const Token& symbol) {
  if (terms.width(a) != terms.width(b)) {
    throw InputError(symbol.position, "the operands of '{}' differ in width: {} and {} bits",
                     symbol.text, terms.width(a), terms.width(b));
  }
}

Term lower_binary(Terms& terms, const Token& symbol, Term a, Term b) {
  const std::string_view text = symbol.text;
  if (text == "++") {
    if (terms.width(a) + terms.width(b) > kMaxWidth) {
      throw InputError(symbol.position, "the result is over the limit of {} bits", kMaxWidth);
    }
    return terms.concat(a, b);
  }
  if (text == "<<" || text == ">>") {
    return text == "<<" ? terms.shift_left(a, b) : terms.shift_right(a, b);
  }
  if (text == "&&" || text == "||") {
    require_one_bit(terms, a, symbol.position, fmt::format("'{}'", text));
  }
  require_same_width(terms, a, b, symbol);
  struct Meaning {
    Term (Terms::*build)(Term, Term);
    bool swapped = false;
    bool negated = false;
  };
  static const std::map<std::string_view, Meaning> meanings = {
      {"&", {&Terms::bit_and}},    {"&&", {&Terms::bit_and}},
      {"|", {&Terms::bit_or}},     {"||", {&Terms::bit_or}},
      {"^", {&Terms::bit_xor}},    {"+", {&Terms::add}},
      {"-", {&Terms::subtract}},   {"*", {&Terms::multiply}},
      {"==", {&Terms::equal}},     {"!=", {&Terms::equal, false, true}},
      {"<", {&Terms::less}},       {">=", {&Terms::less, false, true}},
      {">", {&Terms::less, true}}, {"<=", {&Terms::less, true, true}}};
  const Meaning& meaning = meanings.at(text);
  const Term result = meaning.swapped ? (terms.*meaning.build)(b, a) : (terms.*meaning.build)(a, b);
  return meaning.negated ? terms.bit_not(result) : result;
}

Term lower_slice(Terms& terms, const Operation& slice, Term operand) {
  if (slice.first > slice.last) {
    throw InputError(slice.token.position,
                     "slices count from the first bit on the wire: write [{}:{}], not [{}:{}]",
                     slice.last, slice.first, slice.first, slice.last);
  }
  if (slice.last >= terms.width(operand)) {
    throw InputError(slice.token.position,
                     "slice [{}:{}] is outside its operand, which has {} bits", slice.first,
                     slice.last, terms.width(operand));
  }
  return terms.slice(operand, slice.first, slice.last - slice.first + 1);
}

}  // namespace

Term lower_expression(Terms& terms, WorkLimit& work, const Expression& expression,
                      const Lookup& lookup) {
  std::vector<Term> stack;
  const auto pop = [&] {
    const Term top = stack.back();
    stack.pop_back();
    return top;
  };
  for (const Operation& operation : expression.operations) {
    const Token& token = operation.token;
    switch (operation.kind) {
      case Operation::Kind::constant:
        stack.push_back(terms.constant(operation.value));
        break;
      case Operation::Kind::name:
        stack.push_back(lookup(token));
        break;
      case Operation::Kind::slice:
        stack.back() = lower_slice(terms, operation, stack.back());
        break;
      case Operation::Kind::unary:
        if (token.text == "!") {
          require_one_bit(terms, stack.back(), token.position, "'!'");
        }
        stack.back() = terms.bit_not(stack.back());
        break;
      case Operation::Kind::binary: {
        const Term second = pop();
        stack.back() = lower_binary(terms, token, stack.back(), second);
        break;
      }
      case Operation::Kind::choice: {
        const Term otherwise = pop();
        const Term then = pop();
        require_one_bit(terms, stack.back(), token.position, "the condition of '?'");
        require_same_width(terms, then, otherwise, token);
        stack.back() = terms.choice(stack.back(), then, otherwise);
        break;
      }
    }
    work.spend_on(stack.back(), token.position);
  }
  return stack.back();
}

Term lower_condition(Terms& terms, WorkLimit& work, const Expression& expression,
                     const Lookup& lookup) {
  const Term condition = lower_expression(terms, work, expression, lookup);
  require_one_bit(terms, condition, expression.position, "a condition");
  return condition;
}

}  // namespace leapcert::p4a
