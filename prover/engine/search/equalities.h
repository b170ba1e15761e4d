// Which bits of the stores and buffers are constant, and which equal each other.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "prover/core/evidence.h"
#include "prover/engine/search/patterns.h"

namespace leapcert {

// Sorted by location. As *equalities*, each value is a concatenation of constants and leaves, and
// each bit is either a constant or the first bit, in this order, that always equals it. Such a
// first bit is a *representative*, and is bound to itself.
using Bindings = std::vector<Binding>;

const Binding* find_binding(const Bindings& bindings, Symbol location);

// Looks at the symbolic values that a leap gives the locations, and names each bit after the first
// location that holds it.
class Naming {
 public:
  // A location in `words`, which is sorted, is not taken apart: its value is named as a whole.
  Naming(Terms& terms, const Bindings& values, std::span<const Symbol> words = {});

  const Bindings& equalities() const { return equalities_; }

  // `term`, over the representatives; or nothing if it reads a bit that no location holds.
  std::optional<Term> express(Term term);

  // The strongest equalities, near enough, that hold both where `old` do and of `values`. Two
  // constants that differ are compared as words: bit by bit they would show many chance equalities.
  static Bindings join(Terms& terms, const Bindings& old, const Bindings& values);

 private:
  explicit Naming(Terms& terms) : terms_(terms) {}

  // Bits with one source and offset are equal. A join has a source for each pair of sources.
  using Source = std::tuple<uint64_t, uint64_t, int64_t>;
  struct Holder {
    uint32_t width = 0;
    Symbol location;
    uint32_t offset = 0;
  };

  // Appends to `names` the names of the bits of `source`. Bits that have none are named after
  // `claimant`, which holds all the bits; without a claimant, they make it return false.
  bool name(const Source& source, uint32_t offset, uint32_t width,
            const std::optional<Holder>& claimant, std::vector<Term>& names);
  void name_joined(Term old, Term value, Holder claimant, std::vector<Term>& names);

  Terms& terms_;
  Bindings equalities_;
  std::map<std::pair<Source, uint32_t>, Holder> holders_;
  std::unordered_map<Term, std::optional<Term>, TermHash> expressed_;
};

}  // namespace leapcert
