// A quick test that two conditions exclude each other, which settles most pairs of `select` cases.
#pragma once

#include <map>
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

  // Whether the two cannot both match.
  bool clash(const Pattern& a, const Pattern& b) const;

 private:
  Cover compute(Term condition) const;

  const Terms& terms_;
  std::unordered_map<Term, Cover, TermHash> covers_;
};

// A list of covers, in which to find those that another does not exclude. Patterns that fix the
// same pieces are looked up by their values, so the cases of a wide `select` are not all compared
// in pairs.
class CoverIndex {
 public:
  explicit CoverIndex(const Patterns& patterns) : patterns_(patterns) {}

  // `cover` must outlive the index.
  void add(const Patterns::Cover& cover);

  // Their positions in the list, rising.
  std::vector<size_t> compatible(const Patterns::Cover& cover) const;

 private:
  using Shape = std::vector<std::tuple<uint64_t, uint32_t, uint32_t>>;
  struct Listed {
    const Patterns::Pattern* pattern = nullptr;
    size_t position = 0;
  };

  const Patterns& patterns_;
  size_t size_ = 0;
  std::map<Shape, std::multimap<std::vector<Term>, Listed>> by_shape_;
};

}  // namespace leapcert
