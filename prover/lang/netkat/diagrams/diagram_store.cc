// How diagrams are kept and read. diagrams.cc has the operations on them.
#include <algorithm>
#include <memory>
#include <utility>

#include "prover/lang/netkat/diagrams/diagrams.h"

namespace leapcert::netkat {
namespace {

constexpr size_t kFirstTableSize = 1024;
constexpr size_t kHeaderEdges = 2;
constexpr uint64_t kStepsPerList = 6;

uint64_t mixed(uint64_t hash, uint32_t high, uint32_t low) {
  hash = (hash ^ (uint64_t{high} << 32U | low)) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 32U);
}

}  // namespace

// The empty row and `kNothing` share the number 0.
Diagrams::Diagrams() : lists_(2), list_slots_(kFirstTableSize), memos_(kFirstTableSize) {}

uint32_t Diagrams::intern(std::span<const Edge> list) {
  if (list.empty()) {
    return 0;
  }
  uint64_t wide_hash = list.size();
  for (const Edge& edge : list) {
    wide_hash = mixed(wide_hash, static_cast<uint32_t>(edge.value), edge.to);
  }
  const auto hash = static_cast<uint32_t>(wide_hash);
  size_t slot = hash & (list_slots_.size() - 1);
  for (; list_slots_[slot].second != 0; slot = (slot + 1) & (list_slots_.size() - 1)) {
    if (const auto [known_hash, known] = list_slots_[slot];
        known_hash == hash && std::ranges::equal(lists_[known], list)) {
      return known;
    }
  }
  allowance_.spend(kStepsPerList + list.size());
  Edge* stored = std::pmr::polymorphic_allocator<Edge>(&memory_).allocate(list.size());
  std::ranges::uninitialized_copy(list, std::span(stored, list.size()));
  const auto number = static_cast<uint32_t>(lists_.size());
  lists_.emplace_back(stored, list.size());
  list_slots_[slot] = {hash, number};
  if (2 * lists_.size() > list_slots_.size()) {
    const size_t mask = 2 * list_slots_.size() - 1;
    for (const auto& entry : std::exchange(list_slots_, decltype(list_slots_)(mask + 1))) {
      size_t free = entry.first & mask;
      while (entry.second != 0 && list_slots_[free].second != 0) {
        free = (free + 1) & mask;
      }
      list_slots_[free] = entry.second != 0 ? entry : list_slots_[free];
    }
  }
  return number;
}

Diagrams::Memo& Diagrams::slot_for(uint32_t first, uint32_t second) {
  if (2 * memo_count_ > memos_.size()) {
    for (const Memo& memo : std::exchange(memos_, std::vector<Memo>(2 * memos_.size()))) {
      if (memo.first != 0) {
        slot_for(memo.first, memo.second) = memo;
      }
    }
  }
  const size_t mask = memos_.size() - 1;
  size_t slot = mixed(0, first, second) & mask;
  while (memos_[slot].first != 0 &&
         (memos_[slot].first != first || memos_[slot].second != second)) {
    slot = (slot + 1) & mask;
  }
  return memos_[slot];
}

Diagram Diagrams::make(Level level, Diagram keep, Row sets, std::span<const Edge> cases) {
  Edges node;
  node.reserve(kHeaderEdges + cases.size());
  node.push_back({static_cast<Value>(level), keep});
  node.push_back({0, intern(sets)});
  Edges scratch;
  for (const Edge& one_case : cases) {
    if (!std::ranges::equal(row(one_case), default_row({keep, sets}, one_case.value, scratch))) {
      node.push_back(one_case);
    }
  }
  return node.size() == kHeaderEdges && sets.empty() ? keep : intern(node);
}

Edge Diagrams::set_case(Value value, Diagram later) {
  const Edge stays{value, later};
  return {value, later == kNothing ? 0 : intern({&stays, 1})};
}

Level Diagrams::top(Diagram diagram) const {
  return diagram <= kIdentity ? UINT32_MAX : static_cast<Level>(lists_[diagram][0].value);
}

Branching Diagrams::at(Diagram diagram, Level level) const {
  if (top(diagram) != level) {
    return {diagram};
  }
  const std::span<const Edge> node = lists_[diagram];
  return {node[0].to, row(node[1]), node.subspan(kHeaderEdges)};
}

Row Diagrams::default_row(const Branching& branching, Value value, Edges& scratch) {
  if (branching.keep == kNothing) {
    return branching.sets;
  }
  scratch.assign(branching.sets.begin(), branching.sets.end());
  const auto place = std::ranges::lower_bound(scratch, value, {}, &Edge::value);
  if (place != scratch.end() && place->value == value) {
    place->to = unite(place->to, branching.keep);
  } else {
    scratch.insert(place, {value, branching.keep});
  }
  return scratch;
}

Row Diagrams::row_for(const Branching& branching, Value value, Edges& scratch) {
  const auto found = std::ranges::lower_bound(branching.cases, value, {}, &Edge::value);
  return found != branching.cases.end() && found->value == value
             ? row(*found)
             : default_row(branching, value, scratch);
}

Diagram Diagrams::given(Diagram set, Level level, Value value) const {
  const Branching branching = at(set, level);
  const auto found = std::ranges::lower_bound(branching.cases, value, {}, &Edge::value);
  if (found == branching.cases.end() || found->value != value) {
    return branching.keep;
  }
  return row(*found).empty() ? kNothing : row(*found)[0].to;
}

}  // namespace leapcert::netkat
