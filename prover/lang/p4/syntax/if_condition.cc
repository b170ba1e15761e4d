#include <charconv>

#include "prover/lang/p4/syntax/macros.h"
#include "prover/lang/p4/syntax/nesting.h"

namespace leapcert::p4 {
namespace {

// C's intmax_t or uintmax_t.
struct Number {
  uint64_t bits = 0;
  bool is_unsigned = false;

  bool is_negative() const { return !is_unsigned && static_cast<int64_t>(bits) < 0; }
  uint64_t magnitude() const { return is_negative() ? 0 - bits : bits; }
};

Number truth(bool holds) { return {holds ? 1U : 0U, false}; }

int precedence_in_c(std::string_view symbol) {
  constexpr std::pair<std::string_view, int> kLevels[] = {
      {"||", 1}, {"&&", 2}, {"|", 3}, {"^", 4},  {"&", 5},  {"==", 6},
      {"!=", 6}, {"<", 7},  {">", 7}, {"<=", 7}, {">=", 7}, {"<<", 8},
      {">>", 8}, {"+", 9},  {"-", 9}, {"*", 10}, {"/", 10}, {"%", 10}};
  for (const auto& [spelling, level] : kLevels) {
    if (spelling == symbol) {
      return level;
    }
  }
  return 0;
}

Number compare(std::string_view op, Number a, Number b) {
  const bool less = a.is_negative() != b.is_negative() ? a.is_negative() : a.bits < b.bits;
  const bool same = a.bits == b.bits;
  if (op == "==" || op == "!=") {
    return truth(same == (op == "=="));
  }
  return truth(same ? op.ends_with('=') : less == op.starts_with('<'));
}

uint64_t calculate(char op, Number a, Number b) {
  const auto with_sign = [](uint64_t bits, bool negative) { return negative ? 0 - bits : bits; };
  switch (op) {
    case '|':
      return a.bits | b.bits;
    case '^':
      return a.bits ^ b.bits;
    case '&':
      return a.bits & b.bits;
    case '+':
      return a.bits + b.bits;
    case '-':
      return a.bits - b.bits;
    case '*':
      return a.bits * b.bits;
    case '/':
      return with_sign(a.magnitude() / b.magnitude(), a.is_negative() != b.is_negative());
    default:
      return with_sign(a.magnitude() % b.magnitude(), a.is_negative());
  }
}

Number shifted(Number a, bool leftwards, uint64_t count) {
  const uint64_t fill = a.is_negative() && !leftwards ? ~uint64_t{0} : 0;
  if (count >= 64) {
    return {fill, a.is_unsigned};
  }
  return {leftwards ? a.bits << count : ((a.bits ^ fill) >> count) ^ fill, a.is_unsigned};
}

// Whether a `char` has a sign depends on the machine, and so do the values beyond ASCII.
Number character_value(const CppToken& token) {
  constexpr std::string_view kEscapes = "abfnrtv\\'\"?";
  constexpr std::string_view kEscaped = "\a\b\f\n\r\t\v\\'\"?";
  const std::string_view text = token.text.substr(1, token.text.size() - 2);
  uint64_t value = UINT64_MAX;
  if (text.size() == 1) {
    value = static_cast<unsigned char>(text[0]);
  } else if (text.size() == 2 && text[0] == '\\' && kEscapes.find(text[1]) < kEscapes.size()) {
    value = static_cast<unsigned char>(kEscaped[kEscapes.find(text[1])]);
  } else if (text.starts_with("\\x") || (text.starts_with('\\') && text.size() <= 4)) {
    const bool is_hex = text[1] == 'x';
    const char* const end = text.data() + text.size();
    if (std::from_chars(text.data() + (is_hex ? 2 : 1), end, value, is_hex ? 16 : 8).ptr != end) {
      value = UINT64_MAX;
    }
  }
  if (value > INT8_MAX) {
    throw InputError(token.position, "{} is not one ASCII character", token.text);
  }
  return {value, false};
}

// `live` is false in an operand that `&&`, `||` or `?:` passes over, where no value is an error.
class ConditionReader {
 public:
  ConditionReader(std::span<const CppToken> tokens, Position directive) : tokens_(tokens) {
    end_.position = directive;
  }

  bool holds() {
    const Number value = sequence(true);
    if (next_ < tokens_.size()) {
      fail("an operator");
    }
    return value.bits != 0;
  }

