// Formulas as and-inverter graphs, and their clauses.
//
// A gate is known by its two operands in order, and clauses are numbered by a walk from the output.
// So the clauses depend on the formula alone, and not on the order in which its gates were built.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "certchecker/limits.h"
#include "certchecker/table.h"

namespace certchecker {

// Twice the number of a node, plus one if it is negated. Node 0 is the constant false.
using Literal = uint32_t;
inline constexpr Literal kFalse = 0;
inline constexpr Literal kTrue = 1;
inline Literal negate(Literal literal) { return literal ^ 1U; }

// A bit string, first bit first. It lives as long as the circuit that made it.
using Word = std::span<const Literal>;

// Clauses over the variables 1 to `variables`, as in DIMACS. They are numbered from 1.
class Cnf {
 public:
  int32_t variables = 0;

  size_t size() const { return starts_.size() - 1; }
  std::span<const int32_t> clause(size_t number) const {
    return std::span(literals_).subspan(starts_[number - 1], starts_[number] - starts_[number - 1]);
  }
  void add(std::span<const int32_t> clause) {
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    starts_.push_back(literals_.size());
  }

 private:
  std::vector<int32_t> literals_;
  std::vector<size_t> starts_ = {0};
};

class Circuit {
 public:
  explicit Circuit(Budget& budget) : budget_(budget) {}

  // Room for a word, all false, that the caller fills in.
  std::span<Literal> new_word(uint64_t width);
  // A word of bits that can take any value.
  Word new_inputs(uint64_t width);

  Literal both(Literal a, Literal b) {
    if (a == kFalse || b == kFalse || a == negate(b)) {
      return kFalse;
    }
    if (a == kTrue) {
      return b;
    }
    if (b == kTrue || a == b) {
      return a;
    }
    return gate(a, b);
  }
  Literal either(Literal a, Literal b) { return negate(both(negate(a), negate(b))); }
  Literal implies(Literal a, Literal b) { return either(negate(a), b); }
  Literal differ(Literal a, Literal b) { return either(both(a, negate(b)), both(negate(a), b)); }
  Literal choose(Literal condition, Literal then, Literal otherwise);

  // Clauses that can be satisfied exactly when `output`, which is no constant, can be false.
  Cnf clauses_against(Literal output) const;

  // Counts work towards the limits, both of this formula and of the certificate.
  void spend(uint64_t steps);

 private:
  // An input has kFalse for both operands, which no gate has.
  struct Node {
    Literal first = kFalse;
    Literal second = kFalse;
  };
  Literal gate(Literal a, Literal b);

  Budget& budget_;
  uint64_t steps_ = 0;
  std::pmr::monotonic_buffer_resource memory_;
  std::vector<Node> nodes_ = {Node{}};
  Table<Literal> gates_;  // by both operands
};

}  // namespace certchecker
