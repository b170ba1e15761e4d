#include "prover/base/source.h"

#include <algorithm>

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/base/text.h"

namespace leapcert {

uint32_t Position::line() const {
  std::vector<uint32_t>& starts = file->line_starts;
  if (starts.empty()) {
    starts.push_back(0);
    for (size_t end = file->text.find('\n'); end != std::string::npos;
         end = file->text.find('\n', end + 1)) {
      starts.push_back(static_cast<uint32_t>(end + 1));
    }
  }
  return static_cast<uint32_t>(std::ranges::upper_bound(starts, offset) - starts.begin());
}

uint32_t Position::column() const {
  const uint32_t index = line() - 1;
  const std::string_view before = std::string_view(file->text).substr(0, offset);
  return static_cast<uint32_t>(count_characters(before.substr(file->line_starts[index]))) + 1;
}

std::string_view Position::line_text() const {
  const uint32_t index = line() - 1;
  const std::string_view rest = std::string_view(file->text).substr(file->line_starts[index]);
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

const SourceFile* Sources::find_added(std::string_view name) const {
  const auto found = std::ranges::find_if(
      files_, [&](const SourceFile& file) { return !file.on_disk && file.name == name; });
  return found != files_.end() ? &*found : nullptr;
}

}  // namespace leapcert
