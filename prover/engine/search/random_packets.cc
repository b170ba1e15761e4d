#include "prover/engine/search/random_packets.h"

namespace leapcert {
namespace {

constexpr size_t kMostPackets = 8192;
constexpr size_t kTurnsPassedOver = 32;
constexpr size_t kEvaluationsPerCall = 100;    // or per leap
constexpr size_t kVariablesPerEvaluation = 8;  // copying this many costs about as much
constexpr uint32_t kLongestRandomPacket = 8 * 2048;
constexpr size_t kLongestWalk = 1024;  // in states
constexpr size_t kTriesToAvoidReject = 4;
constexpr uint32_t kPayloadBits = 8 * 64;

BitVector with_bits_at(const BitVector& bits, uint32_t offset, const BitVector& value) {
  const mpz_class change = bits.slice(offset, value.width()).value() ^ value.value();
  return {bits.width(), bits.value() ^ (change << (bits.width() - offset - value.width()))};
}

}  // namespace

std::optional<Counterexample> RandomPackets::advance(const SearchStatistics& done) {
  if (++turns_ <= kTurnsPassedOver) {
    return std::nullopt;
  }
  const size_t allowed = (done.leaps + done.sat_calls) * kEvaluationsPerCall;
  std::optional<Counterexample> shortest;
  while (!shortest && spent_ < allowed && packets_ < kMostPackets) {
    shortest = try_packet();
  }
  // Half as much again goes to finding a shorter one.
  const size_t spent_at_most = spent_ + spent_ / 2;
  while (shortest && spent_ < spent_at_most) {
    if (std::optional<Counterexample> shorter = try_packet(shortest->packet.width())) {
      shortest = std::move(shorter);
    }
  }
  return shortest;
}

std::optional<Counterexample> RandomPackets::try_packet(uint32_t bits_below) {
  deadline_.check();
  const Side guide = kSides[packets_++ % 2];
  if (constants_[guide].empty()) {
    constants_[guide] = window_constants(terms_, problem_.automata[guide]);
  }
  Counterexample example;
  example.stores = starting_stores();
  BitVector packet =
      packet_along(guide, example.stores[guide], std::min(bits_below, kLongestRandomPacket));
  // The other side may read on, or may accept with less.
  const uint32_t unit = problem_.claim.unit;
  uint32_t length = (packet.width() + (below(4) == 0 ? 0 : kPayloadBits) + unit - 1) / unit * unit;
  if (length > 0 && below(16) == 0) {
    length = below(length / unit) * unit;
  }
  if (length > packet.width()) {
    packet = packet.followed_by({length - packet.width(), 0});
  }
  example.packet = packet.slice(0, length);

  Sided<Run> runs;
  uint32_t bits_read = 0;
  for (const Side side : kSides) {
    const Automaton& automaton = problem_.automata[side];
    runs[side] = run_automaton(terms_, automaton, example.packet, example.stores[side], {},
                               [&](const Step& step, Evaluator&) {
                                 const State& state = automaton.states[step.state];
                                 bits_read = std::max(bits_read, step.offset + state.need);
                                 spent_ += 1 + step.case_taken.value_or(state.cases.size()) +
                                           state.assignments.size();
                               });
  }
  if (find_breach(terms_, problem_.claim, runs.left, runs.right) == Breach::none) {
    return std::nullopt;
  }
  // Neither run can tell that the rest is gone.
  example.packet = example.packet.slice(0, (bits_read + unit - 1) / unit * unit);
  return example.packet.width() < bits_below ? std::optional(std::move(example)) : std::nullopt;
}

Sided<Store> RandomPackets::starting_stores() {
  const bool are_zero = below(4) != 0;
  Sided<Store> stores;
  for (const Side side : kSides) {
    for (const Variable& variable : problem_.automata[side].variables) {
      stores[side].push_back(are_zero ? BitVector(variable.width, 0) : random_bits(variable.width));
    }
    spent_ += 1 + stores[side].size() / kVariablesPerEvaluation;
  }
  for (const SharedPair& pair : problem_.claim.shared) {
    stores.right[pair.right] = stores.left[pair.left];
  }
  return stores;
}

// Walks one side, and makes up each window as it gets there. A state may overwrite bits at which an
// earlier one only looked, so the walk need not be the packet's run. That puts what a wide
// lookahead tests for at every offset.
BitVector RandomPackets::packet_along(Side side, Store store, uint32_t bits_below) {
  BitVector consumed;
  BitVector ahead;
  Target place = 0;
  for (size_t steps = 0; !is_finished(place) && steps < kLongestWalk; ++steps) {
    const State& state = problem_.automata[side].states[place];
    const WindowConstants& constants = constants_[side][place];
    if (consumed.width() + state.need >= bits_below || (state.accepts_at_end && below(8) == 0)) {
      break;
    }
    BitVector window;
    const Evaluator::LeafValue read = [&](const Node& leaf) {
      if (leaf.symbol.kind == Symbol::Kind::noise) {
        return BitVector(leaf.width, 0);
      }
      const bool is_window = leaf.symbol.kind == Symbol::Kind::window;
      return (is_window ? window : store[leaf.symbol.index]).slice(leaf.offset, leaf.width);
    };
    // Most rejects end a packet before it gets anywhere, but some are the fault.
    std::optional<Evaluator> evaluator;
    size_t tries = state.need == 0 || below(16) == 0 ? 1 : kTriesToAvoidReject;
    do {
      const uint32_t fresh = state.need - std::min(state.need, ahead.width());
      window = with_constants(ahead.followed_by(random_bits(fresh)), constants);
      place = target_of(state, evaluator.emplace(terms_, read));
    } while (place == kReject && --tries > 0);

    for (const Assignment& assignment : state.assignments) {
      evaluator->value(assignment.value);  // all read the store as it was
    }
    for (const Assignment& assignment : state.assignments) {
      store[assignment.variable] = evaluator->value(assignment.value);
    }
    spent_ += 1 + state.assignments.size();
    consumed = consumed.followed_by(window.slice(0, state.consume));
    ahead = window.slice(state.consume, window.width() - state.consume);
  }
  return consumed.followed_by(ahead);
}

BitVector RandomPackets::with_constants(BitVector window, const WindowConstants& constants) {
  for (const auto& [field, values] : constants.numbers) {
    const auto [offset, width] = field;
    if (const uint32_t kind = below(4); kind == 0) {
      const BitVector& value = values[below(values.size())];
      window = with_bits_at(window, offset, {width, value.value() + below(3) - 1});
    } else if (kind != 1) {
      window = with_bits_at(window, offset, {width, below(kind == 2 ? 8 : 32)});
    }
  }
  // One turn is left for the default case.
  if (const size_t index = below(constants.keys.size() + 1); index < constants.keys.size()) {
    const std::vector<WindowValue>& key = constants.keys[index];
    // A guard may allow several values in one field, and the last one written stays.
    const size_t first = below(key.size());
    for (size_t count = 0; count < key.size(); ++count) {
      const WindowValue& part = key[(first + count) % key.size()];
      window = with_bits_at(window, part.offset, part.value);
    }
  }
  return window;
}

Target RandomPackets::target_of(const State& state, Evaluator& evaluator) {
  for (const Case& branch : state.cases) {
    ++spent_;
    if (evaluator.holds(branch.guard)) {
      return branch.target;
    }
  }
  return kReject;
}

BitVector RandomPackets::random_bits(uint32_t width) {
  std::string bytes((width + 7) / 8, '\0');
  for (char& byte : bytes) {
    byte = static_cast<char>(random_() >> 8U);
  }
  return BitVector::from_bytes(bytes, width);
}

}  // namespace leapcert
