// The types of P4 values, and how a value is laid out as a row of scalar cells.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "prover/base/source.h"
#include "prover/lang/api/work_limit.h"

namespace leapcert::p4 {

enum class Direction { none, in, out, inout };
inline bool copies_in(Direction direction) { return direction != Direction::out; }
inline bool copies_out(Direction direction) {
  return direction == Direction::out || direction == Direction::inout;
}

struct Type;

// The bits of one `error` or enum code.
inline constexpr uint32_t kSymbolWidth = 16;

// One bit-vector of a value. A header is its validity and then its fields, a varbit its length and
// then its data, a stack its elements and then its next index. No cell has width 0.
struct Cell {
  enum class Role : uint8_t { data, length, validity, next_index };
  static constexpr uint32_t kNone = UINT32_MAX;

  bool may_be_undefined() const { return role == Role::data || role == Role::length; }
  // The same cell in a row that has `by` more cells in front.
  Cell shifted(uint32_t by) const;

  Role role = Role::data;
  uint32_t width = 0;
  const Type* type = nullptr;  // the scalar, varbit, header or stack that it is part of
  uint32_t header = kNone;     // the validity cell of the header that holds it, or itself
  uint32_t union_first = 0;    // the cells of the union that holds it
  uint32_t union_size = 0;
};

// `typedef` and `type` give the type that they name, and a serializable enum is its underlying type
// with `enumerators`: telling them apart would refuse more programs and change no value.
struct Type {
  enum class Kind {
    bits,  // bit<W> and int<W>
    boolean,
    symbol,  // `error`, or an enum without a representation
    varbit,
    header,
    header_union,
    structure,
    tuple,
    array,    // a header stack, or an array of other things
    integer,  // `int`; this and the rest have no cells
    string,
    opaque,  // `void`, an extern, a list, `match_kind`, or what is waiting for its type
  };
  struct Member {
    std::string name;
    const Type* type = nullptr;
    uint32_t first_cell = 0;
    std::string match_kind;  // as a part of a value set's entry; empty for exact
  };
  struct Enumerator {
    std::string name;
    mpz_class value;  // of a serializable one, as unsigned bits
  };

  bool is_scalar() const { return kind <= Kind::symbol; }
  bool is_numeric() const { return kind == Kind::bits || kind == Kind::integer; }
  bool is_record() const { return kind >= Kind::header && kind <= Kind::tuple; }
  bool is_storable() const { return kind <= Kind::array; }
  bool is_stack() const {
    return kind == Kind::array &&
           (element->kind == Kind::header || element->kind == Kind::header_union);
  }
  bool is_list() const { return kind == Kind::opaque && name.starts_with("list<"); }
  bool is_error() const { return kind == Kind::symbol && name == "error"; }
  uint32_t cell_count() const { return static_cast<uint32_t>(cells.size()); }
  const Member* member(std::string_view wanted) const;
  const Enumerator* enumerator(std::string_view wanted) const;

  Kind kind = Kind::opaque;
  std::string name;    // as the user would write it
  uint32_t width = 0;  // of a scalar, or the most that a varbit holds
  bool is_signed = false;
  bool is_flexible = false;  // Tofino's compiler may move and pad some of its fields
  bool is_new_type = false;  // it was named by `type`
  std::vector<Member> members;
  std::map<std::string, size_t, std::less<>> member_numbers;  // by name; filled by `TypeTable`
  std::vector<Enumerator> enumerators;
  const Type* element = nullptr;
  uint32_t size = 0;                   // of an array
  std::vector<const Type*> arguments;  // of a generic type
  uint32_t depth = 1;
  size_t parts = 1;        // of the type as a tree, which is what a walk over it costs
  size_t path_length = 0;  // a bound on what a cell's name adds to the name of the whole
  std::vector<Cell> cells;
};

// Whether a value of one type may stand for one of the other. They may be from two programs.
bool same_type(const Type& a, const Type& b);

// The bits that a value takes in a packet, with its varbits empty or full. Throws `InputError` at
// `position` if the type has no such form.
uint64_t wire_size(const Type& type, bool largest, Position position);

// Makes and owns types. Its methods throw `InputError` at `position` if a type is too large.
class TypeTable {
 public:
  TypeTable();
  TypeTable(const TypeTable&) = delete;
  TypeTable& operator=(const TypeTable&) = delete;

  const Type* boolean() const { return boolean_; }
  const Type* integer() const { return integer_; }
  const Type* string() const { return string_; }
  const Type* nothing() const { return nothing_; }
  const Type* match_kind() const { return match_kind_; }
  const Type* bits(uint64_t width, bool is_signed = false, Position position = {});
  const Type* varbit(uint64_t width, Position position);
  const Type* array(const Type* element, uint64_t size, Position position);
  const Type* tuple(const std::vector<const Type*>& elements, Position position);
  const Type* list(const Type* element, Position position);
  // A copy that has `is_new_type`.
  const Type* new_type(const Type* underlying, Position position);
  // Lays out any other type, whose `cells` and whose members' `first_cell` are yet to be filled.
  const Type* add(Type type, Position position);

  // Of making these types, and of whatever is typed with them.
  WorkLimit& work() { return work_; }

 private:
  std::deque<Type> types_;
  std::map<std::pair<uint64_t, bool>, const Type*> bits_;
  WorkLimit work_;
  const Type* boolean_;
  const Type* integer_;
  const Type* string_;
  const Type* nothing_;
  const Type* match_kind_;
};

// A type with only its kind, name and width.
Type plain_type(Type::Kind kind, std::string name, uint32_t width = 0);

}  // namespace leapcert::p4
