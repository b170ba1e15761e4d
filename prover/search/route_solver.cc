#include "prover/search/route_solver.h"

#include <algorithm>

#include "prover/core/rewrite.h"
#include "prover/solver/sat_solver.h"

namespace leapcert {
namespace {

// Runs both sides along a route, with a symbol for every bit that they depend on.
class RouteRun {
 public:
  explicit RouteRun(Product& product) : product_(product) {}

  // Returns false if the route is plainly impossible.
  bool follow(const Route& route) {
    for (size_t step = 0; step < route.size(); ++step) {
      const Leap leap =
          step == 0 ? product_.start()
                    : product_.leap(cut(route[step - 1]), valuation(), static_cast<uint32_t>(step),
                                    static_cast<uint32_t>(draws_.size()));
      inputs_.emplace_back(leap.input, leap.size);
      draws_.insert(draws_.end(), leap.draws.begin(), leap.draws.end());
      for (const Side side : kSides) {
        const auto outcome =
            std::ranges::find(leap.outcomes[side], route[step][side], &Outcome::rest);
        if (outcome == leap.outcomes[side].end()) {
          return false;
        }
        conditions_.push_back(outcome->guard);
        values_[Symbol::buffer(side)] = outcome->buffer;
        for (const auto& [variable, value] : *outcome->writes) {
          values_[Symbol::variable(side, variable)] = value;
        }
      }
    }
    return true;
  }

  std::optional<Counterexample> solve(Term wanted, SearchStatistics& statistics) {
    conditions_.push_back(instantiate(product_.terms(), wanted, valuation()));
    SatSolver solver(product_.terms(), product_.deadline());
    const Answer answer = solver.solve(conditions_);
    statistics.sat_calls += solver.calls();
    if (answer != Answer::satisfiable) {
      return std::nullopt;
    }
    return read_model(solver);
  }

 private:
  Valuation valuation() const {
    return [this](Symbol location) {
      const auto found = values_.find(location);
      return found != values_.end() ? found->second : product_.start_value(location);
    };
  }

  Counterexample read_model(SatSolver& solver) const {
    Evaluator model(product_.terms(), [&](const Node& leaf) {
      return solver.value(leaf.symbol, leaf.offset + leaf.width).slice(leaf.offset, leaf.width);
    });
    Counterexample example;
    for (const auto& [symbol, size] : inputs_) {
      example.packet = example.packet.followed_by(solver.value(symbol, size));
    }
    for (const Side side : kSides) {
      const size_t count = product_.problem().automata[side].variables.size();
      for (uint32_t variable = 0; variable < count; ++variable) {
        const Term start = product_.start_value(Symbol::variable(side, variable));
        example.stores[side].push_back(model.value(start));
      }
    }
    for (const Draw& draw : draws_) {
      if (model.holds(draw.taken)) {
        BitVector& noise = example.noise[draw.symbol.side];
        noise = noise.followed_by(solver.value(draw.symbol, draw.width));
      }
    }
    return example;
  }

  Product& product_;
  std::map<Symbol, Term> values_;
  std::vector<Term> conditions_;
  std::vector<std::pair<Symbol, uint32_t>> inputs_;
  std::vector<Draw> draws_;
};

}  // namespace

std::optional<Counterexample> solve_route(Product& product, const Route& route, Term wanted,
                                          SearchStatistics& statistics) {
  RouteRun run(product);
  return run.follow(route) ? run.solve(wanted, statistics) : std::nullopt;
}

}  // namespace leapcert
