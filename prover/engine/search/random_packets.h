// Looks for a counterexample by running packets that are built at random from the constants in the
// guards. It needs no solver, and hits faults that lie behind several turns of a loop.
#pragma once

#include <random>

#include "prover/base/deadline.h"
#include "prover/core/evidence.h"
#include "prover/engine/search/window_constants.h"

namespace leapcert {

// The same calls give the same results. Making one costs nothing.
class RandomPackets {
 public:
  RandomPackets(const Terms& terms, const Problem& problem, const Deadline& deadline)
      : terms_(terms), problem_(problem), deadline_(deadline) {}

  // Takes a turn, in which it matches a part of what the search has `done` since the last, until it
  // has run some thousands of packets. The first turns are passed over: most searches end in them.
  std::optional<Counterexample> advance(const SearchStatistics& done);

  // Runs one more packet, of fewer than `bits_below` bits. Gives it if it breaks the claim.
  std::optional<Counterexample> try_packet(uint32_t bits_below = UINT32_MAX);

 private:
  Sided<Store> starting_stores();
  BitVector packet_along(Side side, Store store, uint32_t bits_below);
  BitVector with_constants(BitVector window, const WindowConstants& constants);
  Target target_of(const State& state, Evaluator& evaluator);
  BitVector random_bits(uint32_t width);
  uint32_t below(size_t bound) { return static_cast<uint32_t>(random_() % bound); }

  const Terms& terms_;
  const Problem& problem_;
  const Deadline& deadline_;
  std::minstd_rand random_;  // with its default seed
  Sided<std::vector<WindowConstants>> constants_;
  size_t turns_ = 0;
  size_t packets_ = 0;
  size_t spent_ = 0;  // in guards and assignments evaluated
};

}  // namespace leapcert
