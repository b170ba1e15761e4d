#include "certchecker/core_text.h"

#include <map>

#include "certchecker/limits.h"

namespace certchecker {
namespace {

// A longer expression is given a name, which keeps lines readable and brackets shallow.
constexpr size_t kLongExpression = 100;

// A name can be printed far more often than it is stored, so every loop adds its text through here.
void append(std::string& text, const std::string& more) {
  text += more;
  require(text.size() <= kMaxFileBytes, "core text is over the limit of ", kMaxFileBytes, " bytes");
}

std::string range_text(const Term& term) {
  return "[" + std::to_string(term.index()) + ":" +
         std::to_string(term.index() + term.width() - 1) + "]";
}

const std::map<Term::Operator, const char*> kInfix = {
    {Term::CONCAT, " ++ "},  {Term::AND, " & "},         {Term::OR, " | "},
    {Term::XOR, " ^ "},      {Term::ADD, " + "},         {Term::SUBTRACT, " - "},
    {Term::MULTIPLY, " * "}, {Term::SHIFT_LEFT, " << "}, {Term::SHIFT_RIGHT, " >> "},
    {Term::EQUAL, " == "},   {Term::LESS, " < "}};

// Prints the terms of one state or one condition. A term that is used twice or is long gets a line
// `$n := ...;` of its own, so that the text stays in proportion to the terms.
class TermPrinter {
 public:
  TermPrinter(const Certificate& certificate, const std::vector<uint32_t>& roots, bool name_sides)
      : certificate_(certificate), name_sides_(name_sides) {
    std::map<uint32_t, size_t> uses;
    std::vector<uint32_t> order;
    const auto is_seen = [&](uint32_t index) { return uses.contains(index); };
    const auto count_uses = [&](uint32_t index) {
      uses[index] = 0;
      order.push_back(index);
      for (const uint32_t operand : term_at(certificate, index).operands()) {
        ++uses[operand];
      }
    };
    for (const uint32_t root : roots) {
      visit_operands_first(certificate, root, is_seen, count_uses);
      ++uses[root];
    }
    size_t named = 0;
    for (const uint32_t index : order) {
      const Term& term = term_at(certificate, index);
      Text text{spell(term), !term.operands().empty() && term.op() != Term::SLICE};
      if (text.plain.size() > kLongExpression || (uses[index] > 1 && !term.operands().empty())) {
        const std::string name = "$" + std::to_string(++named);
        append(named_parts_, "  " + name + " := " + text.plain + ";\n");
        text = Text{name, false};
      }
      texts_[index] = text;
    }
  }

  const std::string& named_parts() const { return named_parts_; }
  const std::string& text(uint32_t index) const { return texts_.at(index).plain; }

 private:
  struct Text {
    std::string plain;
    bool needs_brackets = false;  // as an operand
  };

  std::string operand(const Term& term, int position) const {
    const Text& text = texts_.at(term.operands(position));
    return text.needs_brackets ? "(" + text.plain + ")" : text.plain;
  }

  std::string spell(const Term& term) const {
    if (is_variable(term)) {
      const Side side = side_of(term);
      const auto& variable = side_of(certificate_, side).variables(static_cast<int>(term.index()));
      return (name_sides_ ? std::string(kSideNames[side]) + "." : "") + variable.name();
    }
    switch (term.op()) {
      case Term::CONSTANT:
        return constant_text(term.value(), term.width());
      case Term::WINDOW:
        return "$window" + range_text(term);
      case Term::NOISE:
        return "$noise" + range_text(term);
      case Term::SLICE:
        return operand(term, 0) + range_text(term);
      case Term::NOT:
        return "~" + operand(term, 0);
      case Term::IF:
        return operand(term, 0) + " ? " + operand(term, 1) + " : " + operand(term, 2);
      default:
        std::string text = operand(term, 0);
        for (int position = 1; position < term.operands_size(); ++position) {
          append(text, kInfix.at(term.op()) + operand(term, position));
        }
        return text;
    }
  }

  const Certificate& certificate_;
  bool name_sides_;
  std::string named_parts_;
  std::map<uint32_t, Text> texts_;
};

std::string size_line(const std::string& name, uint32_t bits) {
  return bits == 0 ? "" : "  " + name + "(" + std::to_string(bits) + ");\n";
}

std::string state_text(const Certificate& certificate, const format::Automaton& automaton,
                       const format::State& state) {
  std::vector<uint32_t> roots;
  for (const format::Assignment& assignment : state.assignments()) {
    roots.push_back(assignment.value());
  }
  for (const format::Case& option : state.cases()) {
    roots.push_back(option.guard());
  }
  const TermPrinter printer(certificate, roots, false);

  std::string text = state.name() + " {\n";
  text += size_line("need", state.need());
  text += size_line("consume", state.consume());
  text += size_line("noise", state.noise());
  text += state.accepts_at_end() ? "  accepts_at_end;\n" : "";
  text += printer.named_parts();
  for (const format::Assignment& assignment : state.assignments()) {
    const std::string& name = automaton.variables(static_cast<int>(assignment.variable())).name();
    append(text, "  " + name + "' := " + printer.text(assignment.value()) + ";\n");
  }
  text += "  cases {\n";
  for (const format::Case& option : state.cases()) {
    const std::string target = place_name(automaton, option.target());
    append(text, "    " + printer.text(option.guard()) + " => " + target + "\n");
  }
  return text + "  }\n}\n";
}

}  // namespace

std::string automaton_text(const Certificate& certificate, Side side) {
  const format::Automaton& automaton = side_of(certificate, side);
  std::string text;
  for (const format::Variable& variable : automaton.variables()) {
    text += "bit<" + std::to_string(variable.width()) + "> " + variable.name() + ";\n";
  }
  for (const format::State& state : automaton.states()) {
    append(text, "\n" + state_text(certificate, automaton, state));
  }
  return text;
}

std::string condition_text(const Certificate& certificate, uint32_t condition) {
  const TermPrinter printer(certificate, {condition}, true);
  return printer.named_parts() + "  " + printer.text(condition) + "\n";
}

std::string constant_text(const std::string& packed, uint32_t width) {
  const uint32_t digit_bits = width % 4 == 0 ? 4 : 1;
  std::string text = digit_bits == 4 ? "0x" : "";
  for (uint32_t first = 0; first < width; first += digit_bits) {
    unsigned digit = 0;
    for (uint32_t bit = first; bit < first + digit_bits; ++bit) {
      digit = 2 * digit + (bit_at(packed, bit) ? 1 : 0);
    }
    text += "0123456789abcdef"[digit];
  }
  return text;
}

std::string place_name(const format::Automaton& automaton, int32_t place) {
  if (place >= 0) {
    return automaton.states(place).name();
  }
  return place == kAccept ? "accept" : "reject";
}

}  // namespace certchecker
