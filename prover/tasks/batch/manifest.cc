#include "prover/tasks/batch/manifest.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "prover/base/text.h"

namespace leapcert {
namespace {

constexpr size_t kMaxCells = size_t{1} << 20U;

struct Cell {
  std::string text;
  Position position;
};

using Columns = std::map<std::string, size_t>;

std::string trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(' ');
  return first == std::string_view::npos
             ? ""
             : std::string(text.substr(first, text.find_last_not_of(' ') + 1 - first));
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

// A quoted cell may hold line breaks. It may hold no tab, so that a stray quote cannot hide a row.
size_t end_of_cell(std::string_view text, size_t start) {
  size_t last = start;
  if (text.substr(start).starts_with('"')) {
    size_t at = text.find_first_of("\"\t", start + 1);
    while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) {
      at = text.find_first_of("\"\t", at + 2);
    }
    last = at != std::string_view::npos && text[at] == '"' ? at : start;
  }
  return std::min(text.find_first_of("\t\n", last), text.size());
}

// The cells of each line that is neither blank nor a comment.
std::vector<std::vector<Cell>> split_table(const SourceFile& file) {
  std::vector<std::vector<Cell>> rows;
  std::vector<Cell> row;
  size_t cells = 0;
  for (size_t start = 0; start <= file.text.size();) {
    if (start < file.text.size() && ++cells > kMaxCells) {
      throw InputError({&file, static_cast<uint32_t>(start)},
                       "the manifest is over the limit of {} cells", kMaxCells);
    }
    const size_t end = end_of_cell(file.text, start);
    row.push_back({unquoted(trimmed(std::string_view(file.text).substr(start, end - start))),
                   {&file, static_cast<uint32_t>(start)}});
    if (end == file.text.size() || file.text[end] == '\n') {
      const bool blank =
          std::ranges::all_of(row, [](const Cell& cell) { return cell.text.empty(); });
      if (!blank && !row[0].text.starts_with('#')) {
        rows.push_back(row);
      }
      row.clear();
    }
    start = end + 1;
  }
  return rows;
}

Columns read_header(const std::vector<Cell>& header) {
  Columns columns;
  for (size_t index = 0; index < header.size(); ++index) {
    const std::string name = lower_case(header[index].text);
    if (!columns.emplace(name, index).second && !name.empty()) {
      throw InputError(header[index].position, "there are two columns '{}'", name);
    }
  }
  if (columns.contains("flag")) {
    throw InputError(header[columns.at("flag")].position, "this column must be named 'flags'");
  }
  for (const char* name : {"name", "left", "right", "expect"}) {
    if (!columns.contains(name)) {
      throw InputError(
          header[0].position,
          "the first row has no column '{}'; it must name the columns, with tabs between", name);
    }
  }
  return columns;
}

std::optional<Verdict> read_expectation(const Cell& cell) {
  for (const std::optional<Verdict> expected :
       {std::optional(Verdict::proved), std::optional(Verdict::refuted), {}}) {
    if (lower_case(cell.text) == expectation_word(expected)) {
      return expected;
    }
  }
  throw InputError(cell.position, "expected 'equivalent', 'different' or 'unspecified', found '{}'",
                   cell.text);
}

// Such a cell most likely holds flags, which must not be dropped in silence.
void refuse_stray_cells(const std::vector<Cell>& cells, const std::vector<Cell>& header) {
  for (size_t index = header.size(); index < cells.size(); ++index) {
    if (!cells[index].text.empty()) {
      throw InputError(cells[index].position, "this cell is past the last column");
    }
  }
}

ManifestRow read_row(const std::vector<Cell>& cells, const Columns& columns,
                     const std::string& folder) {
  const auto optional = [&](const char* column) {
    const bool present = columns.contains(column) && columns.at(column) < cells.size();
    return present ? cells[columns.at(column)] : Cell{"", cells[0].position};
  };
  const auto required = [&](const char* column) {
    Cell cell = optional(column);
    if (cell.text.empty()) {
      throw InputError(cell.position, "this row has no '{}'", column);
    }
    return cell;
  };
  const Cell flags = optional("flags");
  return {required("name").text,
          read_expectation(required("expect")),
          folder,
          {required("left").text, required("right").text},
          flags.text,
          flags.position};
}

// Quotes and backslashes work as in a shell. Nothing is expanded.
std::vector<std::string> split_words(std::string_view text, Position position) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote == 0 && (c == ' ' || c == '\n')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) {
      words.emplace_back();
    }
    const bool escapes =
        c == '\\' && at + 1 < text.size() &&
        (quote == 0 ||
         (quote == '"' && std::string_view("\"\\$`").find(text[at + 1]) != std::string_view::npos));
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

const char* expectation_word(std::optional<Verdict> expected) {
  if (!expected) {
    return "unspecified";
  }
  return expected == Verdict::proved ? "equivalent" : "different";
}

std::vector<ManifestRow> read_manifest(Sources& sources, const std::string& path) {
  const SourceFile& file = sources.read(path);
  const std::vector<std::vector<Cell>> table = split_table(file);
  if (table.empty()) {
    throw InputError({&file, 0}, "the manifest is empty");
  }
  const Columns columns = read_header(table[0]);
  if (table.size() == 1) {
    throw InputError(table[0][0].position, "no pair follows the names of the columns");
  }
  std::vector<ManifestRow> rows;
  std::set<std::string> names;
  for (const std::vector<Cell>& cells : std::span(table).subspan(1)) {
    refuse_stray_cells(cells, table[0]);
    rows.push_back(read_row(cells, columns, std::filesystem::path(path).parent_path()));
    if (!names.insert(rows.back().name).second) {
      throw InputError(cells[0].position, "an earlier row is also named '{}'", rows.back().name);
    }
  }
  return rows;
}

ProveCommand command_of(const ManifestRow& row) {
  std::vector<std::string> arguments = split_words(row.flags, row.flags_position);
  arguments.insert(arguments.begin(), {"prove", "LEFT", "RIGHT"});
  std::optional<ProveCommand> command;
  try {
    command = parse_prove_command(arguments);
  } catch (const InputError& error) {
    throw InputError(row.flags_position, "in the flags: {}", error.message);
  }
  if (!command || command->json || command->stats || !command->certificate_path.empty() ||
      !command->pcap_path.empty()) {
    throw InputError(row.flags_position,
                     "the flags of a row say what to compare, not what to print or save");
  }
  const std::filesystem::path folder = row.folder;
  command->request.files = {folder / row.files.left, folder / row.files.right};
  for (std::vector<std::string>* list : command->request.include_lists()) {
    for (std::string& directory : *list) {
      directory = folder / directory;
    }
  }
  return *command;
}

}  // namespace leapcert
