#include "prover/tasks/diff/expression_text.h"

#include <fmt/format.h>

namespace leapcert::diff {
namespace {

constexpr size_t kMostOperators = 16;

const char* symbol_of(const Node& node) {
  switch (node.op) {
    case Op::bit_and:
      return node.width == 1 ? "&&" : "&";
    case Op::bit_or:
      return node.width == 1 ? "||" : "|";
    case Op::bit_xor:
      return node.width == 1 ? "!=" : "^";
    case Op::add:
      return "+";
    case Op::subtract:
      return "-";
    case Op::multiply:
      return "*";
    case Op::shift_left:
      return "<<";
    case Op::shift_right:
      return ">>";
    case Op::equal:
      return "==";
    case Op::less:
      return "<";
    default:
      return "++";
  }
}

class Printer {
 public:
  Printer(const Terms& terms, const TermNamer& namer) : terms_(terms), namer_(namer) {}

  std::string text_of(Term term, bool is_operand) {
    const Node& node = terms_[term];
    if (node.op == Op::constant) {
      return node.value.value() < 1024 ? node.value.value().get_str() : node.value.to_number();
    }
    if (const std::optional<std::string> name = namer_(term)) {
      return *name;
    }
    if (++operators_ > kMostOperators) {
      return "...";
    }
    std::span<const Term> operands = node.operands;
    const Node& first = terms_[operands[0]];
    if (node.op == Op::slice) {
      return fmt::format("{}[{}:{}]", text_of(operands[0], true), first.width - node.offset - 1,
                         first.width - node.offset - node.width);
    }
    if (node.op == Op::concat && is_zero(operands[0])) {
      operands = operands.subspan(1);
      return fmt::format(
          "(bit<{}>) {}", node.width,
          operands.size() == 1 ? text_of(operands[0], true) : "(" + joined(operands, "++") + ")");
    }
    if (node.op == Op::bit_not && first.op != Op::equal && first.op != Op::less) {
      return (node.width == 1 ? "!" : "~") + text_of(operands[0], true);
    }
    const std::string text = compound_text(node, operands);
    return is_operand ? "(" + text + ")" : text;
  }

 private:
  bool is_zero(Term term) const { return terms_.is_constant(term) && terms_[term].value.is_zero(); }

  std::string compound_text(const Node& node, std::span<const Term> operands) {
    if (node.op == Op::bit_not) {
      const Node& test = terms_[operands[0]];
      if (test.op == Op::less && terms_.is_constant(test.operands[0])) {
        return joined(std::array{test.operands[1], test.operands[0]}, "<=");
      }
      return joined(test.operands, test.op == Op::equal ? "!=" : ">=");
    }
    if (node.op == Op::choice) {
      const std::string test = text_of(operands[0], true);
      return test + " ? " + joined(operands.subspan(1), ":");
    }
    if (node.op == Op::concat && operands.size() == 2 && is_zero(operands[1])) {
      return fmt::format("{} << {}", text_of(operands[0], true), terms_.width(operands[1]));
    }
    if (node.op == Op::add && terms_.is_constant(operands[1]) && terms_[operands[1]].value.bit(0)) {
      const BitVector amount(node.width, -terms_[operands[1]].value.value());
      return fmt::format("{} - {}", text_of(operands[0], true), amount.value().get_str());
    }
    if (node.op == Op::less && terms_.is_constant(operands[0])) {
      return joined(std::array{operands[1], operands[0]}, ">");
    }
    return joined(operands, symbol_of(node));
  }

  std::string joined(std::span<const Term> operands, const char* symbol) {
    std::string text;
    for (const Term operand : operands) {
      text += (text.empty() ? "" : fmt::format(" {} ", symbol)) + text_of(operand, true);
    }
    return text;
  }

  const Terms& terms_;
  const TermNamer& namer_;
  size_t operators_ = 0;
};

}  // namespace

std::string expression_text(const Terms& terms, Term term, const TermNamer& namer) {
  return Printer(terms, namer).text_of(term, false);
}

}  // namespace leapcert::diff
