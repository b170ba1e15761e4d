#include "prover/lang/machine/storage.h"

#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/machine/interface.h"
#include "prover/lang/machine/operators.h"

namespace leapcert::p4 {
namespace {

using Role = Cell::Role;

const char* suffix_of(Role role) {
  switch (role) {
    case Role::length:
      return ".$length";
    case Role::validity:
      return ".$valid";
    case Role::next_index:
      return ".$next";
    default:
      return "";
  }
}

// `term`, given `condition`, as far as its top shows: this undoes a write that was made on it.
Term given(const Terms& terms, Term term, Term condition) {
  const Node& node = terms[term];
  const Node& test = terms[condition];
  if (node.op == Op::choice && test.op == Op::bit_not && node.operands[0] == test.operands[0]) {
    return node.operands[2];
  }
  if (node.op == Op::choice && node.operands[0] == condition) {
    return node.operands[1];
  }
  const bool implied = node.op == Op::bit_or && node.operands[0] == condition;
  return term == condition || implied ? kTrue : term;
}

// The option whose condition holds. The last needs none.
Term pick(Terms& terms, const std::vector<Term>& conditions, const std::vector<Term>& options) {
  Term result = given(terms, options.back(), conditions.back());
  for (size_t index = options.size() - 1; index-- > 0;) {
    const Term option = given(terms, options[index], conditions[index]);
    result = terms.choice(conditions[index], option, result);
  }
  return result;
}

Place part_of(Place whole, const Type* type, uint32_t first_cell, const std::string& suffix) {
  whole.type = type;
  whole.name += suffix;
  for (Place::Candidate& candidate : whole.candidates) {
    candidate.first_cell += first_cell;
  }
  return whole;
}

}  // namespace

Place Place::member(size_t index) const {
  const Type::Member& part = type->members[index];
  Place result = part_of(*this, part.type, part.first_cell,
                         type->kind == Type::Kind::tuple ? "[" + part.name + "]" : "." + part.name);
  if (type->kind != Type::Kind::header_union) {
    result.cursor.reset();
  }
  return result;
}

Place Place::element(uint32_t index) const {
  return part_of(*this, type->element, index * type->element->cell_count(),
                 fmt::format("[{}]", index));
}

Place Place::slice(uint32_t low, uint32_t width) const {
  Place result = *this;
  result.bits = Slice{low + (bits ? bits->low : 0), width};
  return result;
}

bool Place::overlaps(const Place& that) const {
  return std::ranges::any_of(candidates, [&](const Candidate& mine) {
    return std::ranges::any_of(that.candidates, [&](const Candidate& theirs) {
      return mine.first_cell < theirs.first_cell + that.type->cell_count() &&
             theirs.first_cell < mine.first_cell + type->cell_count();
    });
  });
}

Place Storage::add_slots(const Type& type, const std::string& name) {
  const auto first = static_cast<uint32_t>(slots_.size());
  flow_.spend(type.parts * (kStepsPerVisit + name.size() + type.path_length));
  const std::vector<std::string> names = cell_names(type, name);
  for (uint32_t index = 0; index < type.cell_count(); ++index) {
    const Cell& cell = type.cells[index];
    const std::string variable = names[index] + suffix_of(cell.role);
    Slot& slot = slots_.emplace_back();
    slot.cell = cell.shifted(first);
    slot.variable = flow_.add_variable(variable, cell.width);
    if (is_canonical() && cell.may_be_undefined()) {
      slot.defined = flow_.add_variable(variable + ".$defined", 1);
    }
  }
  Place place;
  place.type = &type;
  place.name = name;
  place.candidates = {{kTrue, first}};
  return place;
}

// An enum or error that is "zero" is its first member, whatever code that has.
Term Storage::zero(const Cell& cell) const {
  const Type& type = *cell.type;
  if (type.kind == Type::Kind::symbol) {
    return flow_.symbol(type.is_error(), type.is_error() ? "NoError" : type.enumerators[0].name);
  }
  return terms_.constant(cell.width, 0);
}

Place Storage::allocate(const Type& type, const std::string& name) {
  Place place = add_slots(type, name);
  for (const Slot& slot : std::span(slots_).last(type.cells.size())) {
    if (slot.defined) {
      flow_.initialise(slot.variable, terms_.constant(slot.cell.width, 0));
      flow_.initialise(*slot.defined, kFalse);
    } else if (!slot.cell.may_be_undefined() || flow_.context().undefined == Undefined::zero) {
      flow_.initialise(slot.variable, zero(slot.cell));
    }
  }
  return place;
}

Place Storage::allocate_input(const Type& type, const std::string& name) {
  Place place = add_slots(type, name);
  const std::span<const Slot> added = std::span(slots_).last(type.cells.size());
  std::vector<Term> arbitrary;
  for (const Slot& slot : added) {
    arbitrary.push_back(flow_.leaf(slot.variable));
  }
  const Value value = well_formed(type, arbitrary);
  for (size_t index = 0; index < added.size(); ++index) {
    flow_.initialise(added[index].variable, value[index].bits);
    if (const std::optional<uint32_t> flag = added[index].defined) {
      flow_.initialise(*flag, value[index].defined);
    }
  }
  return place;
}

void Storage::track_writes(const Place& place) {
  for (Slot& slot :
       std::span(slots_).subspan(place.candidates[0].first_cell, place.type->cells.size())) {
    slot.written =
        flow_.add_variable(flow_.draft().automaton.variables[slot.variable].name + ".$written", 1);
    flow_.initialise(*slot.written, kFalse);
  }
}

bool Storage::is_plain(const Place& place) const {
  if (place.candidates.size() != 1 || place.candidates[0].when != kTrue || place.bits) {
    return false;
  }
  if (place.type->cells.empty()) {
    return true;
  }
  const uint32_t first = place.candidates[0].first_cell;
  const Cell& cell = slots_[first].cell;
  const bool in_header = cell.header != Cell::kNone && cell.header != first;
  return !in_header && !(cell.union_size > 0 && place.type->kind == Type::Kind::header);
}

Value Storage::blank(const Type& type) const {
  flow_.spend(kStepsPerVisit * type.cells.size());
  Value value;
  for (const Cell& cell : type.cells) {
    value.push_back({terms_.constant(cell.width, 0), cell.may_be_undefined() ? kFalse : kTrue});
  }
  return value;
}

Value Storage::default_value(const Type& type) const {
  Value value = blank(type);
  for (size_t index = 0; index < value.size(); ++index) {
    if (type.cells[index].header == Cell::kNone) {
      value[index] = {zero(type.cells[index])};
    }
  }
  return value;
}

Value Storage::well_formed(const Type& type, const std::vector<Term>& cells) const {
  Value value;
  Term union_taken = kFalse;
  for (uint32_t index = 0; index < type.cell_count(); ++index) {
    const Cell& cell = type.cells[index];
    Scalar scalar{cells[index]};
    if (cell.role == Role::validity && cell.union_size > 0) {
      union_taken = index == cell.union_first ? kFalse : union_taken;
      scalar.bits = terms_.bit_and(scalar.bits, terms_.bit_not(union_taken));
      union_taken = terms_.bit_or(union_taken, scalar.bits);
    } else if (cell.role == Role::length || cell.role == Role::next_index) {
      const Term most = terms_.constant(cell.width, std::max(cell.type->width, cell.type->size));
      scalar.bits = terms_.choice(terms_.less(most, scalar.bits), most, scalar.bits);
    } else if (cell.type->kind == Type::Kind::varbit) {
      const Term unused = terms_.shift_right(terms_.constant(cell.width, -1), value.back().bits);
      scalar.bits = terms_.bit_and(scalar.bits, terms_.bit_not(unused));
    }
    if (is_canonical() && cell.may_be_undefined() && cell.header != Cell::kNone) {
      scalar.defined = value[cell.header].bits;
      scalar.bits = terms_.choice(scalar.defined, scalar.bits, terms_.constant(cell.width, 0));
    }
    value.push_back(scalar);
  }
  return value;
}

Scalar Storage::get(uint32_t slot) const {
  const Slot& source = slots_[slot];
  return {flow_.get(source.variable), source.defined ? flow_.get(*source.defined) : kTrue};
}

void Storage::put(uint32_t slot, Term when, const Scalar& scalar) {
  const Slot& target = slots_[slot];
  const auto assign = [&](uint32_t variable, Term value) {
    flow_.set(variable, terms_.choice(when, value, flow_.get(variable)));
  };
  if (target.defined) {
    assign(*target.defined, scalar.defined);
  } else {
    when = terms_.bit_and(when, scalar.defined);
  }
  assign(target.variable, scalar.bits);
  if (target.written) {
    assign(*target.written, kTrue);
  }
}

Term Storage::use(const Scalar& scalar, const std::string& name, Position position) {
  if (scalar.defined == kTrue) {
    return scalar.bits;
  }
  const Term fresh =
      flow_.draw(terms_.width(scalar.bits), name, position, terms_.bit_not(scalar.defined));
  return terms_.choice(scalar.defined, scalar.bits, fresh);
}

Value Storage::read(const Place& place) {
  flow_.spend(kStepsPerVisit * (place.candidates.size() + place.type->cells.size()));
  std::vector<Term> conditions;
  for (const Place::Candidate& candidate : place.candidates) {
    conditions.push_back(flow_.resolve(candidate.when));
  }
  const bool may_miss = place.may_miss || conditions.empty();
  if (may_miss) {
    conditions.push_back(kTrue);
  }
  Value value;
  std::vector<Term> bits;
  std::vector<Term> defined;
  for (uint32_t index = 0; index < place.type->cell_count(); ++index) {
    bits.clear();
    defined.clear();
    for (const Place::Candidate& candidate : place.candidates) {
      const Scalar option = get(candidate.first_cell + index);
      flow_.spend_on(option.bits);
      bits.push_back(option.bits);
      defined.push_back(option.defined);
    }
    const Cell& cell = place.type->cells[index];
    if (may_miss) {
      const bool is_zero = flow_.context().undefined == Undefined::zero;
      bits.push_back(is_zero ? zero(cell) : terms_.constant(cell.width, 0));
      defined.push_back(is_zero ? kTrue : kFalse);
    }
    Scalar scalar{pick(terms_, conditions, bits), pick(terms_, conditions, defined)};
    if (place.bits) {
      scalar.bits = low_slice(terms_, scalar.bits, place.bits->low, place.bits->width);
    }
    // Only a whole cell with a flag can stay undefined.
    if (place.bits || !is_canonical() || !cell.may_be_undefined()) {
      scalar = {use(scalar, place.name, place.position)};
    }
    value.push_back(scalar);
  }
  return value;
}

void Storage::write(const Place& place, const Value& value) {
  if (place.bits && place.bits->width < place.type->width) {
    Place whole = place;
    whole.bits.reset();
    const Term part = use(value[0], place.name, place.position);
    const Term old = use(read(whole)[0], place.name, place.position);
    write(whole, {{replace_slice(terms_, old, place.bits->low, part)}});
    return;
  }
  ensure(value.size() == place.type->cells.size(), "a value fits its place");
  flow_.spend(kStepsPerVisit * place.candidates.size());
  for (const Place::Candidate& candidate : place.candidates) {
    const Term when = terms_.bit_and(flow_.resolve(candidate.when), flow_.may_write());
    if (when != kFalse && !value.empty()) {
      write_cells(*place.type, candidate.first_cell, when, value);
    }
  }
}

void Storage::write_cells(const Type& type, uint32_t first, Term when, const Value& value) {
  const uint32_t header = slots_[first].cell.header;
  if (type.kind == Type::Kind::header) {
    clear_other_members(header, when, true);
  } else if (header != Cell::kNone && header != first && is_canonical()) {
    // A write to a field of an invalid header is lost, and may spoil the rest of its union.
    const Term valid = get(header).bits;
    clear_other_members(header, terms_.bit_and(when, terms_.bit_not(valid)), false);
    when = terms_.bit_and(when, valid);
  }
  for (uint32_t index = 0; index < value.size(); ++index) {
    put(first + index, when, value[index]);
  }
}

// Makes the fields of the other members of `header`'s union undefined.
void Storage::clear_other_members(uint32_t header, Term when, bool invalidate) {
  const Cell own = slots_[header].cell;
  flow_.spend(own.union_size);
  for (uint32_t slot = own.union_first; slot < own.union_first + own.union_size; ++slot) {
    const Cell& cell = slots_[slot].cell;
    if (cell.header != header && (invalidate || cell.may_be_undefined())) {
      put(slot, when, {terms_.constant(cell.width, 0), cell.may_be_undefined() ? kFalse : kTrue});
    }
  }
}

Term Storage::is_valid(const Place& header_or_union) {
  flow_.spend(header_or_union.type->cell_count());
  std::vector<Term> valid;
  for (uint32_t index = 0; index < header_or_union.type->cell_count(); ++index) {
    if (header_or_union.type->cells[index].role == Role::validity) {
      const Value value = read(part_of(header_or_union, types_.boolean(), index, ".isValid()"));
      valid.push_back(use(value[0], header_or_union.name, header_or_union.position));
    }
  }
  return terms_.any_of(valid);
}

void Storage::set_valid(const Place& header) {
  for (const Place::Candidate& candidate : header.candidates) {
    const Term when = terms_.bit_and(flow_.resolve(candidate.when), flow_.may_write());
    write_cells(*header.type, candidate.first_cell, when, {{kTrue}});
  }
}

// The element whose index plus `bias` is in the variable, if it is one of the first `count`.
Place Storage::indexed(const Place& array, uint32_t index_variable, uint32_t bias,
                       uint32_t count) const {
  Place result = array;
  result.type = array.type->element;
  result.candidates.clear();
  for (const Place::Candidate& outer : array.candidates) {
    flow_.spend(2 * kStepsPerVisit * count);
    for (uint32_t index = 0; index < count; ++index) {
      const Term chosen = equals_number(terms_, flow_.leaf(index_variable), index + bias);
      result.candidates.push_back({terms_.bit_and(outer.when, chosen),
                                   outer.first_cell + index * result.type->cell_count()});
    }
  }
  return result;
}

Place Storage::element(const Place& array, Term index, bool is_signed) {
  const uint32_t magnitude = terms_.width(index) - (is_signed ? 1 : 0);
  const uint64_t values = uint64_t{1} << std::min(magnitude, 32U);
  const auto count = static_cast<uint32_t>(std::min<uint64_t>(array.type->size, values));
  Place result = indexed(array, flow_.keep(array.name + ".$index", index), 0, count);
  result.name += "[...]";
  result.may_miss = array.may_miss || is_signed || count < values;
  return result;
}

Place Storage::next_index(const Place& stack) const {
  const uint32_t cell = stack.type->cell_count() - 1;
  return part_of(stack, types_.bits(stack.type->cells[cell].width), cell, ".nextIndex");
}

Place Storage::next(const Place& stack) {
  const Place counter = next_index(stack);
  const Term index = use(read(counter)[0], counter.name, stack.position);
  const uint32_t taken = flow_.keep(stack.name + ".$index", index);
  flow_.require(terms_.less(index, terms_.constant(terms_.width(index), stack.type->size)),
                "StackOutOfBounds", stack.name + " is full");
  Place result = indexed(stack, taken, 0, stack.type->size);
  result.name += ".next";
  result.cursor = Place::Cursor{std::make_shared<const Place>(counter), taken};
  return result;
}

Place Storage::last(const Place& stack) {
  const Place counter = next_index(stack);
  const Term index = use(read(counter)[0], counter.name, stack.position);
  const uint32_t taken = flow_.keep(stack.name + ".$index", index);
  flow_.require(terms_.bit_not(equals_number(terms_, index, 0)), "StackOutOfBounds",
                stack.name + " is empty");
  Place result = indexed(stack, taken, 1, stack.type->size);
  result.name += ".last";
  return result;
}

Scalar Storage::last_index(const Place& stack) {
  const Place counter = next_index(stack);
  const Term index = use(read(counter)[0], counter.name, stack.position);
  const Term wide = terms_.resize(index, 32);
  const Term before = terms_.subtract(wide, terms_.constant(32, 1));
  if (!is_canonical()) {
    return {before};
  }
  const Term is_empty = equals_number(terms_, index, 0);
  return {terms_.choice(is_empty, terms_.constant(32, 0), before), terms_.bit_not(is_empty)};
}

void Storage::advance(const Place::Cursor& cursor) {
  const Term index = flow_.get(cursor.taken);
  write(*cursor.next_index, {{terms_.add(index, terms_.constant(terms_.width(index), 1))}});
}

void Storage::shift(const Place& stack, int64_t by) {
  const int64_t size = stack.type->size;
  by = std::clamp(by, -size, size);
  const Value old = read(stack);
  Value shifted = blank(*stack.type);
  const int64_t stride = stack.type->element->cell_count();
  for (int64_t index = std::max<int64_t>(by, 0); index < std::min(size, size + by); ++index) {
    std::copy_n(old.begin() + (index - by) * stride, stride, shifted.begin() + index * stride);
  }
  const Term index = old.back().bits;
  const auto number = [&](int64_t value) { return terms_.constant(terms_.width(index), value); };
  const Term saturates =
      by > 0 ? terms_.less(number(size - by), index) : terms_.less(index, number(-by));
  const Term moved = terms_.add(index, number(by));
  shifted.back() = {terms_.choice(saturates, number(by > 0 ? size : 0), moved)};
  write(stack, shifted);
}

}  // namespace leapcert::p4
