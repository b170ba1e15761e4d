// Results as text for a person. All text from inputs is made printable.
#pragma once

#include "prover/cli/results.h"

namespace leapcert {

std::string prove_text(const ProveReport& report);
std::string run_text(const RunReport& report);

}  // namespace leapcert
