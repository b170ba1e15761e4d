#include "prover/base/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>

#include "prover/base/error.h"

namespace leapcert {
namespace {

using namespace std::string_view_literals;

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; }

bool is_control(std::string_view character) {
  return character < " "sv || (character >= "\x7f"sv && character < "\xc2\xa0"sv) ||
         (character >= "\xe2\x80\xa8"sv && character < "\xe2\x80\xaf"sv) ||
         (character >= "\xe2\x81\xa6"sv && character < "\xe2\x81\xaa"sv);
}

// The name of the wide encoding that `bytes` are in, or null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0\xfe\xff"sv)) {
    return "UTF-32BE";
  }
  const bool has_two = bytes.size() >= 4;
  if (bytes.starts_with("\xff\xfe") ||
      (has_two && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
    return "UTF-16LE";
  }
  if (bytes.starts_with("\xfe\xff") ||
      (has_two && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
    return "UTF-16BE";
  }
  return nullptr;
}

std::string convert(std::string bytes, const char* encoding, const std::string& file_name) {
  std::string text(bytes.size() * 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    throw InputError({}, "'{}' is in {}, which this system cannot convert", file_name, encoding);
  }
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) {
    throw InputError({}, "'{}' starts as {} but breaks off at byte {}", file_name, encoding,
                     bytes.size() - in_left);
  }
  text.resize(text.size() - out_left);
  return text;
}

bool is_plain_ascii(std::string_view bytes) {
  unsigned unusual = 0;
  for (const char byte : bytes) {
    unusual |= static_cast<unsigned>(static_cast<signed char>(byte) <= 0 || byte == '\r');
  }
  return unusual == 0;
}

}  // namespace

size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return 1;
  }
  const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length ||
      !std::all_of(text.begin() + 1, text.begin() + length, is_continuation)) {
    return 0;
  }
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
  const bool no_character = (lead == 0xed && second > 0x9f) || (lead == 0xf4 && second > 0x8f);
  return overlong || no_character ? 0 : length;
}

std::string decode_text(std::string_view bytes, const std::string& file_name) {
  if (is_plain_ascii(bytes)) {
    return std::string(bytes);
  }
  std::string converted;
  if (const char* encoding = wide_encoding(bytes)) {
    converted = convert(std::string(bytes), encoding, file_name);
    bytes = converted;
  }
  if (bytes.starts_with("\xef\xbb\xbf")) {
    bytes.remove_prefix(3);
  }
  std::string text;
  while (!bytes.empty()) {
    const size_t length = bytes.starts_with("\r\n") ? 2 : character_length(bytes);
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (byte == 0) {
      throw InputError({}, "'{}' is not a text file: it has a zero byte on line {}", file_name,
                       std::count(text.begin(), text.end(), '\n') + 1);
    }
    if (byte == '\r') {
      text += '\n';
    } else if (length == 0) {
      text += static_cast<char>(0xc0U | (byte >> 6U));
      text += static_cast<char>(0x80U | (byte & 0x3fU));
    } else {
      text += bytes.substr(0, length);
    }
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = character_length(text);
    const std::string_view character = text.substr(0, std::max<size_t>(length, 1));
    if (length == 0 || is_control(character)) {
      for (const char byte : character) {
        result += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
      }
    } else {
      result += character;
    }
    text.remove_prefix(character.size());
  }
  return result;
}

size_t count_characters(std::string_view utf8) {
  return utf8.size() -
         static_cast<size_t>(std::count_if(utf8.begin(), utf8.end(), is_continuation));
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string xml_escaped(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kEscapes = {{
      {"&", "&amp;"},
      {"<", "&lt;"},
      {">", "&gt;"},
      {"\"", "&quot;"},
      {"\xef\xbf\xbe", R"(\xef\xbf\xbe)"},
      {"\xef\xbf\xbf", R"(\xef\xbf\xbf)"},
  }};
  std::string escaped;
  while (!text.empty()) {
    const auto* escape = std::ranges::find_if(
        kEscapes, [text](const auto& entry) { return text.starts_with(entry.first); });
    escaped += escape == kEscapes.end() ? text.substr(0, 1) : escape->second;
    text.remove_prefix(escape == kEscapes.end() ? 1 : escape->first.size());
  }
  return escaped;
}

}  // namespace leapcert
