// Finds a packet that follows a given route.
#pragma once

#include <optional>

#include "prover/core/evidence.h"
#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"

namespace leapcert {

// Both sides along one route, with a symbol for every bit that they depend on. Exact: no fact of
// the forward pass goes into it.
class RouteRun {
 public:
  explicit RouteRun(Product& product) : product_(&product) {}

  // The first is the start.
  Leap next_leap() const;
  void take(const Leap& leap, const Outcome& left, const Outcome& right);

  // Takes a leap that ends in `target` once it is cut. Returns whether there is one.
  bool leap_to(const Pair& target);

  const Pair& pair() const { return pair_; }

  // The conditions of the route that read something which a store or buffer still holds. The others
  // cannot bear on the next leap, but for long chains through them.
  Term recent_condition();
  size_t recent_leaps() const { return recent_.size(); }

  // A packet, stores and noise that follow the route, after which `wanted` holds of the variables.
  std::optional<Counterexample> solve(Term wanted, SearchStatistics& statistics) const;

 private:
  Valuation valuation() const;

  Product* product_;
  Pair pair_{};
  Term condition_ = kTrue;
  std::vector<Term> recent_;
  std::map<Symbol, Term> values_;
  std::vector<std::pair<Symbol, uint32_t>> inputs_;
  std::vector<Draw> draws_;
};

std::optional<Counterexample> solve_route(Product& product, const Route& route, Term wanted,
                                          SearchStatistics& statistics);

}  // namespace leapcert
