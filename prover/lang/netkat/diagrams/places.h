// Splits a large comparison by the value of its first field, which in a network is the switch. An
// obligation is then about one switch, so a proof grows with the tables and not with their product.
#pragma once

#include "prover/lang/netkat/diagrams/layout.h"

namespace leapcert::netkat {

// The index of one of the field's constants, or after those, all its other values. A comparison
// that is not split has only that last place, which then holds every packet.
using Place = uint32_t;

class Places {
 public:
  Places(const Policies& policies, const Sided<Policy>& compared, const Layout& layout);

  bool is_split() const { return !values_.empty(); }
  Place elsewhere() const { return static_cast<Place>(values_.size()); }
  Place of(Value value) const;
  Value value(Place place) const { return values_[place]; }

  // The places where the set has a packet.
  std::vector<Place> met_by(const Diagrams& diagrams, Diagram set) const;
  // The set's packets at the place.
  Diagram within(Diagrams& diagrams, Diagram set, Place place) const;
  // The same, but it says nothing of the first field if the place fixes that.
  Diagram given(Diagrams& diagrams, Diagram set, Place place) const;

 private:
  std::vector<Value> values_;
};

}  // namespace leapcert::netkat
