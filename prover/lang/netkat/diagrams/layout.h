// The fields of one comparison, and how a packet is written in bits.
//
// Policies only compare fields with constants and set them to constants. So a field gets the fewest
// bits that hold its constants and one more value, which stands for all the others.
#pragma once

#include <set>

#include "prover/core/automaton.h"
#include "prover/lang/netkat/diagrams/diagrams.h"
#include "prover/lang/netkat/policy/policy.h"

namespace leapcert::netkat {

using Packet = std::vector<Value>;  // one value for each column

// The input, each packet that is logged, and the output.
using History = std::vector<Packet>;

// The least value from 0 that is not among these.
Value spare_value(const std::set<Value>& taken);

struct Column {
  FieldId field = 0;
  Level level = 0;
  std::vector<Value> constants;  // rising
  Value spare = 0;
  bool is_assigned = false;
  bool is_signed = false;  // in two's complement
  uint32_t offset = 0;
  uint32_t width = 0;

  Term constant(Terms& terms, Value value) const { return terms.constant(width, value); }
};

class Layout {
 public:
  Layout(const Policies& policies, const Sided<Policy>& compared);

  const std::vector<Column>& columns() const { return columns_; }  // by rising level
  uint32_t index_of(FieldId field) const { return indices_.at(field); }
  uint32_t bits() const { return bits_; }

  BitVector encode(const Packet& packet) const;
  Packet decode(const BitVector& input, uint32_t offset) const;

  // Gives the automaton its first variables, one for each column, and returns the assignments that
  // fill them from the front of the window.
  std::vector<Assignment> add_variables(Terms& terms, const Fields& fields, CoreNames& names,
                                        Automaton& automaton) const;

  // A packet of a set that is not empty, as near to `like` as is easy.
  Packet pick(const Diagrams& diagrams, Diagram set, const Packet& like = {}) const;
  bool contains(const Diagrams& diagrams, Diagram set, const Packet& packet) const;
  Diagram only(Diagrams& diagrams, const Packet& packet) const;

 private:
  std::vector<Column> columns_;
  std::map<FieldId, uint32_t> indices_;
  uint32_t bits_ = 0;
};

}  // namespace leapcert::netkat
