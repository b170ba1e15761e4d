#include "prover/lang/api/term_text.h"

#include <fmt/core.h>

#include "prover/base/text.h"

namespace leapcert {
namespace {

constexpr size_t kDeepest = 24;
constexpr const char* kEllipsis = "…";

const char* infix_of(const Node& node, bool negated, bool swapped) {
  static const std::map<Op, const char*> kPlain = {
      {Op::concat, " ++ "},  {Op::bit_and, " & "},     {Op::bit_or, " | "},
      {Op::bit_xor, " ^ "},  {Op::add, " + "},         {Op::subtract, " - "},
      {Op::multiply, " * "}, {Op::shift_left, " << "}, {Op::shift_right, " >> "},
      {Op::equal, " = "},    {Op::less, " < "}};
  if (swapped) {
    return negated ? " ≤ " : " > ";
  }
  if (negated) {
    return node.op == Op::equal ? " ≠ " : " ≥ ";
  }
  if (node.width == 1 && (node.op == Op::bit_and || node.op == Op::bit_or)) {
    return node.op == Op::bit_and ? " and " : " or ";
  }
  return kPlain.at(node.op);
}

bool is_comparison(const Node& node) { return node.op == Op::equal || node.op == Op::less; }

class TermWriter {
 public:
  TermWriter(const Terms& terms, const TermNamer& namer, size_t longest)
      : terms_(terms), namer_(namer), longest_(longest) {}

  std::string text_of(Term term) && {
    write(term, nullptr, 0);
    return shortened(text_, longest_);
  }

 private:
  // A character has at most four bytes.
  bool is_full() const { return text_.size() > 4 * longest_; }

  void write(Term term, const Node* parent, size_t depth) {
    const Node& node = terms_[term];
    if (is_full() || depth > kDeepest) {
      text_ += kEllipsis;
    } else if (node.op == Op::constant) {
      text_ += number_text(node.value);
    } else if (const std::optional<std::string> name = namer_(term)) {
      text_ += *name;
    } else if (node.op == Op::slice) {
      write(node.operands[0], &node, depth + 1);
      text_ += part_text("", node.offset, node.width, terms_.width(node.operands[0]));
    } else if (node.op == Op::bit_not && is_comparison(terms_[node.operands[0]])) {
      write_operation(terms_[node.operands[0]], true, parent, depth);
    } else if (node.op == Op::bit_not) {
      const bool is_compared = parent != nullptr && is_comparison(*parent);
      text_ += node.width == 1 && !is_compared ? "not " : "~";
      write(node.operands[0], &node, depth + 1);
    } else {
      write_operation(node, false, parent, depth);
    }
  }

  static bool needs_brackets(const Node& node, const Node* parent) {
    if (parent == nullptr) {
      return false;
    }
    const bool in_logic = parent->op == Op::bit_and || parent->op == Op::bit_or;
    return !in_logic || (node.op != parent->op && !is_comparison(node));
  }

  void write_operation(const Node& node, bool negated, const Node* parent, size_t depth) {
    const bool brackets = needs_brackets(node, parent);
    // "x > 5" reads better than "5 < x".
    const bool swapped = node.op == Op::less && terms_.is_constant(node.operands[0]);
    text_ += brackets ? "(" : "";
    for (size_t index = 0; index < node.operands.size() && !is_full(); ++index) {
      if (node.op == Op::choice) {
        text_ += index == 0 ? "if " : index == 1 ? " then " : " else ";
      } else if (index > 0) {
        text_ += infix_of(node, negated, swapped);
      }
      write(node.operands[swapped ? 1 - index : index], &node, depth + 1);
    }
    text_ += brackets ? ")" : "";
  }

  const Terms& terms_;
  const TermNamer& namer_;
  const size_t longest_;
  std::string text_;
};

}  // namespace

std::string term_text(const Terms& terms, Term term, const TermNamer& namer, size_t longest) {
  return TermWriter(terms, namer, longest).text_of(term);
}

std::string number_text(const BitVector& value) {
  return value.width() <= 8 || value.is_zero() ? value.value().get_str() : value.to_number();
}

std::string part_text(const std::string& name, uint32_t offset, uint32_t width, uint32_t whole) {
  if (width == whole) {
    return name;
  }
  return width == 1 ? fmt::format("{}[bit {}]", name, offset)
                    : fmt::format("{}[bits {}-{}]", name, offset, offset + width - 1);
}

std::string shortened(std::string_view text, size_t longest) {
  std::string shown = printable(text);
  size_t characters = 0;
  for (size_t index = 0; index < shown.size(); ++index) {
    characters += count_characters({&shown[index], 1});
    if (characters > longest) {
      return shown.substr(0, index) + kEllipsis;
    }
  }
  return shown;
}

std::string list_text(const std::vector<std::string>& items, std::string_view separator,
                      size_t most) {
  std::string text;
  for (size_t index = 0; index < items.size() && index < most; ++index) {
    text.append(index > 0 ? separator : "").append(items[index]);
  }
  return items.size() > most ? fmt::format("{} and {} more", text, items.size() - most) : text;
}

std::vector<const Field*> fields_by_variable(const Terms& terms, const LoweredParser& parser) {
  const std::vector<Variable>& variables = parser.automaton.variables;
  std::vector<const Field*> fields(variables.size());
  const auto add = [&](const Field& field) {
    const Node& node = terms[field.value];
    if (node.op == Op::leaf && node.width == variables[node.symbol.index].width) {
      fields[node.symbol.index] = &field;
    }
  };
  std::ranges::for_each(parser.fields, add);
  if (parser.error) {
    add(*parser.error);
  }
  return fields;
}

std::vector<std::string> variable_names(const Terms& terms, const LoweredParser& parser) {
  std::vector<std::string> names;
  for (const Field* field : fields_by_variable(terms, parser)) {
    if (field == nullptr) {
      names.push_back(parser.automaton.variables[names.size()].name);
    } else {
      names.push_back(field->name + (field->name == field->header ? ".$valid" : ""));
    }
  }
  return names;
}

}  // namespace leapcert
