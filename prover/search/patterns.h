// A quick test that two conditions exclude each other, which settles most pairs of `select` cases.
#pragma once

#include <unordered_map>
#include <vector>

#include "prover/core/terms.h"

namespace leapcert {

// A run of bits of a symbol, or of a term that is no slice, concatenation or constant.
struct Piece {
  uint64_t base = 0;  // tells symbols and terms apart
  uint32_t offset = 0;
  uint32_t width = 0;
};
Piece piece_of(const Terms& terms, Term term);

// The parts of a concatenation, or the term alone. `term` must outlive the result.
std::span<const Term> parts_of(const Terms& terms, const Term& term);

class Patterns {
 public:
  struct FixedBits {
    Piece piece;
    Term value;  // a constant
  };
  using Pattern = std::vector<FixedBits>;
  // Whenever a condition holds, one of its patterns matches. An empty pattern matches anything.
  using Cover = std::vector<Pattern>;

  explicit Patterns(const Terms& terms) : terms_(terms) {}

  // The result stays valid as long as this object.
  const Cover& cover(Term condition);

  // If true, the conditions of the two covers cannot both hold. If false, they still may not.
  bool exclude(const Cover& a, const Cover& b) const;

 private:
  Cover compute(Term condition) const;
  bool clash(const Pattern& a, const Pattern& b) const;

  const Terms& terms_;
  std::unordered_map<Term, Cover, TermHash> covers_;
};

}  // namespace leapcert
