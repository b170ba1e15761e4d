#include "prover/engine/search/entry_relations.h"

#include <algorithm>

#include "prover/engine/search/offsets.h"

namespace leapcert {
namespace {

constexpr size_t kMaxDistances = 8;  // of one counter

}  // namespace

EntryRelations::EntryRelations(const Product& product, const CounterGuesses& counters)
    : product_(product),
      counters_(counters),
      quantities_(product, counters),
      implications_(claimed_implications(product)),
      parity_sums_(parity_sums(product)) {}

std::vector<Term> EntryRelations::open(EntryIndex index, const Arrival& arrival,
                                       SatSolver& solver) {
  Terms& terms = product_.terms();
  const auto is_live = [&](Symbol location) {
    return find_binding(arrival.values, location) != nullptr;
  };
  std::vector<Term> guesses;
  std::ranges::copy_if(implications_, std::back_inserter(guesses), [&](Term implication) {
    return std::ranges::all_of(symbols_of(terms, {&implication, 1}), is_live);
  });
  note_distances(arrival);
  for (const std::vector<Term>& more :
       {counters_.guards_ahead(arrival.pair), quantities_.alignments_in(arrival.pair),
        quantities_.totals_in(arrival.pair), kept_distances(arrival, solver)}) {
    guesses.insert(guesses.end(), more.begin(), more.end());
  }
  hulls_.try_emplace(index, Hulls{{terms, quantities_.in(arrival.pair)},
                                  {product_, parity_sums_, arrival.pair, arrival.values},
                                  0});
  return guesses;
}

std::vector<Term> EntryRelations::rounds_of(const Arrival& arrival) const {
  std::vector<Term> rounds;
  for (const Symbol counter : quantities_.round_counters_in(arrival.pair)) {
    const Term value = find_binding(arrival.values, counter)->value;
    rounds.push_back(product_.terms().is_constant(value) ? value : kTrue);
  }
  return rounds;
}

// Two counters that move together keep the distance that they began with. That may be any function
// of the fields that they were computed from, such as the padding of a length.
void EntryRelations::note_distances(const Arrival& arrival) {
  Terms& terms = product_.terms();
  Bindings fields;
  Sided<Bindings> counters;
  for (const Binding& value : arrival.values) {
    const Symbol location = value.location;
    if (location.kind == Symbol::Kind::variable && product_.steers(location, arrival.pair) &&
        !terms.is_constant(value.value)) {
      const bool counts = std::ranges::binary_search(counters_.of(location.side), location.index);
      (counts ? counters[location.side] : fields).push_back(value);
    }
  }
  Naming naming(terms, fields);
  for (const Binding& left : counters.left) {
    for (const Binding& right : counters.right) {
      const std::optional<Term> a = naming.express(left.value);
      const std::optional<Term> b = naming.express(right.value);
      if (!a || !b || a == b || terms.width(*a) != terms.width(*b)) {
        continue;
      }
      const Term begun =
          terms.add(product_.location(right.location, arrival.pair), terms.subtract(*a, *b));
      std::vector<Term>& known = distances_[left.location];
      if (known.size() < kMaxDistances && std::ranges::count(known, begun) == 0) {
        known.push_back(begun);
      }
    }
  }
}

// Steps of unequal sizes put a constant on top of a distance.
std::vector<Term> EntryRelations::kept_distances(const Arrival& arrival, SatSolver& solver) const {
  Terms& terms = product_.terms();
  const auto steers = [&](Symbol location) { return product_.steers(location, arrival.pair); };
  const Valuation arrived = [&](Symbol location) {
    return find_binding(arrival.values, location)->value;
  };
  std::vector<Term> facts;
  for (const auto& [counter, known] : distances_) {
    for (const Term begun : known) {
      if (!steers(counter) || !std::ranges::all_of(symbols_of(terms, {&begun, 1}), steers)) {
        continue;
      }
      if (const std::optional<Term> offset =
              fixed_offset(terms, arrived(counter), instantiate(terms, begun, arrived),
                           arrival.conditions, solver)) {
        facts.push_back(
            terms.equal(product_.location(counter, arrival.pair), terms.add(begun, *offset)));
      }
    }
  }
  return facts;
}

void EntryRelations::retract(EntryIndex index, std::vector<Term>& conjuncts) const {
  conjuncts.resize(conjuncts.size() - hulls_.at(index).stated);
}

bool EntryRelations::cover(EntryIndex index, const Arrival& arrival, Substitution& on_arrival,
                           SatSolver& solver, std::vector<Term>& conjuncts) {
  Hulls& hulls = hulls_.at(index);
  const bool numbers_grew = hulls.numbers.cover(arrival.conditions, on_arrival, solver);
  const bool parities_grew = hulls.parities.cover(arrival.conditions, on_arrival, solver);
  const size_t others = conjuncts.size();
  std::ranges::copy(hulls.numbers.facts(), std::back_inserter(conjuncts));
  std::ranges::copy(hulls.parities.facts(), std::back_inserter(conjuncts));
  hulls.stated = conjuncts.size() - others;
  return numbers_grew || parities_grew;
}

}  // namespace leapcert
