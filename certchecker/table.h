// A hash table in one block of memory, since a formula makes many tables that live briefly.
#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace certchecker {

// A certificate chooses the keys. With a hash that it cannot know, it cannot make them collide. A
// table cannot be iterated, so no result depends on the seed.
inline uint64_t seeded_hash(uint64_t key) {
  static const uint64_t seed = std::random_device()();
  key = (key ^ (key >> 29U)) * (0x9e3779b97f4a7c15U + 2 * seed);
  return ((key ^ (key >> 32U)) * 0xd6e8feb86659fd93U) >> 32U;
}

template <typename Value>
class Table {
 public:
  // A key that is new gets `Value()`. The reference lasts until the next call.
  Value& operator[](uint64_t key) {
    if (2 * used_ >= slots_.size()) {
      grow();
    }
    Slot& slot = slot_for(key);
    used_ += slot.key == kNoKey ? 1 : 0;
    slot.key = key;
    return slot.value;
  }

 private:
  static constexpr uint64_t kNoKey = UINT64_MAX;
  struct Slot {
    uint64_t key = kNoKey;
    Value value = Value();
  };

  // The slot that has `key`, or else the free one where it belongs.
  Slot& slot_for(uint64_t key) {
    for (uint64_t index = seeded_hash(key);; ++index) {
      if (Slot& slot = slots_[index & (slots_.size() - 1)]; slot.key == key || slot.key == kNoKey) {
        return slot;
      }
    }
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, {});
    slots_.resize(old.empty() ? 32 : 2 * old.size());
    for (const Slot& slot : old) {
      if (slot.key != kNoKey) {
        slot_for(slot.key) = slot;
      }
    }
  }

  std::vector<Slot> slots_;  // a power of two of them, at most half in use
  size_t used_ = 0;
};

}  // namespace certchecker
