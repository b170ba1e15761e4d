#include "prover/engine/search/hull.h"

#include <algorithm>

#include "prover/core/evaluate.h"

namespace leapcert {
namespace {

// That a step keeps an equation is a question about sums in two orders, which takes the solver
// long.
constexpr int kMaxHullConflicts = 30000;

mpz_class dot(const std::vector<mpz_class>& row, const std::vector<mpz_class>& point) {
  mpz_class sum = 0;
  for (size_t index = 0; index < row.size(); ++index) {
    sum += row[index] * point[index];
  }
  return sum;
}

// Takes from `row` the multiple of `pivot` that makes it hold at `point`, in lowest terms.
void eliminate(std::vector<mpz_class>& row, const std::vector<mpz_class>& pivot,
               const std::vector<mpz_class>& point) {
  const mpz_class own = dot(row, point);
  if (own == 0) {
    return;
  }
  const mpz_class pivots = dot(pivot, point);
  mpz_class divisor = 0;
  for (size_t index = 0; index < row.size(); ++index) {
    row[index] = row[index] * pivots - pivot[index] * own;
    divisor = gcd(divisor, row[index]);
  }
  for (mpz_class& coefficient : row) {
    coefficient /= divisor;
  }
}

}  // namespace

Hull::Hull(Terms& terms, std::vector<Quantity> quantities)
    : terms_(terms), quantities_(std::move(quantities)) {
  // The order of a factor is as hard to prove as its product's equation, and follows from it.
  const auto is_factor = [&](size_t index) {
    return std::ranges::any_of(quantities_, [&](const Quantity& quantity) {
      return quantity.counter == quantities_[index].term;
    });
  };
  for (size_t first = 0; first < quantities_.size(); ++first) {
    for (size_t second = first + 1; second < quantities_.size(); ++second) {
      const Node& a = terms[quantities_[first].term];
      const Node& b = terms[quantities_[second].term];
      // An order guards a side's own subtractions. Between the sides, equations do the work.
      if (quantities_[first].counts && a.symbol.side == b.symbol.side && !is_factor(first) &&
          !is_factor(second)) {
        orders_.push_back({first, second});
      }
    }
  }
}

bool Hull::cover(const std::vector<Term>& conditions, Substitution& on_arrival, SatSolver& solver) {
  bool grew = false;
  for (const bool of_bounds : {false, true}) {
    while (!quantities_.empty()) {
      std::vector<Term> open =
          conjuncts_of(terms_, on_arrival(terms_.all_of(of_bounds ? bounds() : equations())));
      std::erase_if(open, [&](Term fact) { return std::ranges::count(conditions, fact) > 0; });
      if (open.empty()) {
        break;
      }
      std::vector<Term> outside = conditions;
      outside.push_back(terms_.bit_not(terms_.all_of(open)));
      const Answer answer = solver.solve(outside, kMaxHullConflicts);
      if (answer == Answer::unsatisfiable) {
        break;
      }
      grew = true;
      if (answer == Answer::satisfiable) {
        Evaluator model(terms_, [&](const Node& leaf) {
          return solver.value(leaf.symbol, leaf.offset, leaf.width);
        });
        Point point;
        for (const Quantity& quantity : quantities_) {
          point.push_back(model.value(on_arrival(quantity.term)).value());
        }
        point.emplace_back(1);
        add(point);
      } else if (least_.empty()) {
        quantities_.clear();
      } else if (of_bounds) {
        has_bounds_ = false;
      } else {
        rows_.clear();
      }
    }
  }
  return grew;
}

void Hull::start_at(const Point& point) {
  least_ = greatest_ = point;
  for (size_t index = 0; index < quantities_.size(); ++index) {
    Row& row = rows_.emplace_back(point.size());
    row[index] = 1;
    row.back() = -point[index];
  }
}

void Hull::add(const Point& point) {
  if (least_.empty()) {
    start_at(point);
  }
  for (size_t index = 0; index < quantities_.size(); ++index) {
    least_[index] = std::min(least_[index], point[index]);
    greatest_[index] = std::max(greatest_[index], point[index]);
  }
  for (Order& order : orders_) {
    const int sign = cmp(point[order.first], point[order.second]);
    (sign < 0 ? order.below : sign == 0 ? order.equal : order.above) = true;
  }
  const auto broken =
      std::ranges::find_if(rows_, [&](const Row& row) { return dot(row, point) != 0; });
  if (broken != rows_.end()) {
    const Row pivot = std::move(*broken);
    rows_.erase(broken);
    for (Row& row : rows_) {
      eliminate(row, pivot, point);
    }
  }
}

// Two sums with positive coefficients, wide enough that neither wraps.
Term Hull::equation(const Row& row) const {
  const auto side_of = [&](size_t index) { return row[index] > 0 ? Side::left : Side::right; };
  Sided<mpz_class> most{0, 0};
  for (size_t index = 0; index < row.size(); ++index) {
    const uint32_t bits = index < quantities_.size() ? terms_.width(quantities_[index].term) : 1;
    most[side_of(index)] += abs(row[index]) * ((mpz_class(1) << bits) - 1);
  }
  const auto width =
      static_cast<uint32_t>(mpz_sizeinbase(std::max(most.left, most.right).get_mpz_t(), 2));
  Sided<Term> sums{terms_.constant(width, 0), terms_.constant(width, 0)};
  for (size_t index = 0; index < row.size(); ++index) {
    Term summand = terms_.constant(width, abs(row[index]));
    if (index < quantities_.size()) {
      summand = terms_.multiply(terms_.resize(quantities_[index].term, width), summand);
    }
    sums[side_of(index)] = terms_.add(sums[side_of(index)], summand);
  }
  return terms_.equal(sums.left, sums.right);
}

// `counter * factor == 3 * counter` follows from `factor == 3`, but is far harder to prove.
bool Hull::only_restates_product(const Row& row) const {
  std::vector<const Quantity*> related;
  for (size_t index = 0; index < quantities_.size(); ++index) {
    if (row[index] != 0) {
      related.push_back(&quantities_[index]);
    }
  }
  return related.size() == 2 && row.back() == 0 && related[0]->counter == related[1]->term;
}

std::vector<Term> Hull::equations() const {
  if (least_.empty()) {
    return {quantities_.empty() ? kTrue : kFalse};
  }
  std::vector<Term> facts;
  facts.reserve(rows_.size());
  for (const Row& row : rows_) {
    if (!only_restates_product(row)) {
      facts.push_back(equation(row));
    }
  }
  return facts;
}

std::vector<Term> Hull::bounds() const {
  std::vector<Term> facts;
  if (least_.empty() || !has_bounds_) {
    return facts;
  }
  for (size_t index = 0; index < quantities_.size(); ++index) {
    const Term term = quantities_[index].term;
    const std::vector<mpz_class>& limits = quantities_[index].limits;
    const auto is_below = [&](const mpz_class& limit) {
      return terms_.less(term, terms_.constant(terms_.width(term), limit));
    };
    if (const auto above = std::ranges::upper_bound(limits, greatest_[index]);
        above != limits.end()) {
      facts.push_back(is_below(*above));
    }
    if (const auto above = std::ranges::upper_bound(limits, least_[index]);
        above != limits.begin()) {
      facts.push_back(terms_.bit_not(is_below(*std::prev(above))));
    }
  }
  for (const Order& order : orders_) {
    if (order.below && order.above) {
      continue;
    }
    const Term low = quantities_[order.above ? order.second : order.first].term;
    const Term high = quantities_[order.above ? order.first : order.second].term;
    const uint32_t width = std::max(terms_.width(low), terms_.width(high));
    const Term a = terms_.resize(low, width);
    const Term b = terms_.resize(high, width);
    if (!order.below && !order.above) {
      facts.push_back(terms_.equal(a, b));
    } else {
      facts.push_back(order.equal ? terms_.bit_not(terms_.less(b, a)) : terms_.less(a, b));
    }
  }
  return facts;
}

std::vector<Term> Hull::facts() const {
  std::vector<Term> all = equations();
  std::ranges::copy(bounds(), std::back_inserter(all));
  return all;
}

}  // namespace leapcert
