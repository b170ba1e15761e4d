#include "prover/core/bit_vector.h"

#include "prover/base/error.h"

namespace leapcert {

BitVector::BitVector(uint32_t width, const mpz_class& value) : width_(width) {
  mpz_fdiv_r_2exp(value_.get_mpz_t(), value.get_mpz_t(), width);
}

BitVector BitVector::from_bytes(std::string_view bytes, uint32_t width) {
  return from_bytes(bytes).slice(0, width);
}

BitVector BitVector::from_bytes(std::string_view bytes) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), bytes.size(), 1, 1, 1, 0, bytes.data());
  return {static_cast<uint32_t>(bytes.size() * 8), value};
}

uint32_t BitVector::run_length(uint32_t index) const {
  if (is_zero()) {
    return width_ - index;
  }
  uint32_t end = index + 1;
  while (end < width_ && bit(end) == bit(index)) {
    ++end;
  }
  return end - index;
}

BitVector BitVector::slice(uint32_t offset, uint32_t width) const {
  ensure(uint64_t{offset} + width <= width_, "a slice lies inside its value");
  return {width, value_ >> (width_ - offset - width)};
}

BitVector BitVector::followed_by(const BitVector& rest) const {
  return {width_ + rest.width_, (value_ << rest.width_) | rest.value_};
}

void BitVector::set_bit(uint32_t index, bool on) {
  ensure(index < width_, "a bit lies inside its value");
  (on ? mpz_setbit : mpz_clrbit)(value_.get_mpz_t(), width_ - 1 - index);
}

std::string BitVector::to_bytes() const {
  std::string bytes((width_ + 7) / 8, '\0');
  if (!is_zero()) {
    const mpz_class padded = value_ << (bytes.size() * 8 - width_);
    const size_t used = (mpz_sizeinbase(padded.get_mpz_t(), 2) + 7) / 8;
    mpz_export(&bytes[bytes.size() - used], nullptr, 1, 1, 1, 0, padded.get_mpz_t());
  }
  return bytes;
}

std::string BitVector::to_packet_hex() const {
  std::string hex;
  for (const char byte : to_bytes()) {
    hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  }
  return hex;
}

std::string BitVector::to_number() const {
  if (width_ <= 1) {
    return value_.get_str();
  }
  return fmt::format("0x{:0>{}}", value_.get_str(16), (width_ + 3) / 4);
}

}  // namespace leapcert
