// Packets and values as people type them.
#pragma once

#include <string>

#include "prover/core/bit_vector.h"
#include "prover/support/source.h"

namespace leapcert {

// Reads hex digits, four bits each, passing over `0x`, white space and `: - _ . ,` between them.
// Throws `InputError`.
BitVector parse_hex(const SourceFile& text);

}  // namespace leapcert
