#include "prover/engine/search/decide.h"

#include "prover/engine/search/backward.h"
#include "prover/engine/search/forward.h"
#include "prover/engine/search/minimise.h"
#include "prover/engine/search/route_solver.h"
#include "prover/engine/search/stopped_search.h"

namespace leapcert {
namespace {

// Ends with a graph that proves the claim, or with a counterexample.
ForwardResult search(Product& product, Engine engine, RandomPackets* packets,
                     SearchStatistics& statistics) {
  const std::vector<Precision> ladder = engine == Engine::wp
                                            ? std::vector{Precision::pairs}
                                            : std::vector{Precision::joined, Precision::split};
  PathSearch path_search(product, statistics, packets);
  PathSearch* paths = engine == Engine::wp ? nullptr : &path_search;
  ForwardResult result;
  for (const Precision precision : ladder) {
    result = explore_forward(product, precision, paths, statistics);
    if (result.proved || result.counterexample) {
      return result;
    }
  }
  result.counterexample = strengthen_backward(product, result.graph, paths, statistics);
  return result;
}

// The graph of a proof holds every pair that can be reached, and often some that cannot.
bool both_can_accept(Product& product, const Graph& graph, SearchStatistics& statistics) {
  std::optional<EntryIndex> nearest;
  for (const EntryIndex index : graph.reachable()) {
    const Entry& entry = graph.entries[index];
    if (product.accepts(entry.pair, Side::left) && product.accepts(entry.pair, Side::right) &&
        (!nearest || entry.depth < graph.entries[*nearest].depth)) {
      nearest = index;
    }
  }
  if (!nearest || solve_route(product, graph.route_to(*nearest), kTrue, statistics)) {
    return nearest.has_value();
  }
  Problem never_both = product.problem();
  never_both.claim.relation = Relation::unconstrained;
  never_both.claim.on_accept = kFalse;
  never_both.claim.on_failure.reset();
  Product other_product(product.terms(), never_both, product.deadline());
  return find_counterexample(other_product, statistics).has_value();
}

}  // namespace

std::optional<Counterexample> find_counterexample(Product& product, SearchStatistics& statistics) {
  // Random packets would not heed what the product excludes.
  return search(product, Engine::automatic, nullptr, statistics).counterexample;
}

Decision decide(Terms& terms, const Problem& problem, Engine engine, const Deadline& deadline) {
  Decision decision;
  Product product(terms, problem, deadline);
  RandomPackets packets(terms, problem, deadline);
  WorkTally tally;
  try {
    ForwardResult result = search(product, engine, &packets, decision.statistics);
    if (result.counterexample) {
      decision.evidence = minimise(terms, problem, std::move(*result.counterexample), deadline);
    } else {
      decision.evidence = extract_relation(product, result.graph);
      decision.vacuous = !both_can_accept(product, result.graph, decision.statistics);
    }
  } catch (const Undecided& cause) {
    throw StoppedSearch(cause, terms, problem, decision.statistics, tally);
  }
  return decision;
}

}  // namespace leapcert
