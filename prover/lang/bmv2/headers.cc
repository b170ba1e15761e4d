#include "prover/lang/bmv2/headers.h"

#include <algorithm>
#include <numeric>

#include "prover/base/text.h"

namespace leapcert::bmv2 {
namespace {

using p4::Operator;
using p4::Place;
using p4::Type;
using p4::Value;
using Role = p4::Cell::Role;
using Use = Usage::Use;

bool is_metadata(const Place& place) { return place.type->kind == Type::Kind::structure; }

// The cells of `whole` from `first` on, taken as a value of `type`.
Place view(Place whole, const Type* type, uint32_t first) {
  whole.type = type;
  for (Place::Candidate& candidate : whole.candidates) {
    candidate.first_cell += first;
  }
  return whole;
}

// The switch shifts a stack by swapping its elements. Gives where each element's fields come from.
std::vector<uint32_t> origins_after_shift(uint32_t size, int64_t by) {
  std::vector<uint32_t> origins(size);
  std::iota(origins.begin(), origins.end(), 0);
  const auto distance = static_cast<uint32_t>(std::abs(by));
  for (uint32_t step = 0; step + distance < size; ++step) {
    const uint32_t lower = by > 0 ? size - 1 - distance - step : step;
    std::swap(origins[lower], origins[lower + distance]);
  }
  return origins;
}

}  // namespace

Headers::Headers(p4::Flow& flow, p4::Storage& storage, p4::TypeTable& types,
                 const Declarations& declarations, const Usage& usage)
    : flow_(flow),
      terms_(flow.terms()),
      storage_(storage),
      declarations_(declarations),
      usage_(usage),
      types_(types),
      allocation_(add_interface(flow, storage, declarations, usage)) {}

Place Headers::find(Declarations::Space space, const Json& name) const {
  const Location& location = declarations_.locate(space, name);
  Place place = allocation_.roots[location.root];
  for (const uint32_t step : location.steps) {
    place = place.type->is_stack() ? place.element(step) : place.member(step);
  }
  place.position = name.position();
  return place;
}

Place Headers::member(const Place& whole, const Json& name) const {
  if (whole.type->kind == Type::Kind::header && name.string() == kValidField) {
    return validity(whole);
  }
  const Type::Member* found = whole.type->member(name.string());
  if (found == nullptr) {
    name.refuse("'{}' has no member '{}'", whole.name, name.string());
  }
  return whole.member(static_cast<size_t>(found - whole.type->members.data()));
}

Place Headers::validity(const Place& header) const {
  Place result = view(header, types_.boolean(), 0);
  result.name += fmt::format(".{}", kValidField);
  return result;
}

const Type& Headers::wire_type(const Place& header) const {
  return *declarations_.layouts(*header.type).header;
}

size_t Headers::root_index(uint32_t slot) const {
  const auto first_slot = [](const Place& root) { return root.candidates[0].first_cell; };
  const auto after = std::ranges::upper_bound(allocation_.roots, slot, {}, first_slot);
  return static_cast<size_t>(after - allocation_.roots.begin()) - 1;
}

const Root& Headers::root_of(const Place& place) const {
  return declarations_.roots()[root_index(place.candidates[0].first_cell)];
}

const SymbolCoding* Headers::coding_at(const Place& place, uint32_t cell) const {
  if (place.candidates.size() != 1) {
    return nullptr;
  }
  const auto found = allocation_.codings.find(place.candidates[0].first_cell + cell);
  return found == allocation_.codings.end() ? nullptr : &found->second;
}

Value Headers::read(const Place& place) {
  Value value = storage_.read(place);
  for (uint32_t cell = 0; cell < value.size(); ++cell) {
    if (const SymbolCoding* coding = coding_at(place, cell)) {
      const Term number = coding->decode(flow_, value[cell].bits);
      value[cell].bits = terms_.choice(value[cell].defined, number, value[cell].bits);
    }
  }
  return value;
}

void Headers::write(const Place& place, Value value) {
  for (uint32_t cell = 0; cell < value.size(); ++cell) {
    if (const SymbolCoding* coding = coding_at(place, cell)) {
      const Term code = coding->encode(flow_, value[cell].bits);
      value[cell].bits = terms_.choice(value[cell].defined, code, value[cell].bits);
    }
  }
  // The data of a header that is only made invalid keeps its marks.
  std::vector<Term> marks = read_marks(place);
  for (size_t cell = 0; cell < value.size(); ++cell) {
    marks[cell] = value[cell].defined == kFalse ? marks[cell] : kFalse;
  }
  storage_.write(place, value);
  write_marks(place, marks);
}

bool Headers::has_mark(const Place& field) const {
  return !field.candidates.empty() && allocation_.marks.contains(field.candidates[0].first_cell);
}

std::vector<Term> Headers::read_marks(const Place& place) const {
  std::vector<Term> marks(place.type->cells.size(), kFalse);
  for (const Place::Candidate& candidate : place.candidates) {
    for (auto mark = allocation_.marks.lower_bound(candidate.first_cell);
         mark != allocation_.marks.lower_bound(candidate.first_cell + place.type->cell_count());
         ++mark) {
      flow_.spend(kStepsPerVisit);
      Term& read = marks[mark->first - candidate.first_cell];
      read = terms_.choice(flow_.resolve(candidate.when), flow_.get(mark->second), read);
    }
  }
  return marks;
}

void Headers::write_marks(const Place& place, const std::vector<Term>& marks) {
  for (const Place::Candidate& candidate : place.candidates) {
    for (auto mark = allocation_.marks.lower_bound(candidate.first_cell);
         mark != allocation_.marks.lower_bound(candidate.first_cell + place.type->cell_count());
         ++mark) {
      const Term when = terms_.bit_and(flow_.resolve(candidate.when), flow_.may_write());
      flow_.set(mark->second, terms_.choice(when, marks[mark->first - candidate.first_cell],
                                            flow_.get(mark->second)));
    }
  }
}

void Headers::copy(const Place& target, const Place& source) {
  const std::vector<Term> marks = read_marks(source);
  write(target, read(source));
  write_marks(target, marks);
}

Term Headers::bits(const Place& field) {
  const Term stored = storage_.use(read(field)[0], field.name, field.position);
  const bool is_validity = field.type == types_.boolean();
  return is_validity ? terms_.bit_xor(stored, read_marks(field)[0]) : stored;
}

Integer Headers::number(const Place& field) {
  if (field.type->width == 0) {
    return {terms_, mpz_class(0)};
  }
  const Term stored = bits(field);
  const Term mark = field.type->is_signed ? read_marks(field)[0] : kFalse;
  const Integer declared(terms_, stored, field.type->is_signed);
  return mark == kFalse ? declared : Integer::choose(mark, {terms_, stored, false}, declared);
}

void Headers::store(const Place& field, const Integer& value, const Json& source) {
  const uint32_t width = field.type->width;
  if (field.type == types_.boolean()) {
    if (!has_mark(field)) {
      source.refuse("'{}' can be written only by name, and not in a union", field.name);
    }
    const Term is_valid = storage_.use(read(field)[0], field.name, field.position);
    write_marks(field, {terms_.bit_xor(value.low_bits(1), is_valid)});
    return;
  }
  if (width == 0) {
    return;
  }
  Term mark = kFalse;
  if (field.type->is_signed && value.width() >= width + (value.is_signed() ? 1 : 0)) {
    if (!value.is_bounded() || width >= Integer::kMaxExactWidth) {
      source.refuse("this number may have more than {} bits", Integer::kMaxExactWidth);
    }
    const mpz_class half = mpz_class(1) << (width - 1);
    const Term is_high = Integer::compare(Operator::greater_or_equal, value, {terms_, half});
    mark = terms_.bit_and(is_high, Integer::compare(Operator::less, value, {terms_, 2 * half}));
  }
  write(field, {{value.low_bits(width)}});
  write_marks(field, {mark});
}

Term Headers::variable_length(const Place& header) {
  const std::vector<p4::Cell>& cells = header.type->cells;
  const auto length = std::ranges::find(cells, Role::length, &p4::Cell::role);
  return bits(
      view(header, types_.bits(length->width), static_cast<uint32_t>(length - cells.begin())));
}

// To the switch, unlike P4, two invalid headers differ, and a variable field is just a number.
Term Headers::equal(const Place& left_header, const Place& right_header) {
  if (&wire_type(left_header) != &wire_type(right_header)) {
    return kFalse;
  }
  const auto numbers = [&](const Place& header) {
    std::vector<Term> all = read_marks(header);
    const Value value = read(header);
    for (size_t cell = 0; cell < value.size(); ++cell) {
      const Term used = storage_.use(value[cell], header.name, header.position);
      if (cell > 0 && header.type->cells[cell - 1].role == Role::length) {
        const Term length = terms_.resize(all.back(), 32);
        all.back() = terms_.shift_right(
            used, terms_.subtract(terms_.constant(32, terms_.width(used)), length));
      } else {
        all.push_back(used);
      }
    }
    return all;
  };
  std::vector<Term> tests = {is_valid(left_header), is_valid(right_header)};
  const std::vector<Term> sides[] = {numbers(left_header), numbers(right_header)};
  for (size_t index = 0; index < sides[0].size(); ++index) {
    tests.push_back(terms_.equal(sides[0][index], sides[1][index]));
  }
  return terms_.all_of(tests);
}

Term Headers::is_valid(const Place& header_or_union) {
  return is_metadata(header_or_union) ? kTrue : storage_.is_valid(header_or_union);
}

Place Headers::only_if(Place place, Term condition) {
  if (!terms_.is_constant(condition)) {
    condition = flow_.leaf(flow_.keep(place.name + ".$when", condition));
  }
  for (Place::Candidate& candidate : place.candidates) {
    candidate.when = terms_.bit_and(candidate.when, condition);
  }
  return place;
}

// A header that was invalid gets zeros, unless undefined values are being told from others. Its
// variable field keeps the length that it had.
void Headers::add_header(const Place& header) {
  const bool knows_length = flow_.context().undefined == Undefined::zero;
  Value fresh = storage_.blank(*header.type);
  for (size_t cell = 0; cell < fresh.size() && !storage_.is_canonical(); ++cell) {
    const bool is_kept = knows_length && header.type->cells[cell].role == Role::length;
    fresh[cell].defined = is_kept ? kFalse : kTrue;
  }
  fresh[0] = {kTrue};
  write(only_if(header, terms_.bit_not(is_valid(header))), fresh);
}

// The switch leaves an invalid header alone, which only a mark can show.
void Headers::remove_header(const Place& header) {
  invalidate(has_mark(header) ? only_if(header, is_valid(header)) : header);
}

// Written as a struct, since the switch leaves the rest of a union as it is, which P4 does not.
void Headers::invalidate(const Place& header) {
  if (is_metadata(header)) {
    write(header.member(0), {{kFalse}});
  } else {
    write(view(header, declarations_.layouts(*header.type).metadata, 0),
          storage_.blank(*header.type));
  }
}

// What a copy takes from a header: not its bytes, but the numbers that `Usage` speaks of.
Value Headers::numbers_of(const Place& header, const Json& operand) {
  Value value = read(header);
  // Whatever picks an element at run time names its whole stack.
  if (header.candidates.size() != 1) {
    return value;
  }
  const size_t root = root_index(header.candidates[0].first_cell);
  const uint32_t first =
      header.candidates[0].first_cell - allocation_.roots[root].candidates[0].first_cell;
  bool is_lossy = false;
  for (uint32_t cell = 0; cell < value.size(); ++cell) {
    if (header.type->cells[cell].role == Role::data &&
        usage_.has(Use::extracted, root, first + cell) &&
        !usage_.has(Use::number, root, first + cell)) {
      value[cell].bits = terms_.constant(header.type->cells[cell].width, 0);
      is_lossy = true;
    }
  }
  if (is_lossy && usage_.has(Use::copied_into, root, first)) {
    operand.refuse(
        "'{}' has a field that no operand names, so the switch copies from it what was last copied "
        "into it, perhaps for another packet",
        header.name);
  }
  if (is_lossy) {
    flow_.spend(kStepsPerVisit * flow_.draft().warnings.size());
    add_once(flow_.draft().warnings,
             diagnostic(
                 operand.position(), "warning",
                 fmt::format("the switch copies zero from each field of '{}' that no operand names",
                             header.name)));
  }
  return value;
}

void Headers::assign(const Place& target, const Place& source, const Json& operand) {
  if (target.type->is_stack()) {
    write(count(target), read(count(source)));
    for (uint32_t index = 0; index < target.type->size; ++index) {
      assign(target.element(index), source.element(index), operand);
    }
  } else if (target.type->kind == Type::Kind::header_union) {
    for (size_t index = 0; index < target.type->members.size(); ++index) {
      assign(target.member(index), source.member(index), operand);
    }
  } else {
    // The fields of an invalid header are not copied.
    const Term is_copied = is_valid(source);
    const std::vector<Term> marks = read_marks(source);
    Value value = numbers_of(source, operand);
    // The hidden field is copied like any other, and that of metadata is mostly 0.
    value[0].bits = is_metadata(target) ? terms_.bit_xor(value[0].bits, marks[0]) : kTrue;
    invalidate(target);
    const Place copied = only_if(target, is_copied);
    write(copied, value);
    write_marks(copied, marks);
  }
}

Place Headers::count(const Place& stack) const {
  const uint32_t last = stack.type->cell_count() - 1;
  return view(stack, types_.bits(stack.type->cells[last].width), last);
}

void Headers::shift(const Place& stack, int64_t by) {
  const uint32_t size = stack.type->size;
  const Value old = read(stack);
  const std::vector<Term> old_marks = read_marks(stack);
  storage_.shift(stack, by);
  const Type& element = *stack.type->element;
  const bool is_union = element.kind == Type::Kind::header_union;
  const std::vector<uint32_t> origins = origins_after_shift(size, by);
  for (uint32_t index = 0; index < size; ++index) {
    const auto from_origin = [&]<typename Cell>(const std::vector<Cell>& cells) {
      const auto first = cells.begin() + ptrdiff_t{origins[index]} * element.cell_count();
      return std::vector<Cell>(first, first + element.cell_count());
    };
    std::vector<Term> marks = from_origin(old_marks);
    // An element that comes round has the fields of the one that fell out. A union even stays
    // valid.
    if (index < by || index >= size + by) {
      Value stale = from_origin(old);
      if (!is_union) {
        stale[0] = {kFalse};
        marks[0] = kFalse;
      }
      if (is_union || !storage_.is_canonical()) {
        write(stack.element(index), stale);
      }
    }
    write_marks(stack.element(index), marks);
  }
}

}  // namespace leapcert::bmv2
