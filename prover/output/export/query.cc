#include "prover/output/export/query.h"

#include "prover/base/error.h"
#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

// A longer expression gets a name. That bounds both nesting and the cost of using a term twice.
constexpr size_t kMaxInlineLength = 100;

// A condition is a Bool or a vector of one bit, whichever its operator gives.
struct Expression {
  std::string text;
  uint32_t width = 0;
  bool is_bool = false;

  std::string sort() const { return is_bool ? "Bool" : fmt::format("(_ BitVec {})", width); }
  std::string as_bits() const { return is_bool ? fmt::format("(ite {} #b1 #b0)", text) : text; }
  std::string as_bool() const {
    if (text == "#b0" || text == "#b1") {
      return text == "#b1" ? "true" : "false";
    }
    return is_bool ? text : fmt::format("(= {} #b1)", text);
  }
};

Expression boolean(std::string text) { return {std::move(text), 1, true}; }

Expression literal(const BitVector& value) {
  const bool hex = value.width() % 4 == 0;
  return {fmt::format("#{}{:0>{}}", hex ? 'x' : 'b', value.value().get_str(hex ? 16 : 2),
                      hex ? value.width() / 4 : value.width()),
          value.width()};
}

// Our offsets count from the most significant bit, and SMT-LIB's from the least.
Expression slice(const Expression& whole, uint32_t offset, uint32_t width) {
  if (width == whole.width) {
    return whole;
  }
  const uint32_t high = whole.width - 1 - offset;
  return {fmt::format("((_ extract {} {}) {})", high, high + 1 - width, whole.text), width};
}

Expression widen(const Expression& value, uint32_t width) {
  if (width == value.width) {
    return value;
  }
  return {fmt::format("((_ zero_extend {}) {})", width - value.width, value.as_bits()), width};
}

Expression arithmetic(const char* name, const Expression& a, const Expression& b) {
  return {fmt::format("({} {} {})", name, a.as_bits(), b.as_bits()), a.width};
}

Expression bitwise(const std::string& name, const Expression& a, const Expression& b) {
  if (a.width == 1) {
    return boolean(fmt::format("({} {} {})", name, a.as_bool(), b.as_bool()));
  }
  return arithmetic(("bv" + name).c_str(), a, b);
}

// SMT-LIB shifts by an amount of the value's own width, so the narrower of the two is widened.
Expression shift(const char* name, const Expression& value, const Expression& amount) {
  const uint32_t width = std::max(value.width, amount.width);
  const Expression shifted = arithmetic(name, widen(value, width), widen(amount, width));
  return slice(shifted, width - value.width, value.width);
}

class Script {
 public:
  Script(const Terms& terms, const Problem& problem, const Query& query)
      : terms_(terms), problem_(problem), query_(query) {}

  std::string text() && {
    for (const std::string& line : query_.description) {
      text_ += "; " + line + "\n";
    }
    text_ += "(set-logic QF_BV)\n";
    write_used_definitions();
    for (const auto& [comment, condition] : query_.assertions) {
      text_ += "\n; " + comment + "\n";
      const std::string asserted = translate(condition).as_bool();
      text_ += "(assert " + asserted + ")\n";
    }
    text_ += "\n(check-sat)\n";
    return std::move(text_);
  }

 private:
  void write_used_definitions() {
    std::vector<Term> conditions;
    conditions.reserve(query_.assertions.size());
    for (const Query::Assertion& assertion : query_.assertions) {
      conditions.push_back(assertion.condition);
    }
    const std::set<Symbol> used = symbols_of(terms_, conditions);
    for (const auto& [symbol, value] : query_.definitions) {
      if (used.contains(symbol)) {
        const Expression body = translate(value);
        const Expression defined = define(describe(symbol).name, {body.as_bits(), body.width});
        ensure(symbols_.emplace(symbol, defined).second, "a symbol is defined once, before use");
      }
    }
  }

