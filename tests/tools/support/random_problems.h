// Seeded tiny problems that use every feature of the core, and a brute-force judge of them.
#pragma once

#include <random>

#include "prover/core/interpreter.h"

namespace leapcert::testing {

// The standard distributions differ between libraries, so they are not used.
class Random {
 public:
  explicit Random(uint32_t seed) : engine_(seed) {}
  uint32_t below(size_t bound) { return static_cast<uint32_t>(engine_() % bound); }
  uint32_t between(uint32_t low, uint32_t high) { return low + below(high - low + 1); }
  bool one_in(uint32_t odds) { return below(odds) == 0; }
  BitVector bits(uint32_t width);

 private:
  std::mt19937 engine_;
};

// A term of this width over `leaves`, which may be empty, with any of the operators.
Term random_term(Random& random, Terms& terms, const std::vector<Term>& leaves, uint32_t width,
                 int depth);

// Replaces each assigned value and each guard.
void rewrite_terms(State& state, const std::function<Term(Term)>& rewrite);

// For most seeds the right side is the left one with states split, merged or unrolled, and then
// perhaps one small change; for the others it is unrelated.
Problem random_problem(Random& random, Terms& terms);

// Two loops that spend a budget from the packet on items. One counts down; the other has a scale, a
// width and a direction of its own, may peek at two items, and is sometimes wrong. The claim may be
// an implication.
Problem random_counting_problem(Random& random, Terms& terms);

// Whether some packet of at most `max_bits`, some stores and some noise break the claim.
bool breaks_on_short_packet(const Terms& terms, const Problem& problem, uint32_t max_bits);

}  // namespace leapcert::testing
