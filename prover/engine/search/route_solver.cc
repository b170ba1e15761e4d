#include "prover/engine/search/route_solver.h"

#include <algorithm>

#include "prover/core/rewrite.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {
namespace {

// Joins halves, since adding one part at a time would take quadratic time.
BitVector joined(std::span<const BitVector> parts) {
  if (parts.size() <= 1) {
    return parts.empty() ? BitVector() : parts[0];
  }
  return joined(parts.first(parts.size() / 2)).followed_by(joined(parts.subspan(parts.size() / 2)));
}

}  // namespace

Valuation RouteRun::valuation() const {
  return [this](Symbol location) {
    const auto found = values_.find(location);
    return found != values_.end() ? found->second : product_->start_value(location);
  };
}

Leap RouteRun::next_leap() const {
  if (inputs_.empty()) {
    return product_->start();
  }
  return product_->leap(pair_, valuation(),
                        {.number = static_cast<uint32_t>(inputs_.size()),
                         .first_draw = static_cast<uint32_t>(draws_.size())});
}

void RouteRun::take(const Leap& leap, const Outcome& left, const Outcome& right) {
  Terms& terms = product_->terms();
  inputs_.emplace_back(leap.input, leap.size);
  draws_.insert(draws_.end(), leap.draws.begin(), leap.draws.end());
  pair_ = cut({{left.rest, right.rest}});
  recent_.push_back(terms.bit_and(left.guard, right.guard));
  condition_ = terms.bit_and(condition_, recent_.back());
  for (const Side side : kSides) {
    const Outcome& outcome = side == Side::left ? left : right;
    values_[Symbol::buffer(side)] = outcome.buffer;
    for (const auto& [variable, value] : *outcome.writes) {
      values_[Symbol::variable(side, variable)] = value;
    }
  }
}

bool RouteRun::leap_to(const Pair& target) {
  const Leap leap = next_leap();
  for (const Outcome& left : leap.outcomes.left) {
    for (const Outcome& right : leap.outcomes.right) {
      if (const Pair pair = cut({{left.rest, right.rest}});
          pair.left == target.left && pair.right == target.right) {
        take(leap, left, right);
        return true;
      }
    }
  }
  return false;
}

Term RouteRun::recent_condition() {
  Terms& terms = product_->terms();
  const Valuation value_of = valuation();
  std::vector<Term> held;
  for (const Symbol location : inputs_.empty() ? std::vector<Symbol>() : product_->live_in(pair_)) {
    held.push_back(value_of(location));
  }
  const std::set<Symbol> symbols = symbols_of(terms, held);
  std::erase_if(recent_, [&](Term condition) {
    return std::ranges::none_of(symbols_of(terms, {&condition, 1}),
                                [&](Symbol symbol) { return symbols.contains(symbol); });
  });
  return terms.all_of(recent_);
}

std::optional<Counterexample> RouteRun::solve(Term wanted, SearchStatistics& statistics) const {
  SatSolver solver(product_->terms(), product_->deadline());
  const Answer answer =
      solver.solve(std::array{condition_, instantiate(product_->terms(), wanted, valuation())});
  statistics.sat_calls += solver.calls();
  if (answer != Answer::satisfiable) {
    return std::nullopt;
  }
  Evaluator model(product_->terms(), [&](const Node& leaf) {
    return solver.value(leaf.symbol, leaf.offset, leaf.width);
  });
  std::vector<BitVector> parts;
  parts.reserve(inputs_.size());
  for (const auto& [symbol, size] : inputs_) {
    parts.push_back(solver.value(symbol, 0, size));
  }
  Counterexample example;
  example.packet = joined(parts);
  for (const Side side : kSides) {
    const size_t count = product_->problem().automata[side].variables.size();
    for (uint32_t variable = 0; variable < count; ++variable) {
      example.stores[side].push_back(
          model.value(product_->start_value(Symbol::variable(side, variable))));
    }
    parts.clear();
    for (const Draw& draw : draws_) {
      if (draw.symbol.side == side && model.holds(draw.taken)) {
        parts.push_back(solver.value(draw.symbol, 0, draw.width));
      }
    }
    example.noise[side] = joined(parts);
  }
  return example;
}

std::optional<Counterexample> solve_route(Product& product, const Route& route, Term wanted,
                                          SearchStatistics& statistics) {
  RouteRun run(product);
  for (const Pair& rests : route) {
    const Leap leap = run.next_leap();
    const auto left = std::ranges::find(leap.outcomes.left, rests.left, &Outcome::rest);
    const auto right = std::ranges::find(leap.outcomes.right, rests.right, &Outcome::rest);
    if (left == leap.outcomes.left.end() || right == leap.outcomes.right.end()) {
      return std::nullopt;
    }
    run.take(leap, *left, *right);
  }
  return run.solve(wanted, statistics);
}

}  // namespace leapcert
