// Follows, bit by bit, which values of a run rest on a read of something undefined.
#pragma once

#include <unordered_map>

#include "prover/lang/api/lowered.h"

namespace leapcert {

class UndefinedBits {
 public:
  // Gives each variable that noise can reach a shadow, in which the bits that it did reach are set.
  // Throws `InputError` if the parser has noise, and no state 0 that could clear the shadows.
  UndefinedBits(Terms& terms, LoweredParser& parser);

  // For a term of a state or over the final store: its bits that another noise might change, on the
  // same path. The others are certain.
  Term of(Term term);
  Term any_of(Term term);
  Term all_of(Term term);

 private:
  void add_shadows(Automaton& automaton);
  Term of_leaf(const Node& leaf);
  Term of_operation(const Node& node);
  Term is_nonzero(Term bits);
  Term spread(Term condition, uint32_t width);

  Terms& terms_;
  Side side_;
  std::unordered_map<uint32_t, uint32_t> shadows_;  // by variable
  std::unordered_map<Term, Term, TermHash> masks_;
};

}  // namespace leapcert
