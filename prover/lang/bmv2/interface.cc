#include "prover/lang/bmv2/interface.h"

#include <algorithm>

#include "prover/lang/bmv2/naming.h"
#include "prover/lang/machine/operators.h"

namespace leapcert::bmv2 {
namespace {

using p4::Place;
using p4::Type;
using Role = p4::Cell::Role;
using Cells = std::vector<NamedCell>;

// A name that has different numbers in two numberings, neither of which is in the other's file.
std::optional<std::string> renumbered(const p4::Flow& flow, const std::set<Numbering>& ours,
                                      const std::set<Numbering>& theirs) {
  std::map<std::string, std::set<uint32_t>> their_numbers;
  for (const Numbering& numbering : theirs) {
    flow.spend(kStepsPerRecord * numbering.size());
    if (!ours.contains(numbering)) {
      for (const auto& [name, number] : numbering) {
        their_numbers[name].insert(number);
      }
    }
  }
  for (const Numbering& numbering : ours) {
    if (theirs.contains(numbering)) {
      continue;
    }
    for (const auto& [name, number] : numbering) {
      if (const auto found = their_numbers.find(name);
          found != their_numbers.end() && found->second != std::set{number}) {
        return name;
      }
    }
  }
  return std::nullopt;
}

class InterfaceBuilder {
 public:
  InterfaceBuilder(p4::Flow& flow, p4::Storage& storage, const Declarations& declarations,
                   const Usage& usage)
      : flow_(flow),
        terms_(flow.terms()),
        storage_(storage),
        declarations_(declarations),
        usage_(usage) {}

  Allocation build() && {
    for (const Root& root : declarations_.roots()) {
      const uint64_t name_length = root.name.size() + root.type->path_length;
      flow_.spend(root.type->cell_count() * (4 * kStepsPerRecord + 8 * name_length));
    }
    const Naming naming =
        name_cells(declarations_, flow_.draft().name, flow_.context().counterpart);
    flow_.draft().parameters = naming.parameters;
    dynamic_cast<CompiledParser&>(flow_.draft()).private_results = naming.private_results;
    for (const std::string& name : naming.presumed_locals) {
      flow_.assume(fmt::format(
          "'{}' is a local: the other side lacks it, and only the parser uses it", name));
    }
    for (size_t index = 0; index < naming.cells.size(); ++index) {
      add_root(declarations_.roots()[index], naming.cells[index]);
    }
    compare_numberings();
    return std::move(allocation_);
  }

 private:
  // A file does not say which fields hold errors or enums, so two files agree on those by number.
  void compare_numberings() {
    auto& own = dynamic_cast<CompiledParser&>(flow_.draft());
    own.numberings = {declarations_.enums().begin(), declarations_.enums().end()};
    own.numberings.insert(declarations_.errors());
    const auto* other = dynamic_cast<const CompiledParser*>(flow_.context().counterpart);
    if (other == nullptr || !(own.may_hold_symbols || other->may_hold_symbols)) {
      return;
    }
    if (const auto name = renumbered(flow_, own.numberings, other->numberings)) {
      flow_.assume(
          fmt::format("no field but parser_error holds an error or an enum: fields are "
                      "compared as numbers, and the files number '{}' differently",
                      *name));
    }
  }

  void add_root(const Root& root, const Cells& cells) {
    const bool has_input = std::ranges::any_of(cells, &NamedCell::is_input);
    const Place place = has_input ? storage_.allocate_input(*root.type, root.name)
                                  : storage_.allocate(*root.type, root.name);
    const uint32_t first = place.candidates[0].first_cell;
    const bool is_metadata = root.type->kind == Type::Kind::structure;
    if (is_metadata) {
      start_metadata(place, cells);
    }
    for (uint32_t index = 0; index < cells.size(); ++index) {
      if (cells[index].is_input && !allocation_.codings.contains(first + index)) {
        add_input(storage_.slots()[first + index].variable, cells[index]);
      }
    }
    if (has_input || is_metadata) {
      storage_.track_writes(place);
    }
    add_results(first, cells, root);
    add_marks(first, cells);
    allocation_.roots.push_back(place);
  }

