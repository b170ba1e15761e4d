// The BMv2 front end: the parsers in the JSON that p4c compiles for the behavioral-model switch.
#pragma once

#include "prover/frontend/language.h"

namespace leapcert {

extern const Language kBmv2Language;

}  // namespace leapcert
