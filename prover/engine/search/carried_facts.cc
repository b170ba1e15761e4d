#include "prover/core/rewrite.h"
#include "prover/engine/search/guesses.h"

namespace leapcert {
namespace {

// Every fact costs a check at each arrival, and a long run of additions would pile them up.
constexpr size_t kMaxFacts = 24;

// The search's terms hold no state's noise, so its symbols are free to stand for earlier values.
constexpr Symbol::Kind kEarlierValue = Symbol::Kind::noise;

}  // namespace

std::vector<Term> carried_facts(const Product& product, const Arrival& arrival, Naming& naming,
                                const std::vector<const Binding*>& counters) {
  Terms& terms = product.terms();
  // A counter often starts as a copy of a field. Only locations that steer give names here, or the
  // facts would speak of that field, and be lost when the counter moves.
  Bindings steering;
  Bindings earlier;
  std::vector<Term> earlier_values;  // over the locations
  std::vector<Term> computed;
  for (const Binding* counter : counters) {
    if (terms.is_constant(counter->value) || !product.steers(counter->location, arrival.pair)) {
      continue;
    }
    const Node& sum = terms[counter->value];
    const bool has_moved = sum.op == Op::add && terms.is_constant(sum.operands[1]);
    computed.push_back(has_moved ? sum.operands[0] : counter->value);
    if (has_moved) {
      earlier.push_back(
          {{kEarlierValue, Side::left, static_cast<uint32_t>(earlier.size())}, sum.operands[0]});
      earlier_values.push_back(
          terms.subtract(product.location(counter->location, arrival.pair), sum.operands[1]));
    }
  }
  if (computed.empty()) {
    return {};
  }
  std::ranges::copy_if(arrival.values, std::back_inserter(steering), [&](const Binding& value) {
    return product.steers(value.location, arrival.pair);
  });
  steering.insert(steering.end(), earlier.begin(), earlier.end());
  Naming wider(terms, steering);

  // An entry's equalities are lost once the terms differ, though the values may still be equal.
  std::vector<Term> facts;
  for (const Binding& named : wider.equalities()) {
    if (named.location.kind == kEarlierValue ||
        std::ranges::count(counters, named.location, &Binding::location) > 0) {
      facts.push_back(
          terms.equal(terms.leaf(named.location, 0, terms.width(named.value)), named.value));
    }
  }
  for (const Term value : computed) {
    for (const Term part : parts_of(terms, value)) {
      facts.push_back(computed_value(terms, part, wider).value_or(kTrue));
    }
  }
  for (const Term condition : arrival.conditions) {
    if (const std::optional<Term> fact = wider.express(condition);
        fact && fact != naming.express(condition)) {
      facts.push_back(*fact);
    }
  }

  const Term all = Substitution(terms, [&](Term leaf) {
    const Node& node = terms[leaf];
    return node.symbol.kind == kEarlierValue
               ? terms.slice(earlier_values[node.symbol.index], node.offset, node.width)
               : leaf;
  })(terms.all_of(facts));
  facts = conjuncts_of(terms, all);
  facts.resize(std::min(facts.size(), kMaxFacts));
  return facts;
}

}  // namespace leapcert