 private:
  const CppToken& peek() const { return next_ < tokens_.size() ? tokens_[next_] : end_; }

  bool accept(std::string_view spelling) {
    const bool found = peek().is(spelling);
    next_ += found ? 1 : 0;
    return found;
  }

  [[noreturn]] void fail(std::string_view wanted) const {
    throw InputError(peek().position, "expected {} in this condition", wanted);
  }

  Number sequence(bool live) {
    Number last = conditional(live);
    while (accept(",")) {
      last = conditional(live);
    }
    return last;
  }

  Number conditional(bool live) {
    const Nesting nesting(depth_, peek().position);
    const Number condition = binary(1, live);
    if (!accept("?")) {
      return condition;
    }
    const Number then = sequence(live && condition.bits != 0);
    if (!accept(":")) {
      fail("':'");
    }
    const Number otherwise = conditional(live && condition.bits == 0);
    return {condition.bits != 0 ? then.bits : otherwise.bits,
            then.is_unsigned || otherwise.is_unsigned};
  }

  Number binary(int lowest, bool live) {
    Number left = unary(live);
    while (true) {
      const Position position = peek().position;
      const std::string_view op = peek().text;
      if (precedence_in_c(op) < lowest) {
        return left;
      }
      ++next_;
      const bool decided = op == (left.bits != 0 ? "||" : "&&");
      const Number right = binary(precedence_in_c(op) + 1, live && !decided);
      left = apply(op, left, right, live, position);
    }
  }

  static Number apply(std::string_view op, Number a, Number b, bool live, Position position) {
    if (op == "||" || op == "&&") {
      return truth(op == "||" ? a.bits != 0 || b.bits != 0 : a.bits != 0 && b.bits != 0);
    }
    if (op == "<<" || op == ">>") {
      return shifted(a, (op == "<<") != b.is_negative(), b.magnitude());
    }
    if ((op == "/" || op == "%") && b.bits == 0) {
      if (live) {
        throw InputError(position, "'{}' has no value for this right operand", op);
      }
      return a;
    }
    a.is_unsigned = b.is_unsigned = a.is_unsigned || b.is_unsigned;
    if (op.find_first_of("<>=") != std::string_view::npos) {
      return compare(op, a, b);
    }
    return {calculate(op[0], a, b), a.is_unsigned};
  }

  Number unary(bool live) {
    const CppToken& token = peek();
    const Nesting nesting(depth_, token.position);
    if (accept("(")) {
      const Number inner = sequence(live);
      if (!accept(")")) {
        fail("')'");
      }
      return inner;
    }
    if (accept("!")) {
      return truth(unary(live).bits == 0);
    }
    if (accept("+") || accept("-") || accept("~")) {
      Number value = unary(live);
      value.bits = token.is("+") ? value.bits : token.is("-") ? 0 - value.bits : ~value.bits;
      return value;
    }
    if (token.kind == CppToken::Kind::quoted && token.text.starts_with('\'')) {
      ++next_;
      return character_value(token);
    }
    if (token.kind != CppToken::Kind::word && token.kind != CppToken::Kind::number) {
      fail("a number or a name");
    }
    ++next_;
    return token.kind == CppToken::Kind::word ? Number() : literal(token);
  }

  static Number literal(const CppToken& token) {
    std::string_view digits = token.text.substr(0, token.text.find_last_not_of("uUlL") + 1);
    const std::string_view suffix = token.text.substr(digits.size());
    int base = digits[0] == '0' ? 8 : 10;
    if (base == 8 && digits.find_first_of("xXbB") == 1) {
      base = digits[1] == 'x' || digits[1] == 'X' ? 16 : 2;
      digits.remove_prefix(2);
    }
    Number number;
    const char* const end = digits.data() + digits.size();
    const std::from_chars_result read = std::from_chars(digits.data(), end, number.bits, base);
    if (read.ec != std::errc() || read.ptr != end) {
      throw InputError(token.position, "'{}' is no C integer of at most 64 bits", token.text);
    }
    number.is_unsigned =
        number.is_negative() || suffix.find_first_of("uU") != std::string_view::npos;
    return number;
  }

  std::span<const CppToken> tokens_;
  CppToken end_;
  size_t next_ = 0;
  uint32_t depth_ = 0;
};

}  // namespace

bool if_condition_holds(std::span<const CppToken> tokens, Position directive) {
  return ConditionReader(tokens, directive).holds();
}

}  // namespace leapcert::p4
