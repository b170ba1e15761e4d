// Linear relations and bounds among the counters of an entry: the affine hull of the values that
// arrive (Karr, "Affine Relationships Among Variables of a Program", 1976), grown from models.
#pragma once

#include <map>
#include <set>

#include "prover/core/rewrite.h"
#include "prover/engine/search/guesses.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {

// A term over the locations, read as an unsigned number.
struct Quantity {
  Term term;
  bool counts = false;            // some state adds to it or subtracts from it
  std::vector<mpz_class> limits;  // the bounds worth trying, in rising order
};

// Finds the numbers that the two automata compute with.
class Quantities {
 public:
  Quantities(const Product& product, const CounterGuesses& counters);

  // Those worth relating in `pair`. None if no counter steers there.
  std::vector<Quantity> in(const Pair& pair) const;

 private:
  void note(const Node& node);

  const Product& product_;
  std::vector<Term> leaves_;  // the counters, and then the other operands of arithmetic
  size_t counters_ = 0;
  std::map<Term, std::set<mpz_class>> compared_with_;
};

class Hull {
 public:
  Hull(Terms& terms, std::vector<Quantity> quantities);

  // Grows to hold every value that the quantities can have under `conditions`, where `on_arrival`
  // gives the locations their values. Returns whether it grew.
  bool cover(const std::vector<Term>& conditions, Substitution& on_arrival, SatSolver& solver);

  // What holds of all that is covered.
  std::vector<Term> facts() const;

 private:
  using Point = std::vector<mpz_class>;  // a value for each quantity, and then 1
  using Row = std::vector<mpz_class>;    // its product with each point is zero

  // Which ways two quantities have compared.
  struct Order {
    size_t first = 0;
    size_t second = 0;
    bool below = false;
    bool equal = false;
    bool above = false;
  };

  void start_at(const Point& point);
  void add(const Point& point);
  Term equation(const Row& row) const;
  std::vector<Term> equations() const;
  std::vector<Term> bounds() const;

  Terms& terms_;
  std::vector<Quantity> quantities_;
  std::vector<Row> rows_;
  std::vector<Order> orders_;
  Point least_;  // empty until there is a point
  Point greatest_;
  bool has_bounds_ = true;
};

}  // namespace leapcert
