#include "prover/engine/search/decide.h"

#include "prover/engine/search/backward.h"
#include "prover/engine/search/minimise.h"
#include "prover/engine/search/passes.h"
#include "prover/engine/search/route_solver.h"
#include "prover/engine/search/stopped_search.h"

namespace leapcert {
namespace {

// These cost less than starting Z3 does.
constexpr size_t kLeapsBeforeBackward = 24;

std::shared_ptr<const Frame> first_frame(const Product& product, size_t frame_from) {
  const Problem& problem = product.problem();
  std::vector<SharedPair> pairs = compared_variables(product.terms(), problem);
  const size_t states =
      std::max(problem.automata.left.states.size(), problem.automata.right.states.size());
  if (pairs.size() * states < frame_from) {
    pairs.clear();
  }
  return std::make_shared<Frame>(product, std::move(pairs));
}

// Ends with a graph that proves the claim, or with a counterexample.
ForwardResult search(Product& product, Engine engine, size_t frame_from, RandomPackets* packets,
                     SearchStatistics& statistics) {
  const std::vector<Precision> ladder = engine == Engine::wp
                                            ? std::vector{Precision::pairs}
                                            : std::vector{Precision::joined, Precision::split};
  PathSearch path_search(product, statistics, packets);
  PathSearch* paths = engine == Engine::wp ? nullptr : &path_search;
  ForwardResult result;
  result.graph.frame = first_frame(product, engine == Engine::wp ? SIZE_MAX : frame_from);
  for (const Precision precision : ladder) {
    result = explore_forward(product, result.graph.frame, precision, paths, statistics);
    if (result.proved || result.counterexample) {
      return result;
    }
  }
  if (paths != nullptr && (result.counterexample = paths->advance(kLeapsBeforeBackward))) {
    return result;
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
  return search(product, Engine::automatic, kFrameFrom, nullptr, statistics).counterexample;
}

Decision decide(Terms& terms, const Problem& problem, Engine engine, const Deadline& deadline,
                size_t frame_from) {
  Decision decision;
  Product product(terms, problem, deadline);
  RandomPackets packets(terms, problem, deadline);
  WorkTally tally;
  try {
    ForwardResult result = search(product, engine, frame_from, &packets, decision.statistics);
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
