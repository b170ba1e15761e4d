#include "prover/engine/search/backward.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

#include "prover/core/rewrite.h"
#include "prover/engine/search/projection.h"
#include "prover/engine/search/route_solver.h"
#include "prover/engine/solver/smt_solver.h"

namespace leapcert {
namespace {

// The search for paths gets about as much time as Z3 does.
constexpr size_t kLeapsPerCondition = 2;

// The conjuncts of one entry, over its representatives.
class Premises {
 public:
  bool contains(Term conjunct) const { return all_.contains(conjunct); }

  void add(const Terms& terms, Term conjunct) {
    if (all_.insert(conjunct).second) {
      for (const Symbol symbol : symbols_of(terms, {&conjunct, 1})) {
        by_symbol_[symbol].push_back(conjunct);
      }
    }
  }

  // Adds to `query` the conjuncts that are linked to it by a chain of common symbols. The others
  // cannot bear on it, and there are often hundreds.
  void add_relevant(const Terms& terms, std::vector<Term>& query) const {
    std::set<Symbol> seen;
    std::unordered_set<Term, TermHash> added;
    for (size_t done = 0; done < query.size();) {
      const std::set<Symbol> symbols = symbols_of(terms, std::span(query).subspan(done));
      done = query.size();
      for (const Symbol symbol : symbols) {
        const auto found = by_symbol_.find(symbol);
        if (found != by_symbol_.end() && seen.insert(symbol).second) {
          std::ranges::copy_if(found->second, std::back_inserter(query),
                               [&](Term conjunct) { return added.insert(conjunct).second; });
        }
      }
    }
  }

 private:
  std::unordered_set<Term, TermHash> all_;
  std::map<Symbol, std::vector<Term>> by_symbol_;
};

// A conjunct that an entry must have. From any configuration of the entry that breaks it, some leap
// takes `edge` and breaks the demand `cause`; without an edge, that configuration breaks the claim.
struct Demand {
  EntryIndex entry = 0;
  Term conjunct;
  const Edge* edge = nullptr;
  size_t cause = 0;
};

class Strengthener {
 public:
  Strengthener(Product& product, Graph& graph, SearchStatistics& statistics)
      : product_(product),
        terms_(product.terms()),
        graph_(graph),
        statistics_(statistics),
        solver_(terms_, product.deadline()),
        premises_(graph.entries.size()),
        incoming_(graph.entries.size()) {}

  std::optional<Counterexample> run(PathSearch* paths) {
    for (const Edge& edge : graph_.initial_edges) {
      incoming_[edge.to].push_back(&edge);
    }
    for (const EntryIndex index : graph_.reachable()) {
      for (const Edge& edge : graph_.entries[index].edges) {
        incoming_[edge.to].push_back(&edge);
      }
      demand_claim(index);
    }
    std::optional<Counterexample> example;
    // In the order of their making, so that the first packet to be found has few leaps.
    for (size_t next = 0; next < demands_.size() && !example; ++next) {
      example = push_back_over_edges(next);
      if (!example && paths != nullptr) {
        example = paths->advance(kLeapsPerCondition * std::exchange(conditions_asked_, 0));
      }
    }
    statistics_.smt_calls += solver_.calls();
    statistics_.backward_conjuncts += demands_.size();
    return example;
  }

 private:
  void demand_claim(EntryIndex index) {
    for (const Term premise : graph_.premises(product_, index)) {
      premises_[index].add(terms_, premise);
    }
    const Term claim = product_.claim_in(graph_.entries[index].pair);
    add_demands({index, instantiate(terms_, claim, graph_.valuation(product_, index))});
  }

  void add_demands(Demand demand) {
    for (const Term conjunct : conjuncts_of(terms_, demand.conjunct)) {
      if (!premises_[demand.entry].contains(conjunct)) {
        premises_[demand.entry].add(terms_, conjunct);
        graph_.entries[demand.entry].conjuncts.push_back(conjunct);
        demand.conjunct = conjunct;
        demands_.push_back(demand);
      }
    }
  }

  std::optional<Counterexample> push_back_over_edges(size_t index) {
    const Demand demand = demands_[index];
    if (demand.conjunct != kFalse && premises_[demand.entry].contains(kFalse)) {
      return std::nullopt;
    }
    for (const Edge* edge : incoming_[demand.entry]) {
      product_.deadline().check();
      const Term goal =
          instantiate(terms_, demand.conjunct, graph_.valuation_after(product_, *edge));
      const Term guard = terms_.bit_and(edge->outcomes.left.guard, edge->outcomes.right.guard);
      if (edge->from != kStart) {
        for (const Term part : conjuncts_of(terms_, goal)) {
          demand_precondition(guard, part, {edge->from, kTrue, edge, index});
        }
      } else if (goal != kTrue && solver_.satisfiable(std::array{guard, terms_.bit_not(goal)})) {
        return packet_from(*edge, index);
      }
    }
    return std::nullopt;
  }

  // Adds instances of "guard implies goal" to the edge's source, until all are entailed.
  void demand_precondition(Term guard, Term goal, Demand demand) {
    const Premises& premises = premises_[demand.entry];
    const Term escapes = terms_.bit_and(guard, terms_.bit_not(goal));
    while (escapes != kFalse && !premises.contains(goal) && !premises.contains(kFalse)) {
      std::vector<Term> query = {escapes};
      premises.add_relevant(terms_, query);
      conditions_asked_ += query.size();
      if (!solver_.satisfiable(query)) {
        return;
      }
      const Term instance =
          project(terms_, escapes, [this](const Node& leaf) { return solver_.value(leaf); });
      demand.conjunct = terms_.bit_not(instance);
      const size_t before = demands_.size();
      add_demands(demand);
      ensure(demands_.size() > before, "an instance rules out the model that it came from");
    }
  }

  Counterexample packet_from(const Edge& initial_edge, size_t index) {
    Route route = {initial_edge.rests()};
    for (; demands_[index].edge != nullptr; index = demands_[index].cause) {
      route.push_back(demands_[index].edge->rests());
    }
    const Term broken = terms_.bit_not(product_.claim_in(cut(route.back())));
    std::optional<Counterexample> example = solve_route(product_, route, broken, statistics_);
    if (!example) {
      throw std::logic_error("a chain of broken preconditions leads to a packet");
    }
    return std::move(*example);
  }

  Product& product_;
  Terms& terms_;
  Graph& graph_;
  SearchStatistics& statistics_;
  SmtSolver solver_;
  std::vector<Premises> premises_;
  std::vector<std::vector<const Edge*>> incoming_;
  std::vector<Demand> demands_;
  size_t conditions_asked_ = 0;  // of Z3, since the search for paths had its turn
};

}  // namespace

std::optional<Counterexample> strengthen_backward(Product& product, Graph& graph, PathSearch* paths,
                                                  SearchStatistics& statistics) {
  return Strengthener(product, graph, statistics).run(paths);
}

}  // namespace leapcert
