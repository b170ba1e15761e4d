// Text on its way in from a file, and on its way out to a terminal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace leapcert {

// Turns a file's bytes into UTF-8 with LF line ends. UTF-16 and UTF-32 are told by a byte-order
// mark, UTF-16 also by its zero bytes. Anything else that is not UTF-8 is read as Latin-1: every
// language here is ASCII outside comments and strings, so that guess changes no meaning.
// Throws `InputError`, naming `file_name`, if the bytes are no text.
std::string decode_text(std::string_view bytes, const std::string& file_name);

// `text` with control characters, direction marks and broken UTF-8 written as \xNN.
std::string printable(std::string_view text);

// The length of the UTF-8 character that starts `text`, which is not empty, or 0 if there is none.
size_t character_length(std::string_view text);

size_t count_characters(std::string_view utf8);

// These know only ASCII, in any locale.
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
std::string lower_case(std::string_view text);

// "1 state", "2 states".
std::string counted(size_t count, std::string_view noun);

// For lists of sentences that keep their order, and say nothing twice.
inline void add_once(std::vector<std::string>& list, const std::string& item) {
  if (std::ranges::find(list, item) == list.end()) {
    list.push_back(item);
  }
}

inline void append_new(std::vector<std::string>& list, const std::vector<std::string>& more) {
  for (const std::string& item : more) {
    add_once(list, item);
  }
}

// For content, and for an attribute in double quotes. `text` must be `printable`, but for its line
// ends.
std::string xml_escaped(std::string_view text);

}  // namespace leapcert
