// Checks that a certificate is well-formed, before anything is derived from it.
#pragma once

#include "certchecker/format.h"

namespace certchecker {

// A certificate in which every index is in range, every width fits and every term is in scope.
// Nothing is known yet of whether its evidence is good.
class WellFormed {
 public:
  // Throws `Rejected`, naming the first bad field. `certificate` must outlive the object, and only
  // its witnesses may change.
  explicit WellFormed(const Certificate& certificate);

  const Certificate& certificate() const { return certificate_; }

 private:
  const Certificate& certificate_;
};

}  // namespace certchecker
