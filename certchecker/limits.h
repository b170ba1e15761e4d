// Bounds on a certificate and on the work that it can cause. They lie far above real use.
#pragma once

#include <cstdint>

#include "certchecker/rejected.h"

namespace certchecker {

inline constexpr uint64_t kMaxFileBytes = uint64_t{1} << 26U;
inline constexpr uint32_t kMaxWidth = 1U << 20U;  // of a term, variable, window, noise or unit
inline constexpr uint32_t kMaxNameLength = 1024;

// Work is counted in steps. A step handles one bit or one literal, and keeps a few bytes.
inline constexpr uint64_t kStepsPerRecord = 16;  // for a gate, a term or an entry of a table
inline constexpr uint64_t kMaxStepsPerFormula = uint64_t{1} << 26U;
inline constexpr uint64_t kBaseSteps = uint64_t{1} << 27U;
inline constexpr uint64_t kStepsPerFileByte = 4096;

// The work that is left for one certificate.
class Budget {
 public:
  explicit Budget(uint64_t file_bytes) : left_(kBaseSteps + kStepsPerFileByte * file_bytes) {}

  void spend(uint64_t steps) {
    require(steps <= left_, "over the limit on work for a certificate of this size");
    left_ -= steps;
  }

 private:
  uint64_t left_;
};

}  // namespace certchecker
