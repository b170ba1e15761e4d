#include <cctype>

#include "prover/base/error.h"
#include "prover/tasks/run/run.h"

namespace leapcert {

BitVector parse_hex(const SourceFile& text) {
  constexpr std::string_view kSeparators = " \t\r\n:-_.,";
  const std::string_view all = text.text;
  std::string digits;
  bool starts_group = true;
  for (uint32_t offset = 0; offset < all.size(); ++offset) {
    const char c = all[offset];
    const bool is_separator = kSeparators.find(c) != std::string_view::npos;
    if (starts_group && (all.substr(offset, 2) == "0x" || all.substr(offset, 2) == "0X")) {
      ++offset;
    } else if (std::isxdigit(static_cast<unsigned char>(c)) != 0) {
      digits += c;
    } else if (!is_separator) {
      throw InputError({&text, offset}, "expected a hex digit");
    }
    starts_group = is_separator;
  }
  return {static_cast<uint32_t>(4 * digits.size()), mpz_class("0" + digits, 16)};
}

}  // namespace leapcert
