#include "prover/batch/manifest.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "prover/cli/arguments.h"

namespace leapcert {
namespace {

struct Cell {
  std::string text;
  Position position;
};

std::string trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(' ');
  return first == std::string_view::npos ? "" : std::string(text.substr(first, text.find_last_not_of(' ') + 1 - first));
}

// A spreadsheet puts a cell in double quotes, and doubles those inside it.
std::string unquoted(const std::string& text) {
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') {
    return text;
  }
  std::string inner;
  for (size_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] == '"' && (text[++at] != '"' || at + 1 == text.size())) {
      return text;
    }
    inner += text[at];
  }
  return inner;
}

// The cells of each line that is neither blank nor a comment.
std::vector<std::vector<Cell>> split_table(const SourceFile& file) {
  std::vector<std::vector<Cell>> rows;
  std::vector<Cell> row;
  for (size_t start = 0; start <= file.text.size();) {
    const size_t end = std::min(file.text.find_first_of("\t\n", start), file.text.size());
    row.push_back({unquoted(trimmed(std::string_view(file.text).substr(start, end - start))),
                   {&file, static_cast<uint32_t>(start)}});
    if (end == file.text.size() || file.text[end] == '\n') {
      const bool blank = std::ranges::all_of(row, [](const Cell& cell) { return cell.text.empty(); });
      if (!blank && !row[0].text.starts_with('#')) {
        rows.push_back(row);
      }
      row.clear();
    }
    start = end + 1;
  }
  return rows;
}

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

std::map<std::string, size_t> read_header(const std::vector<Cell>& header) {
  std::map<std::string, size_t> columns;
  for (size_t index = 0; index < header.size(); ++index) {
    const std::string name = lower_case(header[index].text);
    if (!columns.emplace(name, index).second && !name.empty()) {
      throw InputError(header[index].position, "there are two columns '{}'", name);
    }
  }
  for (const char* name : {"name", "left", "right", "expect"}) {
    if (!columns.contains(name)) {
      throw InputError(header[0].position,
                       "the first row has no column '{}'; it must name the columns, with tabs between", name);
    }
  }
  return columns;
}

std::optional<Verdict> read_expectation(const Cell& cell) {
  const std::string word = lower_case(cell.text);
  if (word == "unspecified") {
    return std::nullopt;
  }
  if (word != "equivalent" && word != "different") {
    throw InputError(cell.position, "expected 'equivalent', 'different' or 'unspecified', found '{}'", cell.text);
  }
  return word == "equivalent" ? Verdict::proved : Verdict::refuted;
}

// Quotes and backslashes work as in a shell. Nothing is expanded.
std::vector<std::string> split_words(std::string_view text, Position position) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote == 0 && c == ' ') {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) {
      words.emplace_back();
    }
    const bool escapes = c == '\\' && at + 1 < text.size() &&
                         (quote == 0 || (quote == '"' && std::string_view("\"\\$`").find(text[at + 1]) != std::string_view::npos));
    if (escapes) {
      words.back() += text[++at];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) {
    throw InputError(position, "a quote in the flags is never closed");
  }
  return words;
}

}  // namespace

std::vector<ManifestRow> read_manifest(Sources& sources, const std::string& path) {
  const SourceFile& file = sources.read(path);
  const std::vector<std::vector<Cell>> table = split_table(file);
  if (table.empty()) {
    throw InputError({&file, 0}, "the manifest is empty");
  }
  const std::map<std::string, size_t> columns = read_header(table[0]);
  std::vector<ManifestRow> rows;
  std::set<std::string> names;
  for (const std::vector<Cell>& cells : std::span(table).subspan(1)) {
    const auto cell = [&](const char* column, bool required) {
      const bool present = columns.contains(column) && columns.at(column) < cells.size();
      Cell found = present ? cells[columns.at(column)] : Cell{"", cells[0].position};
      if (required && found.text.empty()) {
        throw InputError(found.position, "this row has no '{}'", column);
      }
      return found;
    };
    rows.push_back({cell("name", true).text, read_expectation(cell("expect", true)),
                    std::filesystem::path(path).parent_path(),
                    {cell("left", true).text, cell("right", true).text}, cell("flags", false).text,
                    cells[0].position});
    if (!names.insert(rows.back().name).second) {
      throw InputError(cells[0].position, "an earlier row is also named '{}'", rows.back().name);
    }
  }
  return rows;
}

ProveCommand command_of(const ManifestRow& row) {
  std::vector<std::string> arguments = split_words(row.flags, row.position);
  arguments.insert(arguments.begin(), {"prove", "LEFT", "RIGHT"});
  Command parsed;
  try {
    parsed = parse_arguments(arguments);
  } catch (const InputError& error) {
    throw InputError(row.position, "in the flags: {}", error.message);
  }
  auto* command = std::get_if<ProveCommand>(&parsed);
  if (command == nullptr || command->json || !command->certificate_path.empty() || !command->pcap_path.empty()) {
    throw InputError(row.position, "the flags of a row say what to compare, not what to print or save");
  }
  const std::filesystem::path folder = row.folder;
  command->request.files = {folder / row.files.left, folder / row.files.right};
  for (std::string& directory : command->request.source.read.include_dirs) {
    directory = folder / directory;
  }
  return *command;
}

}  // namespace leapcert