  // No other name starts with "left." or "right.", so none can clash with a variable's.
  Variable describe(Symbol symbol) const {
    if (symbol.kind != Symbol::Kind::variable) {
      return query_.symbols.at(symbol);
    }
    const Variable& variable = problem_.automata[symbol.side].variables[symbol.index];
    return {fmt::format("{}.{}", name_of(symbol.side), variable.name), variable.width};
  }

  const Expression& declared(Symbol symbol) {
    const auto [found, is_new] = symbols_.try_emplace(symbol);
    if (is_new) {
      const Variable variable = describe(symbol);
      found->second = {variable.name, variable.width};
      text_ += fmt::format("(declare-const {} {})\n", variable.name, found->second.sort());
    }
    return found->second;
  }

  Expression define(const std::string& name, const Expression& body) {
    text_ += fmt::format("(define-fun {} () {} {})\n", name, body.sort(), body.text);
    return {name, body.width, body.is_bool};
  }

  Expression shorten(Expression expression) {
    if (expression.text.size() <= kMaxInlineLength) {
      return expression;
    }
    return define(fmt::format("t{}", ++named_terms_), expression);
  }

  const Expression& translate(Term root) {
    visit_operands_first(
        terms_, root, [this](Term term) { return translated_.contains(term); },
        [this](Term term) { translated_.emplace(term, shorten(apply(terms_[term]))); });
    return translated_.at(root);
  }

  // The standard's `concat` takes two operands, so neighbours are joined in rounds.
  Expression concatenate(const std::vector<Term>& operands) {
    std::vector<Expression> parts;
    parts.reserve(operands.size());
    for (const Term operand : operands) {
      parts.push_back(translated_.at(operand));
    }
    for (size_t step = 1; step < parts.size(); step *= 2) {
      for (size_t index = 0; index + step < parts.size(); index += 2 * step) {
        const Expression& first = parts[index];
        const Expression& second = parts[index + step];
        parts[index] = shorten({fmt::format("(concat {} {})", first.as_bits(), second.as_bits()),
                                first.width + second.width});
      }
    }
    return parts[0];
  }

  Expression apply(const Node& node) {
    const auto operand = [&](size_t index) -> const Expression& {
      return translated_.at(node.operands[index]);
    };
    switch (node.op) {
      case Op::constant:
        return literal(node.value);
      case Op::leaf:
        return slice(declared(node.symbol), node.offset, node.width);
      case Op::slice:
        return slice(operand(0), node.offset, node.width);
      case Op::concat:
        return concatenate(node.operands);
      case Op::bit_not:
        return node.width == 1 ? boolean("(not " + operand(0).as_bool() + ")")
                               : Expression{"(bvnot " + operand(0).text + ")", node.width};
      case Op::bit_and:
        return bitwise("and", operand(0), operand(1));
      case Op::bit_or:
        return bitwise("or", operand(0), operand(1));
      case Op::bit_xor:
        return bitwise("xor", operand(0), operand(1));
      case Op::add:
        return arithmetic("bvadd", operand(0), operand(1));
      case Op::subtract:
        return arithmetic("bvsub", operand(0), operand(1));
      case Op::multiply:
        return arithmetic("bvmul", operand(0), operand(1));
      case Op::shift_left:
        return shift("bvshl", operand(0), operand(1));
      case Op::shift_right:
        return shift("bvlshr", operand(0), operand(1));
      case Op::equal:
        return boolean(arithmetic("=", operand(0), operand(1)).text);
      case Op::less:
        return boolean(arithmetic("bvult", operand(0), operand(1)).text);
      case Op::choice:
        return {fmt::format("(ite {} {} {})", operand(0).as_bool(), operand(1).as_bits(),
                            operand(2).as_bits()),
                node.width};
    }
    throw std::logic_error("every operator has a form in SMT-LIB");
  }

  const Terms& terms_;
  const Problem& problem_;
  const Query& query_;
  std::string text_;
  std::map<Symbol, Expression> symbols_;
  std::unordered_map<Term, Expression, TermHash> translated_;
  size_t named_terms_ = 0;
};

}  // namespace

std::string smtlib_text(const Terms& terms, const Problem& problem, const Query& query) {
  return Script(terms, problem, query).text();
}

}  // namespace leapcert
