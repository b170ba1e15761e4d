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
  bool counts = false;               // some state adds to it or subtracts from it
  std::vector<mpz_class> limits;     // the bounds worth trying, in rising order
  std::optional<Term> counter = {};  // of a product, the factor that counts
};

// Finds the numbers that the two automata compute with.
class Quantities {
 public:
  Quantities(const Product& product, const CounterGuesses& counters);

  // Those worth relating in `pair`. None if no counter steers there.
  std::vector<Quantity> in(const Pair& pair) const;

  // That the last bits of counters are zero, as their steps suggest. One counter alone needs no
  // such guess: its equation says as much.
  std::vector<Term> alignments_in(const Pair& pair) const;

  // Where one side has rejected: bounds on the sum of a rising and a falling counter of the other,
  // which says where the first will end. These need not hold of any arrival.
  std::vector<Term> totals_in(const Pair& pair) const;

  // The counters that steer in `pair`, and that neither come from the packet nor meet it.
  std::vector<Symbol> round_counters_in(const Pair& pair) const;

  // Whether a counter that steers in `pair` can take a value that is no constant, or is held
  // against one.
  bool follow_packet_in(const Pair& pair) const;

 private:
  void note(const Node& node);
  void note_loads(const std::vector<Term>& loads);
  void add_products(const Pair& pair, std::vector<Quantity>& quantities) const;
  Quantity quantity_of(Term leaf, bool counts) const;

  const Product& product_;
  std::vector<Term> leaves_;  // the counters, and then the other operands of arithmetic
  size_t counters_ = 0;
  std::map<Term, std::set<uint32_t>> step_zeros_;  // how many last bits of each step are zero
  std::set<Term> rising_;                          // leaves with a constant step up
  std::set<Term> falling_;
  std::set<Term> uneven_;             // leaves that are added to what is no constant
  std::set<Symbol> mixed_;            // variables that meet what is no constant
  std::set<uint32_t> factor_widths_;  // of the products in which neither factor is constant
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
  bool only_restates_product(const Row& row) const;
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
