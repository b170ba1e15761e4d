// The checker's one entry point.
#pragma once

#include <optional>
#include <string_view>

#include "certchecker/format.h"

namespace certchecker {

struct Valid {
  Certificate certificate;
  std::optional<TemplatePair> refuted_at;  // where the runs ended, if it is a refutation
};

// Returns only if `bytes` are a certificate whose evidence proves or refutes its claim. Otherwise
// throws `Rejected`, naming the field or the obligation.
Valid check_certificate(std::string_view bytes);

}  // namespace certchecker
