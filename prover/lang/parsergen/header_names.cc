#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "prover/base/source.h"
#include "prover/lang/parsergen/scanner.h"
#include "prover/lang/parsergen/table.h"

namespace leapcert::parsergen {
namespace {

std::string names_path(const SourceFile& table) {
  return std::filesystem::path(table.name).replace_extension(".hdrs");
}

// Removes `marker` and the digits after it from the end of `text`, if they are there.
bool strip_numbered(std::string_view& text, std::string_view marker) {
  const std::string_view front = text.substr(0, text.find_last_not_of("0123456789") + 1);
  if (front.size() == text.size() || !front.ends_with(marker)) {
    return false;
  }
  text = front.substr(0, front.size() - marker.size());
  return true;
}

void add_name(HeaderNames& names, uint32_t number, std::string_view name, Position position) {
  limit_name(name, position);
  if (const std::string& known = names.try_emplace(number, name).first->second; known != name) {
    throw InputError(position, "header number {} is '{}' here, but '{}' earlier", number, name,
                     known);
  }
}

// Lines `NAME-INSTANCE: NUMBER`, after a title.
HeaderNames names_from_file(const SourceFile& file) {
  limit_length(file);
  const std::string_view text = file.text;
  HeaderNames names;
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    Scanner line(file, begin, end, "the line");
    if (line.at_end() || line.accept("header-numbers")) {
      continue;
    }
    const Position position = line.position();
    const size_t colon = std::min(text.find(':', position.offset), end);
    std::string_view name = text.substr(position.offset, colon - position.offset);
    if (colon == end || !strip_numbered(name, "-")) {
      throw InputError(position, "expected a line 'NAME-INSTANCE: NUMBER'");
    }
    Scanner rest(file, colon + 1, end, "the line");
    add_name(names, rest.number(UINT32_MAX), name, position);
    if (!rest.at_end()) {
      rest.fail("the end of the line");
    }
  }
  return names;
}

// A comment lists the pieces of headers that its row covers, each as `[NAME-INSTANCE (l:LEN)
// FROM:...]`. Those that start a header match the row's header starts, in order.
std::vector<std::string_view> names_in_comment(std::string_view comment) {
  std::vector<std::string_view> names;
  constexpr std::string_view kLength = " (l:";
  for (size_t at = 0; (at = comment.find(kLength)) != std::string_view::npos;) {
    const size_t open = comment.rfind('[', at) + 1;
    std::string_view name = comment.substr(open, at - open);
    comment.remove_prefix(at + kLength.size());
    const size_t close = std::min(comment.find_first_of("()"), comment.size());
    const bool from_zero = comment.substr(close).starts_with(") 0:");
    if (!from_zero || !strip_numbered(name, "-") || strip_numbered(name, "-bar") ||
        strip_numbered(name, "-pad-l")) {
      continue;
    }
    if (!strip_numbered(name, "-sub-0:") && name.find(':') != std::string_view::npos) {
      continue;  // a later part, `-sub-A:B`
    }
    names.push_back(name);
  }
  return names;
}

HeaderNames names_from_comments(const TcamTable& table) {
  HeaderNames names;
  for (const TableRow& row : table.rows) {
    const std::vector<std::string_view> listed = names_in_comment(row.comment);
    for (size_t index = 0; listed.size() == row.starts.size() && index < listed.size(); ++index) {
      add_name(names, row.starts[index].number, listed[index], row.position);
    }
  }
  return names;
}

}  // namespace

HeaderNames read_header_names(Sources& sources, const SourceFile& file, const TcamTable& table) {
  const std::string path = names_path(file);
  if (!file.on_disk) {
    const SourceFile* added = sources.find_added(path);
    return added != nullptr ? names_from_file(*added) : names_from_comments(table);
  }
  return access(path.c_str(), F_OK) == 0 ? names_from_file(sources.read(path))
                                         : names_from_comments(table);
}

void require_header_names(const SourceFile& file, const TcamTable& table,
                          const HeaderNames& names) {
  for (const TableRow& row : table.rows) {
    for (const HeaderStart& start : row.starts) {
      if (!names.contains(start.number)) {
        const std::string path = names_path(file);
        throw InputError(row.position, "header number {} has no name: {}", start.number,
                         access(path.c_str(), F_OK) == 0
                             ? fmt::format("'{}' does not list it", path)
                             : fmt::format("'{}' is missing, and no row's comment gives it", path));
      }
    }
  }
}

}  // namespace leapcert::parsergen
