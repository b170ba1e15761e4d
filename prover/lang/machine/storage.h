// Variables, headers, unions and stacks, and what reading and writing them means.
//
// Under `Undefined::arbitrary` each cell of data has a flag that says whether it is defined, and
// storage is canonical: a cell is zero while it is undefined, and undefined while its header is
// invalid. So two outputs agree exactly when their variables are equal. In the other modes there
// are no flags, and a cell keeps what was last written to it.
#pragma once

#include <memory>
#include <optional>

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

struct Scalar {
  Term bits;
  Term defined = kTrue;
  bool operator==(const Scalar& that) const = default;
};
// One per cell of its type. Like any term, it is stale once the flow's state ends.
using Value = std::vector<Scalar>;

// Where a value is stored. It never goes stale, as each run-time index is kept in a variable.
struct Place {
  struct Candidate {
    Term when = kTrue;  // over the flow's leaves; at most one candidate's holds
    uint32_t first_cell = 0;
  };
  struct Slice {
    uint32_t low = 0;
    uint32_t width = 0;
  };
  // What `extract` must advance, if the place is the `next` of a stack or a member of that.
  struct Cursor {
    std::shared_ptr<const Place> next_index;
    uint32_t taken = 0;  // the variable that holds the index
  };

  Place member(size_t index) const;
  Place element(uint32_t index) const;
  Place slice(uint32_t low, uint32_t width) const;
  bool overlaps(const Place& that) const;

  const Type* type = nullptr;  // of the whole cell, if it is sliced
  std::string name;
  Position position;  // where it is used
  std::vector<Candidate> candidates;
  bool may_miss = false;  // an index may be out of range, so that no candidate holds
  std::optional<Slice> bits;
  std::optional<Cursor> cursor;
};

class Storage {
 public:
  // The variables behind one cell.
  struct Slot {
    Cell cell;  // with its indices into all the slots
    uint32_t variable = 0;
    std::optional<uint32_t> defined;
    std::optional<uint32_t> written;  // see `track_writes`
  };

  Storage(Flow& flow, TypeTable& types) : flow_(flow), types_(types), terms_(flow.terms()) {}

  bool is_canonical() const { return flow_.context().undefined == Undefined::arbitrary; }
  const std::vector<Slot>& slots() const { return slots_; }

  // Storage that starts uninitialised, or with an arbitrary value of its type.
  Place allocate(const Type& type, const std::string& name);
  Place allocate_input(const Type& type, const std::string& name);
  // Gives the cells of a new place flags that are set once they are written.
  void track_writes(const Place& place);
  // Whether any write to the place is a plain write to the same cells, and to no others.
  bool is_plain(const Place& place) const;

  // Invalid headers, empty stacks and undefined data. Writing undefined data to storage that is not
  // canonical leaves it as it is.
  Value blank(const Type& type) const;
  // What `...` stands for: the same, with zeros outside the headers.
  Value default_value(const Type& type) const;
  // The nearest value to `cells` that the type can have.
  Value well_formed(const Type& type, const std::vector<Term>& cells) const;

  Value read(const Place& place);
  void write(const Place& place, const Value& value);
  // The bits of a value that is used, and not only copied: fresh ones if it is undefined.
  Term use(const Scalar& scalar, const std::string& name, Position position);

  Term is_valid(const Place& header_or_union);
  void set_valid(const Place& header);

  Place element(const Place& array, Term index, bool is_signed);
  // These two fail with StackOutOfBounds if there is no such element.
  Place next(const Place& stack);
  Place last(const Place& stack);
  Scalar last_index(const Place& stack);
  void advance(const Place::Cursor& cursor);
  // `push_front` by a positive count, or `pop_front` by a negative one.
  void shift(const Place& stack, int64_t by);

 private:
  Place add_slots(const Type& type, const std::string& name);
  Term zero(const Cell& cell) const;
  Scalar get(uint32_t slot) const;
  void put(uint32_t slot, Term when, const Scalar& scalar);
  void write_cells(const Type& type, uint32_t first, Term when, const Value& value);
  void clear_other_members(uint32_t header, Term when, bool invalidate);
  Place next_index(const Place& stack) const;
  Place indexed(const Place& array, uint32_t index_variable, uint32_t bias, uint32_t count) const;

  Flow& flow_;
  TypeTable& types_;
  Terms& terms_;
  std::vector<Slot> slots_;
};

}  // namespace leapcert::p4
