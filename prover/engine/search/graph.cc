#include "prover/engine/search/graph.h"

#include <algorithm>

#include "prover/core/rewrite.h"

namespace leapcert {

Term instantiate(Terms& terms, Term term, const Valuation& valuation) {
  return Substitution(terms, [&](Term leaf) { return read_leaf(terms, leaf, valuation); })(term);
}

Valuation Graph::valuation(const Product& product, EntryIndex index) const {
  if (index == kStart) {
    return [&product](Symbol variable) { return product.start_value(variable); };
  }
  return [&product, &frame = *frame, &entry = entries[index]](Symbol location) {
    if (const Binding* binding = find_binding(entry.equalities, location)) {
      return binding->value;
    }
    const std::optional<uint32_t> pair = frame.pair_of(location);
    const bool is_in_force =
        pair && !frame.is_lifted(entry.pair) && !std::ranges::binary_search(entry.suspended, *pair);
    return product.location(is_in_force ? frame.variable(*pair, Side::left) : location, entry.pair);
  };
}

Valuation Graph::valuation_after(const Product& product, const Edge& edge) const {
  return [&edge, before = valuation(product, edge.from)](Symbol location) {
    return value_after(edge.outcomes[location.side], location, before);
  };
}

std::vector<Term> Graph::premises(const Product& product, EntryIndex index) const {
  if (index == kStart || entries[index].conjuncts.empty()) {
    return {};
  }
  Terms& terms = product.terms();
  const Term all = terms.all_of(entries[index].conjuncts);
  return conjuncts_of(terms, instantiate(terms, all, valuation(product, index)));
}

Route Graph::route_to(EntryIndex index) const {
  Route route;
  for (; index != kStart; index = entries[index].parent) {
    route.push_back(entries[index].rests);
  }
  std::ranges::reverse(route);
  return route;
}

std::vector<EntryIndex> Graph::reachable() const {
  std::vector<EntryIndex> order = {kStart};
  std::vector<bool> seen(entries.size());
  for (size_t next = 0; next < order.size(); ++next) {
    for (const Edge& edge : edges_from(order[next])) {
      if (!seen[edge.to] && std::ranges::count(entries[edge.to].conjuncts, kFalse) == 0) {
        order.push_back(edge.to);
      }
      seen[edge.to] = true;
    }
  }
  order.erase(order.begin());
  return order;
}

}  // namespace leapcert
