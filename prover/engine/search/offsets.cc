#include "prover/engine/search/offsets.h"

#include <algorithm>

#include "prover/core/evaluate.h"
#include "prover/engine/search/feasible_pairs.h"

namespace leapcert {
namespace {

// An offset is a question about sums in two orders, which takes the solver long.
constexpr int kMaxOffsetConflicts = 10 * kMaxConflicts;

}  // namespace

Bindings open_counters(const Product& product, const CounterGuesses& counters,
                       const Arrival& arrival) {
  Bindings open;
  std::ranges::copy_if(arrival.values, std::back_inserter(open), [&](const Binding& value) {
    const Symbol location = value.location;
    return location.kind == Symbol::Kind::variable && !product.terms().is_constant(value.value) &&
           std::ranges::binary_search(counters.of(location.side), location.index) &&
           product.steers(location, arrival.pair);
  });
  return open;
}

std::optional<Term> fixed_offset(Terms& terms, Term value, Term base, std::vector<Term> conditions,
                                 SatSolver& solver) {
  const Term difference = terms.subtract(value, base);
  if (terms.is_constant(difference)) {
    return difference;
  }
  if (solver.solve(conditions, kMaxConflicts) != Answer::satisfiable) {
    return std::nullopt;
  }
  Evaluator model(
      terms, [&](const Node& leaf) { return solver.value(leaf.symbol, leaf.offset, leaf.width); });
  const Term offset = terms.constant(model.value(difference));
  conditions.push_back(terms.bit_not(terms.equal(value, terms.add(base, offset))));
  return solver.may_hold(conditions, kMaxOffsetConflicts) ? std::nullopt : std::optional(offset);
}

}  // namespace leapcert
