// A table from terms to small values, for the walks over terms that are made by the million.
#pragma once

#include <utility>
#include <vector>

#include "prover/core/terms.h"

namespace leapcert {

// Open addressing, so that an entry costs no allocation. Adding an entry may move the others.
template <typename Value>
class TermMap {
 public:
  // Null if `term` has no entry.
  const Value* find(Term term) const {
    if (slots_.empty()) {
      return nullptr;
    }
    const Slot& slot = slots_[place_of(term)];
    return slot.term == term ? &slot.value : nullptr;
  }

  bool contains(Term term) const { return find(term) != nullptr; }

  // Returns whether the entry is new. An old one keeps its value.
  bool insert(Term term, Value value = {}) {
    if (2 * size_ >= slots_.size()) {
      grow();
    }
    Slot& slot = slots_[place_of(term)];
    if (slot.term == term) {
      return false;
    }
    slot = {term, std::move(value)};
    ++size_;
    return true;
  }

 private:
  static constexpr Term kNoTerm{UINT32_MAX};
  static constexpr size_t kFirstSlots = 32;

  struct Slot {
    Term term = kNoTerm;
    [[no_unique_address]] Value value = {};
  };

  // The slot of `term`, or the empty one where it belongs.
  size_t place_of(Term term) const {
    const size_t mask = slots_.size() - 1;
    size_t place = (term.id * 0x9e3779b97f4a7c15U >> 32U) & mask;
    while (slots_[place].term.id != term.id && slots_[place].term.id != kNoTerm.id) {
      place = (place + 1) & mask;
    }
    return place;
  }

  void grow() {
    const size_t count = slots_.empty() ? kFirstSlots : 4 * slots_.size();
    for (Slot& slot : std::exchange(slots_, std::vector<Slot>(count))) {
      if (slot.term != kNoTerm) {
        slots_[place_of(slot.term)] = std::move(slot);
      }
    }
  }

  std::vector<Slot> slots_;  // none or a power of two, at most half of them full
  size_t size_ = 0;
};

struct NoValue {};
using TermSet = TermMap<NoValue>;

}  // namespace leapcert
