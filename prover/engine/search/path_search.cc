#include "prover/engine/search/path_search.h"

#include <bit>

#include "prover/engine/search/feasible_pairs.h"

namespace leapcert {
namespace {

// Bounds its memory. The routes that would be taken last are dropped.
constexpr size_t kMaxWaiting = 1000;
constexpr size_t kShortestDive = 16;
constexpr size_t kCheapHistory = 8;

}  // namespace

PathSearch::PathSearch(Product& product, SearchStatistics& statistics, RandomPackets* packets)
    : PathSearch(product, statistics, RouteRun(product), [&product](const Pair& pair) {
        return product.terms().bit_not(product.claim_in(pair));
      }) {
  packets_ = packets;
}

PathSearch::PathSearch(Product& product, SearchStatistics& statistics, RouteRun start, Goal goal)
    : product_(product), statistics_(statistics), goal_(std::move(goal)) {
  waiting_.emplace(0, std::move(start));
}

std::optional<Counterexample> PathSearch::advance(size_t leaps) {
  credit_ += static_cast<int64_t>(leaps);
  while (credit_ > 0 && (diving_ || !waiting_.empty())) {
    if (!diving_) {
      auto likeliest = waiting_.extract(waiting_.begin());
      diving_.emplace(likeliest.key(), std::move(likeliest.mapped()));
      dive_ends_ = leaps_ + kShortestDive + leaps_ / 2;
    }
    auto [rarity, run] = std::move(*diving_);
    diving_.reset();
    // Such a leap takes quadratic time, and would starve the passes that take turns with this one.
    const size_t weight = run.recent_leaps() / kCheapHistory;
    credit_ -= static_cast<int64_t>(1 + weight * weight);
    if (std::optional<Counterexample> example = expand(run, rarity)) {
      return example;
    }
  }
  return packets_ != nullptr ? packets_->advance(statistics_) : std::nullopt;
}

std::optional<Counterexample> PathSearch::expand(RouteRun& run, uint64_t rarity) {
  ++leaps_;
  ++statistics_.leaps;
  const Leap leap = run.next_leap();
  SatSolver solver(product_.terms(), product_.deadline());
  std::vector<RouteRun> successors;
  for (const auto& [left, right] : feasible_pairs(product_, leap, run.recent_condition(), solver)) {
    RouteRun next = run;
    next.take(leap, *left, *right);

    if (std::optional<Counterexample> example = next.solve(goal_(next.pair()), statistics_)) {
      return example;
    }
    if (!next.pair().finished()) {
      successors.push_back(std::move(next));
    }
  }
  statistics_.sat_calls += solver.calls();

  rarity += std::bit_width(successors.size());
  if (!successors.empty() && leaps_ < dive_ends_) {
    std::swap(successors[random_() % successors.size()], successors.back());
    diving_.emplace(rarity, std::move(successors.back()));
    successors.pop_back();
  }
  for (RouteRun& next : successors) {
    waiting_.emplace(rarity, std::move(next));
    if (waiting_.size() > kMaxWaiting) {
      waiting_.erase(std::prev(waiting_.end()));
    }
  }
  return std::nullopt;
}

}  // namespace leapcert
