// Replays a refutation.
#pragma once

#include "certchecker/limits.h"
#include "certchecker/validate.h"

namespace certchecker {

// Returns where the two runs came to rest, and only if they break the claim. Otherwise throws
// `Rejected`.
TemplatePair replay_refutation(const WellFormed& checked, Budget& budget);

}  // namespace certchecker
