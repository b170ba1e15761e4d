// Numbers things from 0, in the order in which they are first met.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace leapcert {

// A loop up to `size()` that numbers what it finds is a breadth-first search.
template <typename Key>
class Numbering {
 public:
  uint32_t number(const Key& key) {
    const auto [found, is_new] = numbers_.try_emplace(key, size());
    if (is_new) {
      keys_.push_back(&found->first);
    }
    return found->second;
  }

  uint32_t size() const { return static_cast<uint32_t>(keys_.size()); }
  // The reference stays valid as keys are added.
  const Key& operator[](uint32_t number) const { return *keys_[number]; }

 private:
  std::map<Key, uint32_t> numbers_;
  std::vector<const Key*> keys_;
};

}  // namespace leapcert
