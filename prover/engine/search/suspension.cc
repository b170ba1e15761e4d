#include "prover/engine/search/suspension.h"

#include <algorithm>
#include <numeric>

namespace leapcert {
namespace {

// Gives `bindings` a value for each of `locations` that has none.
void extend(Bindings& bindings, const std::vector<Symbol>& locations, const Valuation& value_of) {
  Bindings extended;
  extended.reserve(locations.size());
  for (const Symbol location : locations) {
    const Binding* known = find_binding(bindings, location);
    extended.push_back({location, known != nullptr ? known->value : value_of(location)});
  }
  bindings = std::move(extended);
}

}  // namespace

Suspended pairs_at_risk(const Graph& graph, const Edge& edge) {
  const Frame& frame = *graph.frame;
  const Pair target = cut(edge.rests());
  if (frame.is_lifted(target)) {
    return {};
  }
  if (edge.from == kStart) {
    Suspended all(frame.pairs().size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  Suspended pairs = frame.needed_in(target);
  std::ranges::copy(graph.entries[edge.from].suspended, std::back_inserter(pairs));
  for (const Side side : kSides) {
    for (const auto& [variable, value] : *edge.outcomes[side].writes) {
      if (const std::optional<uint32_t> pair = frame.pair_of(Symbol::variable(side, variable))) {
        pairs.push_back(*pair);
      }
    }
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

void resume_pairs(const Frame& frame, const Valuation& after, Arrival& arrival) {
  if (arrival.suspended.empty()) {
    return;
  }
  const Suspended needed = frame.needed_in(arrival.pair);
  const auto value_of = [&](Symbol location) {
    const Binding* live = find_binding(arrival.values, location);
    return live != nullptr ? live->value : after(location);
  };
  std::erase_if(arrival.suspended, [&](uint32_t pair) {
    const Symbol left = frame.variable(pair, Side::left);
    const Term value = value_of(left);
    if (value != value_of(frame.variable(pair, Side::right)) ||
        std::ranges::binary_search(needed, pair)) {
      return false;
    }
    arrival.resumed.push_back({left, value});
    return true;
  });
  extend(arrival.values, frame.tracked(arrival.pair, arrival.suspended), after);
}

bool align_suspensions(const Product& product, const Frame& frame, Entry& entry, Arrival& arrival) {
  if (entry.suspended == arrival.suspended) {
    return false;
  }
  Suspended both;
  std::ranges::set_union(entry.suspended, arrival.suspended, std::back_inserter(both));
  const std::vector<Symbol> locations = frame.tracked(entry.pair, both);
  const auto left_of = [&](Symbol location) {
    return frame.variable(frame.pair_of(location).value_or(0), Side::left);
  };
  extend(arrival.values, locations, [&](Symbol location) {
    const Binding* resumed = find_binding(arrival.resumed, left_of(location));
    return resumed != nullptr ? resumed->value : product.location(left_of(location), entry.pair);
  });
  extend(entry.equalities, locations, [&](Symbol location) {
    const bool left_is_live = std::ranges::binary_search(locations, left_of(location));
    return product.location(left_is_live ? left_of(location) : location, entry.pair);
  });
  const bool changed = entry.suspended != both;
  entry.suspended = arrival.suspended = std::move(both);
  return changed;
}

Suspended differing_pairs(const Product& product, const Graph& graph, EntryIndex index) {
  const Valuation value_of = graph.valuation(product, index);
  Suspended pairs = graph.entries[index].suspended;
  std::erase_if(pairs, [&](uint32_t pair) {
    return value_of(graph.frame->variable(pair, Side::left)) ==
           value_of(graph.frame->variable(pair, Side::right));
  });
  return pairs;
}

}  // namespace leapcert
