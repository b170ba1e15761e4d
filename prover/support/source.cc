#include "prover/support/source.h"

#include <algorithm>

#include "prover/support/error.h"
#include "prover/support/files.h"
#include "prover/support/text.h"

namespace leapcert {
namespace {

size_t line_start(std::string_view text, size_t offset) {
  const size_t previous = text.substr(0, offset).rfind('\n');
  return previous == std::string_view::npos ? 0 : previous + 1;
}

}  // namespace

uint32_t Position::line() const {
  const std::string_view before = std::string_view(file->text).substr(0, offset);
  return static_cast<uint32_t>(std::count(before.begin(), before.end(), '\n')) + 1;
}

uint32_t Position::column() const {
  const std::string_view before = std::string_view(file->text).substr(0, offset);
  return static_cast<uint32_t>(count_characters(before.substr(line_start(before, offset)))) + 1;
}

std::string_view Position::line_text() const {
  const std::string_view rest = std::string_view(file->text).substr(line_start(file->text, offset));
  return rest.substr(0, rest.find('\n'));
}

std::string Position::to_string() const {
  return fmt::format("{}:{}:{}", file->name, line(), column());
}

const SourceFile& Sources::read(const std::string& path, Position wanted_at) {
  for (const SourceFile& file : files_) {
    if (file.on_disk && file.name == path) {
      return file;
    }
  }
  std::string bytes = read_file(path, wanted_at);
  std::string text = decode_text(bytes, path);
  return files_.emplace_back(SourceFile{path, std::move(bytes), std::move(text), true});
}

const SourceFile& Sources::add(std::string name, std::string text) {
  return files_.emplace_back(SourceFile{std::move(name), {}, std::move(text), false});
}

}  // namespace leapcert
