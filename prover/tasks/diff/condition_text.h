// A condition on named bits, as a reviewer would write it: `ipv4.protocol in {6, 17} && ihl > 5`.
#pragma once

#include "prover/base/deadline.h"
#include "prover/lang/api/lowered.h"

namespace leapcert::diff {

struct Vocabulary {
  // The first whose value has some bits names them. Only `name`, `value` and `value_names` count.
  std::vector<Field> fields;
  std::map<Symbol, std::string> value_sets;  // by the variables that hold their entries
  std::function<std::string(const Node& leaf)> name_of_other;
};

// Empty if the condition always holds.
std::string condition_text(Terms& terms, Term condition, const Vocabulary& vocabulary,
                           const Deadline& deadline);

std::string value_text(Terms& terms, Term value, const Vocabulary& vocabulary);

// A value of a field: by its name, in decimal if it is small or a port, and else in hex.
std::string value_text(const Field& field, const BitVector& value);

}  // namespace leapcert::diff
