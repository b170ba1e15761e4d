// Concrete bit strings of any length.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace leapcert {

// Bit 0 is the first on the wire, and the most significant when the bits are read as a number.
class BitVector {
 public:
  BitVector() = default;  // no bits
  // Takes `value` modulo 2^width, so a negative one becomes its two's complement.
  BitVector(uint32_t width, const mpz_class& value);

  // The first `width` bits of `bytes`, or all of them.
  static BitVector from_bytes(std::string_view bytes, uint32_t width);
  static BitVector from_bytes(std::string_view bytes);

  uint32_t width() const { return width_; }
  const mpz_class& value() const { return value_; }
  bool bit(uint32_t index) const { return mpz_tstbit(value_.get_mpz_t(), width_ - 1 - index) != 0; }
  bool is_zero() const { return value_ == 0; }
  bool is_ones() const { return mpz_popcount(value_.get_mpz_t()) == width_; }
  // How many bits from `index` on equal the bit at `index`.
  uint32_t run_length(uint32_t index) const;

  BitVector slice(uint32_t offset, uint32_t width) const;
  BitVector followed_by(const BitVector& rest) const;
  void set_bit(uint32_t index, bool on);

  std::string to_bytes() const;       // zero-padded at the end
  std::string to_packet_hex() const;  // the digits of `to_bytes`
  std::string to_number() const;      // 0x0800, or 0 and 1 for a single bit

  bool operator==(const BitVector& other) const {
    return width_ == other.width_ && value_ == other.value_;
  }

 private:
  uint32_t width_ = 0;
  mpz_class value_;  // in [0, 2^width_)
};

}  // namespace leapcert
