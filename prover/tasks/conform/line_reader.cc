#include "prover/tasks/conform/line_reader.h"

#include "prover/base/text.h"

namespace leapcert::conform {
namespace {

constexpr uint32_t kMaxOperators = 100;
constexpr uint32_t kMaxOperandBits = 32;
constexpr uint32_t kMaxFieldBits = 48;
constexpr uint32_t kMaxValueBits = 64;

struct Sign {
  std::string_view text;
  size_t level;
  Expression::Kind kind;
  bool is_swapped = false;
  bool is_negated = false;
};

// A sign comes before any that it starts with.
constexpr Sign kSigns[] = {{"||", 0, Expression::Kind::either},
                           {"&&", 1, Expression::Kind::both},
                           {"==", 2, Expression::Kind::equal},
                           {"!=", 2, Expression::Kind::equal, false, true},
                           {"<=", 2, Expression::Kind::less, true, true},
                           {">=", 2, Expression::Kind::less, false, true},
                           {"<", 2, Expression::Kind::less},
                           {">", 2, Expression::Kind::less, true},
                           {"&", 3, Expression::Kind::mask},
                           {"+", 4, Expression::Kind::sum},
                           {"-", 4, Expression::Kind::difference},
                           {"*", 5, Expression::Kind::product}};

bool is_in_word(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

}  // namespace

LineReader::LineReader(Position start)
    : file_(start.file),
      at_(start.offset),
      end_(static_cast<uint32_t>(std::min(file_->text.find('\n', at_), file_->text.size()))) {
  advance(0);
}

void LineReader::advance(size_t count) {
  at_ += static_cast<uint32_t>(count);
  at_ += static_cast<uint32_t>(std::min(rest().find_first_not_of(" \t"), rest().size()));
  end_ = rest().starts_with('#') ? at_ : end_;
}

void LineReader::refuse(std::string_view wanted) const {
  const bool is_hidden = rest().starts_with("\xc2\xa0");
  throw InputError(position(), "expected {}{}", wanted, is_hidden ? ", not a no-break space" : "");
}

bool LineReader::sees_number() const { return !at_end() && is_digit(rest()[0]); }

bool LineReader::take(std::string_view word) {
  if (!rest().starts_with(word) ||
      (is_in_word(word.back()) && rest().size() > word.size() && is_in_word(rest()[word.size()]))) {
    return false;
  }
  advance(word.size());
  return true;
}

void LineReader::expect(std::string_view word) {
  if (!take(word)) {
    refuse(fmt::format("'{}'", word));
  }
}

void LineReader::finish() const {
  if (!at_end()) {
    refuse("the end of the line");
  }
}

std::string LineReader::name(std::string_view more_characters) {
  const std::string_view text = rest();
  std::string word(text.begin(), std::ranges::find_if_not(text, [&](char c) {
                     return is_in_word(c) || more_characters.find(c) != std::string_view::npos;
                   }));
  if (word.empty()) {
    refuse("a name");
  }
  advance(word.size());
  return word;
}

std::string LineReader::quoted() {
  const size_t close = rest().find('"', 1);
  if (!rest().starts_with('"') || close == std::string_view::npos) {
    refuse("a text in double quotes");
  }
  std::string text(rest().substr(1, close - 1));
  advance(close + 1);
  return text;
}

mpz_class LineReader::number(uint32_t bits) {
  const Position start = position();
  std::string digits = sees_number() ? name() : "";
  std::erase(digits, '_');
  const int base = digits.starts_with("0x") ? 16 : digits.starts_with("0b") ? 2 : 10;
  mpz_class value;
  if (value.set_str(digits.substr(base == 10 ? 0 : 2), base) != 0) {
    throw InputError(start, "expected a number");
  }
  if ((value >> bits) != 0) {
    throw InputError(start, "this number does not fit in {}", counted(bits, "bit"));
  }
  return value;
}

uint32_t LineReader::number_in(uint32_t least, uint32_t most) {
  const Position start = position();
  const auto value = static_cast<uint32_t>(number(kMaxOperandBits).get_ui());
  if (value < least || value > most) {
    throw InputError(start, "expected a number from {} to {}", least, most);
  }
  return value;
}

size_t LineReader::field_of(const Protocol& protocol) {
  const Position start = position();
  const std::string wanted = name();
  const auto found = std::ranges::find(protocol.fields, wanted, &ProtocolField::name);
  if (found == protocol.fields.end()) {
    throw InputError(start, "protocol '{}' has no field '{}'", protocol.name, wanted);
  }
  return static_cast<size_t>(found - protocol.fields.begin());
}

std::string LineReader::text_since(Position start) const {
  const std::string text = file_->text.substr(start.offset, at_ - start.offset);
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

Expression LineReader::binary(const Protocol& protocol, size_t level) {
  Expression left = operand(protocol);
  for (;;) {
    const Position start = position();
    const auto* sign = std::ranges::find_if(
        kSigns, [&](const Sign& known) { return rest().starts_with(known.text); });
    if (sign == std::end(kSigns) || sign->level < level) {
      return left;
    }
    advance(sign->text.size());
    std::vector<Expression> operands = {std::move(left), binary(protocol, sign->level + 1)};
    if (sign->is_swapped) {
      std::swap(operands[0], operands[1]);
    }
    left = Expression::apply(sign->kind, std::move(operands));
    if (sign->is_negated) {
      left = Expression::apply(Expression::Kind::negation, {left});
    }
    if (left.width > kMaxValueBits) {
      throw InputError(start, "this value may need over {} bits", kMaxValueBits);
    }
  }
}

Expression LineReader::operand(const Protocol& protocol) {
  const Position start = position();
  if (++operators_ > kMaxOperators) {
    throw InputError(start, "this line is over the limit of {} operands", kMaxOperators);
  }
  if (take("!")) {
    return Expression::apply(Expression::Kind::negation, {operand(protocol)});
  }
  if (take("(")) {
    Expression inner = expression(protocol);
    expect(")");
    return inner;
  }
  if (take("true")) {
    return Expression::number(1);
  }
  if (sees_number()) {
    return Expression::number(number(kMaxOperandBits).get_ui());
  }
  const size_t index = field_of(protocol);
  const ProtocolField& field = protocol.fields[index];
  if (field.width > kMaxFieldBits) {
    throw InputError(start, "'{}' has over {} bits, so no expression can read it", field.name,
                     kMaxFieldBits);
  }
  return Expression::field(index, field.offset, field.width);
}

}  // namespace leapcert::conform
