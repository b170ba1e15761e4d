// Builds a relation from its first entry outwards, with one entry for each key that is asked for.
#pragma once

#include <functional>

#include "prover/base/numbering.h"
#include "prover/core/evidence.h"

namespace leapcert::netkat {

inline constexpr size_t kMaxEntries = 200'000;

// An entry is the two sides at these templates, with the packets that get to `node` at `place`.
struct EntryKey {
  Template left;
  Template right;
  uint32_t node = 0;
  uint32_t place = 0;
  std::strong_ordering operator<=>(const EntryKey& that) const = default;
  bool operator==(const EntryKey& that) const = default;
};

// Fills in the facts of an entry in which a side is running, and gives its successors.
using DescribeEntry = std::function<std::vector<EntryKey>(const EntryKey&, RelationEntry&)>;

// Starts with both sides in state 0. Throws `Undecided` past `kMaxEntries`.
inline ProofRelation build_relation(const DescribeEntry& describe) {
  Numbering<EntryKey> keys;
  ProofRelation relation{{}, {keys.number({})}};
  for (uint32_t number = 0; number < keys.size(); ++number) {
    if (keys.size() > kMaxEntries) {
      throw Undecided(fmt::format("the proof is over the limit of {} entries", kMaxEntries));
    }
    const EntryKey& key = keys[number];
    RelationEntry& entry = relation.entries.emplace_back();
    entry.pair = {{key.left, key.right}};
    if (!entry.pair.finished()) {
      for (const EntryKey& successor : describe(key, entry)) {
        entry.successors.push_back(keys.number(successor));
      }
    }
  }
  return relation;
}

}  // namespace leapcert::netkat
