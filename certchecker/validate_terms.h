// Checks that terms are well typed, and are used only where what they read exists.
#pragma once

#include "certchecker/format.h"

namespace certchecker {

// What a term reads, or what may be read at some place. The numbers are counts of leading bits.
struct Scope {
  std::array<bool, 2> variables = {false, false};
  std::array<uint64_t, 2> buffer = {0, 0};
  uint64_t window = 0;
  uint64_t noise = 0;
};

class TermChecker {
 public:
  // Rejects the certificate if one of its terms is ill-formed.
  explicit TermChecker(const Certificate& certificate);

  // Rejects unless term `index` has this width and reads only what `allowed` has.
  void check_use(uint32_t index, uint32_t width, const Scope& allowed) const;

 private:
  const Certificate& certificate_;
  std::vector<Scope> reads_;  // per term
};

void check_width(uint32_t width);

// Rejects unless `packed` is exactly `width` bits, padded with zeros.
void check_packed_bits(const std::string& packed, uint64_t width);

// Protobuf keeps what it does not know, be it a field or a value of an enum, in `unknown_fields`.
template <typename Message>
void check_known(const Message& message) {
  if (!message.unknown_fields().empty()) {
    const std::string& bytes = message.unknown_fields();
    google::protobuf::io::CodedInputStream stream(reinterpret_cast<const uint8_t*>(bytes.data()),
                                                  static_cast<int>(bytes.size()));
    reject("unknown field or value, with field number ", stream.ReadTag() >> 3U, ", in ",
           message.GetTypeName());
  }
}

}  // namespace certchecker
