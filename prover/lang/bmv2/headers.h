// The switch's headers and metadata, and what its primitives do to them.
#pragma once

#include "prover/lang/bmv2/integer.h"
#include "prover/lang/bmv2/interface.h"

namespace leapcert::bmv2 {

// Methods that take a `Json` throw `InputError` if it names nothing.
class Headers {
 public:
  // The flow must have just begun.
  Headers(p4::Flow& flow, p4::Storage& storage, p4::TypeTable& types,
          const Declarations& declarations, const Usage& usage);

  p4::Place find(Declarations::Space space, const Json& name) const;
  // A header's field, or a union's header.
  p4::Place member(const p4::Place& whole, const Json& name) const;
  p4::Place validity(const p4::Place& header) const;
  // The type in which a header or metadata lies in a packet.
  const p4::Type& wire_type(const p4::Place& header) const;
  // `place` must have a candidate.
  const Root& root_of(const p4::Place& place) const;

  // Use these, and not the storage's own: errors and enums are stored as their codes, and some
  // cells have marks.
  void write(const p4::Place& place, p4::Value value);          // as an extraction does
  void copy(const p4::Place& target, const p4::Place& source);  // of two fields of one type
  // The bits of a field of a fixed width above 0, as a key sees them.
  Term bits(const p4::Place& field);
  // A field of a fixed width, as an expression sees it and an assignment writes it.
  Integer number(const p4::Place& field);
  void store(const p4::Place& field, const Integer& value, const Json& source);
  // In bits, of a header that has such a field, valid or not.
  Term variable_length(const p4::Place& header);

  // Metadata always counts as valid.
  Term is_valid(const p4::Place& header_or_union);
  Term equal(const p4::Place& left_header, const p4::Place& right_header);
  void add_header(const p4::Place& header);
  void remove_header(const p4::Place& header);
  // Of two headers, unions or stacks of one type.
  void assign(const p4::Place& target, const p4::Place& source, const Json& operand);

  // How many elements have been extracted or pushed.
  p4::Place count(const p4::Place& stack) const;
  // Pushes by a positive count, or pops by a negative one, of at most the stack's size.
  void shift(const p4::Place& stack, int64_t by);

 private:
  p4::Value read(const p4::Place& place);
  // One per cell, and false for a cell that has none.
  std::vector<Term> read_marks(const p4::Place& place) const;
  void write_marks(const p4::Place& place, const std::vector<Term>& marks);
  bool has_mark(const p4::Place& field) const;
  p4::Value numbers_of(const p4::Place& header, const Json& operand);
  void invalidate(const p4::Place& header);
  size_t root_index(uint32_t slot) const;
  p4::Place only_if(p4::Place place, Term condition);
  const SymbolCoding* coding_at(const p4::Place& place, uint32_t cell) const;

  p4::Flow& flow_;
  Terms& terms_;
  p4::Storage& storage_;
  const Declarations& declarations_;
  const Usage& usage_;
  p4::TypeTable& types_;
  Allocation allocation_;
};

}  // namespace leapcert::bmv2
