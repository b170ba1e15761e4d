// Input files as text, and places in them.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace leapcert {

struct SourceFile {
  std::string name;   // as the user would write it
  std::string bytes;  // as stored, for hashing
  std::string text;   // UTF-8 with LF line ends and no byte-order mark
  bool on_disk = false;
  mutable std::vector<uint32_t> line_starts = {};  // found when a line is first asked for
};

// A byte of a file's `text`. Valid as long as the `Sources` that holds the file.
struct Position {
  const SourceFile* file = nullptr;  // null if the place is unknown
  uint32_t offset = 0;

  uint32_t line() const;    // from 1
  uint32_t column() const;  // from 1, in characters
  std::string_view line_text() const;
  std::string to_string() const;  // file:line:column
};

// Owns every text that one command reads. All readers get their text here, so that encodings and
// line ends are dealt with once.
class Sources {
 public:
  // Reads and decodes a file, once however often it is asked for. Throws `InputError` at
  // `wanted_at` if it cannot be read, or in the file if it is no text.
  const SourceFile& read(const std::string& path, Position wanted_at = {});

  // Adds text that is no file, such as the value of an option or a built-in declaration.
  const SourceFile& add(std::string name, std::string text);

  // The added text of this name, or null. A text that is no file has no folder, so what it names is
  // sought here, and never on the disk.
  const SourceFile* find_added(std::string_view name) const;

  // In the order in which they were first read or added.
  const std::deque<SourceFile>& files() const { return files_; }

 private:
  std::deque<SourceFile> files_;
};

}  // namespace leapcert
