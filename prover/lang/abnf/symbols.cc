#include "prover/lang/abnf/symbols.h"

#include <algorithm>
#include <bit>
#include <cctype>

#include "prover/base/error.h"
#include "prover/base/text.h"

namespace leapcert::abnf {
namespace {

std::string escaped(uint32_t symbol) {
  switch (symbol) {
    case '\t':
      return "\\t";
    case '\n':
      return "\\n";
    case '\r':
      return "\\r";
    case '"':
      return "\\\"";
    case '\\':
      return "\\\\";
    default:
      break;
  }
  if (symbol >= ' ' && symbol <= '~') {
    return {static_cast<char>(symbol)};
  }
  return symbol <= 0xff ? fmt::format("\\x{:02X}", symbol) : fmt::format("\\u{{{:X}}}", symbol);
}

uint32_t code_point(std::string_view character) {
  uint32_t value = 0;
  for (const char part : character) {
    const auto byte = static_cast<unsigned char>(part);
    value = value << 6U | (byte & 0xffU >> static_cast<unsigned>(std::countl_one(byte)));
  }
  return value;
}

}  // namespace

Ranges merged(Ranges ranges) {
  std::ranges::sort(ranges);
  Ranges result;
  for (const Range range : ranges) {
    if (!result.empty() && range.first <= result.back().last + 1) {
      result.back().last = std::max(result.back().last, range.last);
    } else {
      result.push_back(range);
    }
  }
  return result;
}

std::string quoted(std::span<const uint32_t> symbols, uint32_t symbol_bits) {
  std::string text = "\"";
  for (const uint32_t symbol : symbols) {
    text += escaped(symbol_bits == 1 ? '0' + symbol : symbol);
  }
  return text + '"';
}

std::string quoted(Range range, uint32_t symbol_bits) {
  const std::string first = quoted(std::span(&range.first, 1), symbol_bits);
  return range.first == range.last ? first
                                   : first + "-" + quoted(std::span(&range.last, 1), symbol_bits);
}

Symbols symbols_in(std::string_view text, uint32_t symbol_bits) {
  Symbols symbols;
  for (size_t offset = 0; offset < text.size();) {
    const auto byte = static_cast<unsigned char>(text[offset]);
    const size_t length = symbol_bits > 8 ? character_length(text.substr(offset)) : 1;
    if (length == 0) {
      throw InputError({}, "byte {} of the text is not UTF-8; --bytes takes bytes as they are",
                       offset + 1);
    }
    if (symbol_bits > 1) {
      symbols.push_back(length == 1 ? byte : code_point(text.substr(offset, length)));
    } else if (byte == '0' || byte == '1') {
      symbols.push_back(byte - '0');
    } else if (std::isspace(byte) == 0) {
      throw InputError({}, "with --bits the text is 0s and 1s, and byte {} is neither", offset + 1);
    }
    offset += length;
  }
  return symbols;
}

BitVector pack(const Symbols& symbols, uint32_t symbol_bits) {
  BitVector packet(static_cast<uint32_t>(symbols.size()) * symbol_bits, 0);
  for (uint32_t bit = 0; bit < packet.width(); ++bit) {
    const uint32_t shift = symbol_bits - 1 - bit % symbol_bits;
    packet.set_bit(bit, (symbols[bit / symbol_bits] >> shift & 1U) != 0);
  }
  return packet;
}

Symbols unpack(const BitVector& packet, uint32_t symbol_bits) {
  Symbols symbols(packet.width() / symbol_bits);
  for (uint32_t bit = 0; bit < symbols.size() * symbol_bits; ++bit) {
    uint32_t& symbol = symbols[bit / symbol_bits];
    symbol = symbol << 1U | (packet.bit(bit) ? 1U : 0U);
  }
  return symbols;
}

}  // namespace leapcert::abnf
