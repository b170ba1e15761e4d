// Looks for a counterexample by following single routes exactly, with no facts and no joins.
//
// It proves nothing, and runs beside the passes that do: where they must first work through every
// value of a counter, some route to a difference is often easy to hit. It takes the waiting route
// that a random walk is likeliest to follow, and dives from there along random branches, ever
// deeper as time goes on.
#pragma once

#include <map>
#include <random>

#include "prover/core/interpreter.h"
#include "prover/engine/search/random_packets.h"
#include "prover/engine/search/route_solver.h"

namespace leapcert {

class PathSearch {
 public:
  // The condition on the variables under which a packet that ends in a pair is wanted.
  using Goal = std::function<Term(const Pair&)>;

  // `packets`, unless it is null, shares every turn.
  PathSearch(Product& product, SearchStatistics& statistics, RandomPackets* packets = nullptr);
  // Looks for another kind of packet, among those that follow `start`.
  PathSearch(Product& product, SearchStatistics& statistics, RouteRun start, Goal goal);

  // Explores up to this many more leaps. One that depends on many before it counts as several.
  std::optional<Counterexample> advance(size_t leaps);

 private:
  std::optional<Counterexample> expand(RouteRun& run, uint64_t rarity);

  Product& product_;
  SearchStatistics& statistics_;
  Goal goal_;
  RandomPackets* packets_ = nullptr;
  std::mt19937 random_;  // with its default seed, so that results repeat
  // By rarity: about the number of coin tosses that lead a random walk there.
  std::multimap<uint64_t, RouteRun> waiting_;
  std::optional<std::pair<uint64_t, RouteRun>> diving_;
  int64_t credit_ = 0;  // in leaps
  size_t leaps_ = 0;
  size_t dive_ends_ = 0;  // at this count of leaps
};

}  // namespace leapcert