  // One instance may hold both inputs and locals.
  void start_metadata(const Place& metadata, const Cells& cells) {
    const bool starts_at_zero = flow_.context().undefined == Undefined::zero;
    for (size_t index = 0; index < metadata.type->members.size(); ++index) {
      const Place field = metadata.member(index);
      if (field.type->cells.empty()) {
        continue;
      }
      const NamedCell& named = cells[metadata.type->members[index].first_cell];
      std::optional<SymbolCoding> coding = coding_for(field, named);
      if (!coding && field.type->width == kNumberWidth && named.is_result &&
          declarations_.is_used_by_parsers(field.name)) {
        dynamic_cast<CompiledParser&>(flow_.draft()).may_hold_symbols = true;
      }
      if (coding) {
        start_symbol(field, named, *coding);
        allocation_.codings.emplace(field.candidates[0].first_cell, std::move(*coding));
      } else if (!named.is_input) {
        const bool is_zero = starts_at_zero || index == 0;
        storage_.write(field,
                       is_zero ? storage_.default_value(*field.type) : storage_.blank(*field.type));
      }
    }
  }

  std::optional<SymbolCoding> coding_for(const Place& field, const NamedCell& named) const {
    if (field.type->kind != Type::Kind::bits || field.type->width != kNumberWidth) {
      return std::nullopt;
    }
    if (named.partner == nullptr) {
      return field.name == "standard_metadata.parser_error"
                 ? std::optional(SymbolCoding::of_errors(flow_, declarations_))
                 : std::nullopt;
    }
    if (named.partner->domain == Domain::error) {
      return SymbolCoding::of_errors(flow_, declarations_, named.partner->value_names);
    }
    return named.partner->domain == Domain::enumeration
               ? SymbolCoding::of_enum(flow_, declarations_, named.partner->value_names)
               : std::nullopt;
  }

  void start_symbol(const Place& field, const NamedCell& named, const SymbolCoding& coding) {
    if (named.is_input) {
      const uint32_t code = flow_.add_variable(field.name + ".$start", p4::kSymbolWidth);
      add_input(code, named);
      flow_.draft().inputs.back().domain = coding.domain();
      storage_.write(field, {{terms_.resize(flow_.leaf(code), kNumberWidth)}});
    } else if (flow_.context().undefined == Undefined::zero) {
      storage_.write(field, {{coding.encode(flow_, terms_.constant(kNumberWidth, 0))}});
    } else {
      storage_.write(field, storage_.blank(*field.type));
    }
  }

  void add_input(uint32_t variable, const NamedCell& named) {
    flow_.draft().inputs.push_back({named.name, variable, Input::Kind::parameter, named.aliases});
  }

  // A mark is an output of its own where what runs after the parser would notice it.
  void add_marks(uint32_t first, const Cells& cells) {
    for (uint32_t index = 0; index < cells.size(); ++index) {
      const p4::Cell& cell = storage_.slots()[first + index].cell;
      const bool is_validity = cell.role == Role::validity;
      if (is_validity ? !usage_.writes_valid_field() || cell.union_size > 0
                      : cell.role != Role::data || !cell.type->is_signed) {
        continue;
      }
      const NamedCell& named = cells[index];
      const std::string suffix = is_validity ? ".$valid$.differs" : ".$unsigned";
      const uint32_t mark = flow_.add_variable(named.name + suffix, 1);
      flow_.initialise(mark, kFalse);
      allocation_.marks.emplace(first + index, mark);
      const bool is_noticed =
          is_validity ? !named.is_private
                      : usage_.has(Usage::Use::number_afterwards, allocation_.roots.size(), index);
      if (named.is_result && is_noticed) {
        const bool is_in_header = !is_validity && cell.header != p4::Cell::kNone;
        Field& field = flow_.draft().fields.emplace_back();
        field.name = named.name + suffix;
        field.value = flow_.leaf(mark);
        field.value_names = {{0, "false"}, {1, "true"}};
        field.present = terms_.bit_and(field.value, is_in_header ? leaf_of(cell.header) : kTrue);
        field.written = field.present;
      }
    }
  }

