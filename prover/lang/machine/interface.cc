#include "prover/lang/machine/interface.h"

namespace leapcert::p4 {
namespace {

using Role = Cell::Role;

// Inputs need names of their own for the cells that share one with another.
std::string input_name(const std::string& name, const Cell& cell) {
  return name + (cell.role == Role::length       ? ".length"
                 : cell.role == Role::next_index ? ".nextIndex"
                                                 : "");
}

Domain domain_of(const Cell& cell) {
  if (cell.role != Role::data || cell.type->kind != Type::Kind::symbol) {
    return Domain::number;
  }
  return cell.type->is_error() ? Domain::error : Domain::enumeration;
}

// Leaves the names to the caller.
Field describe(const Flow& flow, const Storage& storage, uint32_t index) {
  const std::vector<Storage::Slot>& slots = storage.slots();
  const Storage::Slot& slot = slots[index];
  Field field;
  field.value = flow.leaf(slot.variable);
  field.domain = domain_of(slot.cell);
  if (slot.cell.role == Role::validity) {
    field.value_names = {{0, "invalid"}, {1, "valid"}};
    field.written = field.value;
    field.is_canonical = true;
  } else {
    field.value_names = value_names(flow, *slot.cell.type);
    if (slot.cell.header != Cell::kNone) {
      field.present = flow.leaf(slots[slot.cell.header].variable);
    }
    field.defined = slot.defined ? flow.leaf(*slot.defined) : kTrue;
    field.written = slot.defined ? field.defined : field.present;
    field.is_canonical = storage.is_canonical() || field.present == kTrue;
    if (slot.cell.type->kind == Type::Kind::varbit) {
      field.length = flow.leaf(slots[index - 1].variable);
    }
  }
  return field;
}

}  // namespace

std::map<uint64_t, std::string> value_names(const Flow& flow, const Type& type) {
  if (type.kind == Type::Kind::boolean) {
    return {{0, "false"}, {1, "true"}};
  }
  std::map<uint64_t, std::string> names;
  for (const Type::Enumerator& member : type.enumerators) {
    flow.spend(kStepsPerRecord + member.name.size());
    const mpz_class& value =
        type.kind == Type::Kind::symbol
            ? flow.terms()[flow.symbol(type.is_error(), member.name)].value.value()
            : member.value;
    if (value.fits_ulong_p()) {
      names.emplace(value.get_ui(), member.name);
    }
  }
  return names;
}

Place add_parameter(Flow& flow, Storage& storage, const std::string& name, const Type& type,
                    Direction direction) {
  LoweredParser& draft = flow.draft();
  draft.parameters.push_back({name, copies_in(direction), copies_out(direction)});
  Place place =
      copies_in(direction) ? storage.allocate_input(type, name) : storage.allocate(type, name);
  // An `out` parameter with flags shows by them whether it was written.
  const bool is_compared = compares_outputs(flow.context().claim);
  const bool is_tracked =
      is_compared && copies_out(direction) && (copies_in(direction) || !storage.is_canonical());
  if (is_tracked) {
    storage.track_writes(place);
  }
  flow.spend(type.cell_count() * (sizeof(Field) + 4 * (name.size() + type.path_length)));
  const std::vector<std::string> names = cell_names(type, name);
  std::vector<std::vector<std::string>> aliases = flattened_names(type, name);
  const uint32_t first = place.candidates[0].first_cell;
  for (uint32_t index = 0; index < type.cell_count(); ++index) {
    const Cell& cell = type.cells[index];
    const Storage::Slot& slot = storage.slots()[first + index];
    if (copies_in(direction)) {
      Input& input = draft.inputs.emplace_back();
      input.name = input_name(names[index], cell);
      input.variable = slot.variable;
      input.domain = domain_of(cell);
      if (cell.role == Role::validity && cell.union_size > 0) {
        input.exclusive_group = slot.cell.union_first;
      }
      for (const std::string& alias : aliases[index]) {
        input.aliases.push_back(input_name(alias, cell));
      }
    }
    if (copies_out(direction) && (cell.role == Role::data || cell.role == Role::validity)) {
      Field& field = draft.fields.emplace_back(describe(flow, storage, first + index));
      field.name = names[index];
      field.aliases = std::move(aliases[index]);
      field.header = cell.header == Cell::kNone ? "" : names[cell.header];
      if (slot.written && (copies_in(direction) || cell.header == Cell::kNone)) {
        field.written = flow.leaf(*slot.written);
      }
    }
  }
  return place;
}

}  // namespace leapcert::p4
