#include "prover/lang/bmv2/usage.h"

#include <algorithm>

namespace leapcert::bmv2 {
namespace {

using Space = Declarations::Space;

// The members under which the switch builds expressions and calls. Keys are matched as bytes.
constexpr std::string_view kCodeKeys[] = {"parser_ops", "primitives", "conditionals", "if_cond",
                                          "attribute_values"};

constexpr std::pair<std::string_view, Space> kOperandSpaces[] = {
    {"field", Space::header},
    {"header", Space::header},
    {"stack_field", Space::header_stack},
    {"header_stack", Space::header_stack},
    {"header_union_stack", Space::union_stack}};

}  // namespace

Usage::Usage(const Json& program, const Declarations& declarations) : declarations_(declarations) {
  for (const Json* section : program.children()) {
    visit(*section, false, section->key() == "parsers");
  }
  for (const Json* field : program.list("force_arith")) {
    note(Use::number, Space::header, *field);
  }
  for (const auto& [use, root, first, count] : spans_) {
    for (uint32_t cell = first; cell < first + count; ++cell) {
      cells_.emplace(use, root, cell);
    }
  }
}

bool Usage::has(Use use, size_t root, uint32_t cell) const {
  const p4::Type& type = *declarations_.roots()[root].type;
  return cells_.contains({use, root, type.is_stack() ? cell % type.element->cell_count() : cell});
}

void Usage::visit(const Json& value, bool is_code, bool is_in_parser) {
  is_code = is_code || std::ranges::count(kCodeKeys, value.key()) > 0;
  if (is_code && value.kind() == Json::Kind::object) {
    note_operand(Use::number, value);
    if (!is_in_parser) {
      note_operand(Use::number_afterwards, value);
    }
    const Json* parameters = value.find("parameters");
    if (parameters != nullptr && !parameters->children().empty()) {
      const Json& target = *parameters->children()[0];
      const std::string& op = value.text_of("op");
      note_operation(op, target);
      writes_valid_field_ =
          writes_valid_field_ || (is_in_parser && op != "primitive" && op != "verify" &&
                                  target.mentions(std::string(kValidField)));
    }
  }
  for (const Json* part : value.children()) {
    visit(*part, is_code, is_in_parser);
  }
}

void Usage::note_operation(const std::string& op, const Json& target) {
  const std::string& type = target.text_of("type");
  if (op.starts_with("extract") && (type == "regular" || type == "union_stack")) {
    note(Use::extracted, type == "regular" ? Space::header : Space::union_stack, target["value"]);
  } else if (op == "assign_union") {
    const Json& named = type == "expression" ? target["value"] : target;
    if (named.text_of("type") == "header_union") {
      note(Use::copied_into, Space::header_union, named["value"]);
    }
  }
}

void Usage::note_operand(Use use, const Json& operand) {
  for (const auto& [type, space] : kOperandSpaces) {
    if (const Json* path = operand.find("value"); path && operand.text_of("type") == type) {
      note(use, space, *path);
    }
  }
}

// `path` is a name, or a name and a member. If it names nothing, that is for its user to refuse.
void Usage::note(Use use, Space space, const Json& path) {
  const Json::List names = path.children();
  const Location* location = declarations_.find(space, (names.empty() ? path : *names[0]).text());
  if (location == nullptr) {
    return;
  }
  const p4::Type* type = declarations_.roots()[location->root].type;
  std::span<const uint32_t> steps = location->steps;
  if (type->is_stack()) {
    type = type->element;
    steps = steps.subspan(steps.empty() ? 0 : 1);
  }
  uint32_t first = 0;
  for (const uint32_t step : steps) {
    first += type->members[step].first_cell;
    type = type->members[step].type;
  }
  if (names.size() > 1) {
    const p4::Type::Member* member = type->member(names[1]->text());
    if (member == nullptr) {
      return;
    }
    first += member->first_cell;
    type = member->type;
  }
  spans_.emplace(use, location->root, first, type->cell_count());
}

}  // namespace leapcert::bmv2
