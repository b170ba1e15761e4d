#include <array>

#include "prover/lang/abnf/derivatives.h"

namespace leapcert::abnf {
namespace {

constexpr uint32_t kFailed = UINT32_MAX;  // in place of a state
constexpr size_t kMaxPairs = size_t{1} << 22U;

constexpr std::array<Range, 6> kPlainestFirst = {
    {{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'!', '~'}, {' ', ' '}, {0, kLargestValue}}};

struct Move {
  size_t rank = 0;  // of its symbol, in `kPlainestFirst`
  uint32_t symbol = 0;
  Sided<uint32_t> targets;
};

Move plainest_move(Range range, Sided<uint32_t> targets) {
  size_t rank = 0;
  while (kPlainestFirst[rank].last < range.first || kPlainestFirst[rank].first > range.last) {
    ++rank;
  }
  return {rank, std::max(range.first, kPlainestFirst[rank].first), targets};
}

// A move for each range of symbols that both sides treat alike, and that one of them takes.
std::vector<Move> moves_of(Sided<std::span<const DfaEdge>> edges) {
  std::vector<Move> moves;
  for (uint32_t first = 0; !edges.left.empty() || !edges.right.empty();) {
    uint32_t last = kLargestValue;
    Sided<uint32_t> targets = {kFailed, kFailed};
    for (const Side side : kSides) {
      if (!edges[side].empty()) {
        const DfaEdge& edge = edges[side].front();
        const bool has_begun = edge.symbols.first <= first;
        targets[side] = has_begun ? edge.target : kFailed;
        last = std::min(last, has_begun ? edge.symbols.last : edge.symbols.first - 1);
      }
    }
    if (targets.left != kFailed || targets.right != kFailed) {
      moves.push_back(plainest_move({first, last}, targets));
    }
    for (const Side side : kSides) {
      if (!edges[side].empty() && edges[side].front().symbols.last == last) {
        edges[side] = edges[side].subspan(1);
      }
    }
    first = last + 1;
  }
  std::ranges::stable_sort(moves, {}, &Move::rank);
  return moves;
}

struct Visit {
  Sided<uint32_t> states;
  uint32_t parent = 0;
  uint32_t symbol = 0;  // that led here from the parent
};

Symbols string_to(const std::vector<Visit>& visits, uint32_t index) {
  Symbols symbols;
  for (; index != 0; index = visits[index].parent) {
    symbols.push_back(visits[index].symbol);
  }
  std::ranges::reverse(symbols);
  return symbols;
}

}  // namespace

std::optional<Symbols> shortest_difference(const Dfa& left, const Dfa& right, const Claim& claim,
                                           const Deadline& deadline) {
  const DfaState failed;
  std::vector<Visit> visits = {{{0, 0}}};
  std::unordered_set<uint64_t> seen = {0};
  for (uint32_t index = 0; index < visits.size(); ++index) {
    deadline.check();
    const Sided<uint32_t> states = visits[index].states;
    const DfaState& on_left = states.left == kFailed ? failed : left[states.left];
    const DfaState& on_right = states.right == kFailed ? failed : right[states.right];
    if (on_left.is_final != on_right.is_final &&
        must_follow(claim, on_left.is_final ? Side::left : Side::right)) {
      return string_to(visits, index);
    }
    for (const Move& move : moves_of({on_left.edges, on_right.edges})) {
      if (seen.insert(uint64_t{move.targets.left} << 32U | move.targets.right).second) {
        visits.push_back({move.targets, index, move.symbol});
      }
    }
    if (visits.size() > kMaxPairs) {
      throw Undecided(fmt::format("the rules are over the limit of {} pairs of states", kMaxPairs));
    }
  }
  return std::nullopt;
}

}  // namespace leapcert::abnf
