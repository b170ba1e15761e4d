// What the two sides of one comparison share, and the record of what the checker will not see.
#pragma once

#include "prover/lang/netkat/diagrams/places.h"
#include "prover/lang/netkat/diagrams/semantics.h"

namespace leapcert::netkat {

struct Setting {
  Setting(Semantics& shared, const Sided<Policy>& policies, bool inclusion);

  // For a part that no formula says directly: the same policy with tests, assignments, unions and
  // sequences alone. Adds to `unchecked`.
  Policy worked_out(Policy policy);

  void note_unchecked(const char* work);

  Semantics& semantics;
  const Sided<Policy> compared;
  const bool is_inclusion;
  const Layout layout;
  const Places places;
  std::vector<std::string> unchecked;  // sentences
};

}  // namespace leapcert::netkat
