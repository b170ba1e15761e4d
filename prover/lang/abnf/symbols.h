// Strings of symbols, each a number.
#pragma once

#include <compare>
#include <span>
#include <vector>

#include "prover/core/bit_vector.h"

namespace leapcert::abnf {

inline constexpr uint32_t kLargestValue = 0x7fff'ffff;
inline constexpr uint32_t kWidestSymbol = 31;
inline constexpr uint32_t kCodePointBits = 21;

using Symbols = std::vector<uint32_t>;

struct Range {
  uint32_t first = 0;
  uint32_t last = 0;  // included
  auto operator<=>(const Range& that) const = default;
};
using Ranges = std::vector<Range>;

// The same symbols in ascending ranges that neither overlap nor touch.
Ranges merged(Ranges ranges);

// In double quotes and in ASCII, with escapes such as \r, \xA0 and \u{20AC}. Symbols of one bit are
// written as 0 and 1.
std::string quoted(std::span<const uint32_t> symbols, uint32_t symbol_bits);

// "a", or "0"-"9".
std::string quoted(Range range, uint32_t symbol_bits);

// Typed text as the digits 0 and 1, as bytes, or, for any wider symbol, as UTF-8. Throws
// `InputError` if it is not that.
Symbols symbols_in(std::string_view text, uint32_t symbol_bits);

BitVector pack(const Symbols& symbols, uint32_t symbol_bits);
Symbols unpack(const BitVector& packet, uint32_t symbol_bits);

}  // namespace leapcert::abnf
