// Relations among checks that are summed by exclusive or: the affine hull over GF(2) of their
// lanes, grown from models.
#pragma once

#include "prover/core/rewrite.h"
#include "prover/engine/search/product.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {

// The variables that some state takes the exclusive or of with something else, as leaves.
std::vector<Term> parity_sums(const Product& product);

class Parities {
 public:
  // Relates the `sums` that have `values` in `pair`, and the buffers, in lanes as wide as the
  // narrowest.
  Parities(const Product& product, std::span<const Term> sums, const Pair& pair,
           const std::vector<Binding>& values);

  // As `Hull::cover`.
  bool cover(const std::vector<Term>& conditions, Substitution& on_arrival, SatSolver& solver);

  std::vector<Term> facts() const;

 private:
  struct Row {
    uint64_t lanes = 0;  // a bit for each lane that is in the sum
    mpz_class sum;
  };

  void add(const std::vector<mpz_class>& point);

  Terms& terms_;
  std::vector<Term> lanes_;
  std::optional<std::vector<Row>> rows_;  // none until there is a point
};

}  // namespace leapcert
