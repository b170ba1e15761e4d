#include "prover/lang/machine/types.h"

#include <algorithm>
#include <bit>

#include "prover/base/error.h"
#include "prover/core/terms.h"

namespace leapcert::p4 {
namespace {

using Kind = Type::Kind;

constexpr size_t kMaxParts = size_t{1} << 16U;
constexpr uint32_t kMaxTypeDepth = 64;
constexpr size_t kMaxNameLength = 1024;

uint32_t checked_width(uint64_t width, Position position) {
  if (width > kMaxWidth) {
    throw InputError(position, "a width of {} bits is over the limit of {}", width, kMaxWidth);
  }
  return static_cast<uint32_t>(width);
}

uint32_t width_of_count(uint32_t largest) {
  return std::max(1U, static_cast<uint32_t>(std::bit_width(largest)));
}

void measure(Type& type) {
  constexpr size_t kPunctuation = 8;  // a dot or an index, and a number that flattening adds
  type.parts = 1;
  const auto add = [&](const Type& part, size_t copies, size_t name_length) {
    type.parts += copies * part.parts;
    type.depth = std::max(type.depth, part.depth + 1);
    type.path_length = std::max(type.path_length, name_length + kPunctuation + part.path_length);
  };
  if (type.element != nullptr) {
    add(*type.element, std::max(type.size, 1U), 0);
  }
  for (const Type::Member& member : type.members) {
    add(*member.type, 1, member.name.size());
  }
  for (const Type* argument : type.arguments) {
    add(*argument, 1, 0);
  }
}

uint64_t steps_to_keep(const Type& type) {
  uint64_t steps = sizeof(Type) + type.name.size() + 2 * sizeof(Cell) * type.parts;
  for (const Type::Member& member : type.members) {
    steps += 2 * (kStepsPerRecord + member.name.size()) + member.match_kind.size();
  }
  return steps;
}

void append_cells(Type& whole, const Type& part) {
  const uint32_t first = whole.cell_count();
  for (const Cell& cell : part.cells) {
    whole.cells.push_back(cell.shifted(first));
  }
  whole.is_flexible = whole.is_flexible || part.is_flexible;
}

void lay_out(Type& type) {
  if (type.kind == Kind::header) {
    type.cells.push_back({Cell::Role::validity, 1, &type});
  }
  if (type.kind == Kind::varbit && type.width > 0) {
    type.cells.push_back({Cell::Role::length, width_of_count(type.width), &type});
  }
  if (type.width > 0) {
    type.cells.push_back({Cell::Role::data, type.width, &type});
  }
  for (Type::Member& member : type.members) {
    member.first_cell = type.cell_count();
    append_cells(type, *member.type);
  }
  for (uint32_t index = 0; index < type.size; ++index) {
    append_cells(type, *type.element);
  }
  if (type.is_stack()) {
    type.cells.push_back({Cell::Role::next_index, width_of_count(type.size), &type});
  }
  for (Cell& cell : type.cells) {
    cell.header = type.kind == Kind::header ? 0 : cell.header;
    cell.union_size = type.kind == Kind::header_union ? type.cell_count() : cell.union_size;
    cell.union_first = type.kind == Kind::header_union ? 0 : cell.union_first;
  }
}

void check_member(const Type& whole, const Type::Member& member, Position position) {
  const auto is_validity = [](const Cell& cell) { return cell.role == Cell::Role::validity; };
  if (!member.type->is_storable() ||
      (whole.kind == Kind::header_union && member.type->kind != Kind::header) ||
      (whole.kind == Kind::header && std::ranges::any_of(member.type->cells, is_validity))) {
    throw InputError(position, "'{}' cannot hold a member of type '{}'", whole.name,
                     member.type->name);
  }
}

}  // namespace

Cell Cell::shifted(uint32_t by) const {
  Cell moved = *this;
  moved.header += header == kNone ? 0 : by;
  moved.union_first += by;
  return moved;
}

const Type::Member* Type::member(std::string_view wanted) const {
  const auto found = member_numbers.find(wanted);
  return found == member_numbers.end() ? nullptr : &members[found->second];
}

const Type::Enumerator* Type::enumerator(std::string_view wanted) const {
  const auto found = std::ranges::find(enumerators, wanted, &Enumerator::name);
  return found == enumerators.end() ? nullptr : &*found;
}

bool same_type(const Type& a, const Type& b) {
  if (&a == &b) {
    return true;
  }
  const bool by_name =
      a.kind != Kind::bits && a.kind != Kind::tuple && a.kind != Kind::array && a.arguments.empty();
  const auto same_member = [](const Type::Member& x, const Type::Member& y) {
    return x.name == y.name && same_type(*x.type, *y.type);
  };
  const auto stem = [](const Type& type) { return type.name.substr(0, type.name.find('<')); };
  return a.kind == b.kind && a.width == b.width && a.is_signed == b.is_signed && a.size == b.size &&
         (by_name ? a.name == b.name : a.arguments.empty() || stem(a) == stem(b)) &&
         (a.element == nullptr || same_type(*a.element, *b.element)) &&
         std::ranges::equal(a.members, b.members, same_member) &&
         std::ranges::equal(a.arguments, b.arguments,
                            [](const Type* x, const Type* y) { return same_type(*x, *y); });
}

uint64_t wire_size(const Type& type, bool largest, Position position) {
  if (!type.is_storable() || type.kind == Kind::symbol) {
    throw InputError(position, "type '{}' has no size in a packet", type.name);
  }
  if (type.kind == Kind::array) {
    return type.size * wire_size(*type.element, largest, position);
  }
  uint64_t size = type.kind == Kind::varbit && !largest ? 0 : type.width;
  for (const Type::Member& member : type.members) {
    const uint64_t part = wire_size(*member.type, largest, position);
    size = type.kind == Kind::header_union ? std::max(size, part) : size + part;
  }
  return size;
}

Type plain_type(Kind kind, std::string name, uint32_t width) {
  Type type;
  type.kind = kind;
  type.name = std::move(name);
  type.width = width;
  return type;
}

TypeTable::TypeTable()
    : boolean_(add(plain_type(Kind::boolean, "bool", 1), {})),
      integer_(add(plain_type(Kind::integer, "int"), {})),
      string_(add(plain_type(Kind::string, "string"), {})),
      nothing_(add(plain_type(Kind::opaque, "void"), {})),
      match_kind_(add(plain_type(Kind::opaque, "match_kind"), {})) {}

const Type* TypeTable::bits(uint64_t width, bool is_signed, Position position) {
  const Type*& known = bits_[{width, is_signed}];
  if (known == nullptr) {
    if (is_signed && width == 0) {
      throw InputError(position, "a signed type needs at least one bit");
    }
    Type type = plain_type(Kind::bits, fmt::format("{}<{}>", is_signed ? "int" : "bit", width),
                           checked_width(width, position));
    type.is_signed = is_signed;
    known = add(std::move(type), position);
  }
  return known;
}

const Type* TypeTable::varbit(uint64_t width, Position position) {
  return add(
      plain_type(Kind::varbit, fmt::format("varbit<{}>", width), checked_width(width, position)),
      position);
}

const Type* TypeTable::array(const Type* element, uint64_t size, Position position) {
  if (!element->is_storable()) {
    throw InputError(position, "an array cannot hold '{}'", element->name);
  }
  Type type = plain_type(Kind::array, fmt::format("{}[{}]", element->name, size));
  type.element = element;
  type.size = static_cast<uint32_t>(std::min<uint64_t>(size, kMaxParts));
  return add(std::move(type), position);
}

const Type* TypeTable::tuple(const std::vector<const Type*>& elements, Position position) {
  Type type = plain_type(Kind::tuple, "tuple<");
  for (const Type* element : elements) {
    work_.spend(element->name.size(), position);
    type.name += (type.members.empty() ? "" : ", ") + element->name;
    type.members.push_back({std::to_string(type.members.size()), element, 0, {}});
  }
  type.name += ">";
  return add(std::move(type), position);
}

const Type* TypeTable::list(const Type* element, Position position) {
  Type type = plain_type(Kind::opaque, fmt::format("list<{}>", element->name));
  type.arguments = {element};
  return add(std::move(type), position);
}

const Type* TypeTable::new_type(const Type* underlying, Position position) {
  if (!underlying->is_storable()) {
    return underlying;
  }
  work_.spend(kStepsPerRecord * underlying->enumerators.size(), position);
  Type type = *underlying;
  type.is_new_type = true;
  type.cells.clear();
  return add(std::move(type), position);
}

const Type* TypeTable::add(Type type, Position position) {
  type.name = type.name.substr(0, kMaxNameLength);
  measure(type);
  if (type.parts > kMaxParts) {
    throw InputError(position, "type '{}' has more than {} parts", type.name, kMaxParts);
  }
  work_.spend(steps_to_keep(type), position);
  for (const Type::Member& member : type.members) {
    check_member(type, member, position);
  }
  Type& added = types_.emplace_back(std::move(type));
  lay_out(added);
  added.member_numbers.clear();
  for (size_t number = 0; number < added.members.size(); ++number) {
    added.member_numbers.emplace(added.members[number].name, number);
  }
  if (added.depth > kMaxTypeDepth) {
    throw InputError(position, "type '{}' is nested more than {} deep", added.name, kMaxTypeDepth);
  }
  return &added;
}

}  // namespace leapcert::p4