  void add_results(uint32_t first, const Cells& cells, const Root& root) {
    const bool is_metadata = root.type->kind == Type::Kind::structure;
    // Metadata has a validity only if it stands for a header on the other side. That is its
    // `kValidField`, unless it is emitted or copied: the switch then takes it to be valid.
    const bool is_always_valid = is_metadata && declarations_.is_used_whole_later(root.name);
    const uint32_t metadata_validity = is_metadata && cells[0].is_result ? first : p4::Cell::kNone;
    for (uint32_t slot = first; slot < first + cells.size(); ++slot) {
      const NamedCell& named = cells[slot - first];
      const p4::Cell& cell = storage_.slots()[slot].cell;
      if (!named.is_result || cell.role == Role::length || cell.role == Role::next_index) {
        continue;
      }
      const uint32_t validity = is_metadata ? metadata_validity : cell.header;
      Field field = describe(slot, validity);
      if (is_always_valid) {
        field.present = kTrue;
        field.value = slot == validity ? kTrue : field.value;
      }
      field.name = named.name;
      field.aliases = named.aliases;
      field.header = validity == p4::Cell::kNone ? "" : cells[validity - first].name;
      field.written = named.is_private ? kFalse : field.written;
      if (field.value_names.empty() && named.partner != nullptr &&
          named.partner->domain == Domain::number &&
          terms_.width(named.partner->value) == cell.width) {
        flow_.spend(kStepsPerRecord * named.partner->value_names.size());
        field.value_names = named.partner->value_names;
      }
      flow_.draft().fields.push_back(std::move(field));
    }
  }

  Term leaf_of(uint32_t slot) const { return flow_.leaf(storage_.slots()[slot].variable); }

  // Leaves the names to the caller.
  Field describe(uint32_t slot, uint32_t validity) const {
    const p4::Storage::Slot& stored = storage_.slots()[slot];
    Field field;
    field.value = leaf_of(slot);
    if (slot == validity) {
      field.value_names = {{0, "invalid"}, {1, "valid"}};
    } else {
      field.present = validity == p4::Cell::kNone ? kTrue : leaf_of(validity);
      field.defined = stored.defined ? flow_.leaf(*stored.defined) : kTrue;
    }
    field.written = stored.written ? flow_.leaf(*stored.written) : leaf_of(validity);
    field.is_canonical =
        field.present == kTrue || (storage_.is_canonical() && stored.cell.header == validity);
    if (stored.cell.type->kind == Type::Kind::varbit) {
      field.length = leaf_of(slot - 1);
    }
    if (const auto coded = allocation_.codings.find(slot); coded != allocation_.codings.end()) {
      // A number that is too large to be a code equals no value of the other side.
      const Term excess = terms_.slice(field.value, 0, kNumberWidth - p4::kSymbolWidth);
      field.defined = terms_.bit_and(field.defined, p4::equals_number(terms_, excess, 0));
      field.value = terms_.resize(field.value, p4::kSymbolWidth);
      field.value_names = coded->second.names();
      field.domain = coded->second.domain();
      field.is_canonical = false;
    }
    return field;
  }

  p4::Flow& flow_;
  Terms& terms_;
  p4::Storage& storage_;
  const Declarations& declarations_;
  const Usage& usage_;
  Allocation allocation_;
};

}  // namespace

Allocation add_interface(p4::Flow& flow, p4::Storage& storage, const Declarations& declarations,
                         const Usage& usage) {
  return InterfaceBuilder(flow, storage, declarations, usage).build();
}

}  // namespace leapcert::bmv2
