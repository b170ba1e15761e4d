// Checks that a certificate is well-formed, before anything is derived from it.
#pragma once

#include <optional>

#include "certchecker/format.h"

namespace certchecker {

// For each side and variable, the index of the pair that it is in.
using PairTable = std::array<std::vector<std::optional<uint32_t>>, 2>;

// A certificate in which every index is in range, every width fits and every term is in scope.
// Nothing is known yet of whether its evidence is good.
class WellFormed {
 public:
  // Throws `Rejected`, naming the first bad field. `certificate` must outlive the object, and only
  // its witnesses may change.
  explicit WellFormed(const Certificate& certificate);

  const Certificate& certificate() const { return certificate_; }
  std::optional<uint32_t> frame_pair(Side side, uint32_t variable) const {
    return frame_[side][variable];
  }

 private:
  const Certificate& certificate_;
  PairTable frame_;
};

}  // namespace certchecker
