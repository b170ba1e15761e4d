#include "prover/core/bit_vector.h"

#include <doctest/doctest.h>

namespace leapcert {

TEST_CASE("bit 0 is the first on the wire") {
  const BitVector bits = BitVector::from_bytes("\x86\xdd", 12);
  CHECK(bits.bit(0));
  CHECK(bits.slice(4, 8).to_number() == "0x6d");
  CHECK(bits.to_packet_hex() == "86d0");
  CHECK(bits.run_length(1) == 4);
}

TEST_CASE("leading zeros survive the trip through bytes") {
  const BitVector bits(20, 3);
  CHECK(bits.to_packet_hex() == "000030");
  CHECK(BitVector::from_bytes(bits.to_bytes(), 20) == bits);
}

TEST_CASE("a negative number becomes its two's complement") {
  CHECK(BitVector(70, -1).is_ones());
  CHECK(BitVector(8, -2).to_number() == "0xfe");
}

}  // namespace leapcert
