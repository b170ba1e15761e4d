// Bounds the depth of recursion, so that no input can overflow the stack.
#pragma once

#include <cstdint>

#include "prover/base/error.h"

namespace leapcert::p4 {

inline constexpr uint32_t kMaxNesting = 1000;

inline void limit_nesting(uint32_t depth, Position position) {
  if (depth > kMaxNesting) {
    throw InputError(position, "this is nested more than {} deep", kMaxNesting);
  }
}

// Counts one level in `depth` for as long as it lives.
class Nesting {
 public:
  Nesting(uint32_t& depth, Position position) : depth_(depth) {
    limit_nesting(depth + 1, position);
    ++depth_;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  uint32_t& depth_;
};

}  // namespace leapcert::p4
