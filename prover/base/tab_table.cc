#include "prover/base/tab_table.h"

#include "prover/base/error.h"
#include "prover/base/text.h"

namespace leapcert {
namespace {

constexpr size_t kMaxCells = size_t{1} << 20U;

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

std::vector<std::vector<Cell>> split_table(const SourceFile& file, const char* noun) {
  std::vector<std::vector<Cell>> rows;
  std::vector<Cell> row;
  size_t cells = 0;
  for (size_t start = 0; start <= file.text.size();) {
    if (start < file.text.size() && ++cells > kMaxCells) {
      throw InputError({&file, static_cast<uint32_t>(start)},
                       "the {} is over the limit of {} cells", noun, kMaxCells);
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

}  // namespace

TabTable::TabTable(const SourceFile& file, const char* noun) : rows_(split_table(file, noun)) {
  if (rows_.empty()) {
    throw InputError({&file, 0}, "the {} is empty", noun);
  }
  header_ = std::move(rows_.front());
  rows_.erase(rows_.begin());
  for (size_t index = 0; index < header_.size(); ++index) {
    const std::string name = lower_case(header_[index].text);
    if (!columns_.emplace(name, index).second && !name.empty()) {
      throw InputError(header_[index].position, "there are two columns '{}'", name);
    }
  }
}

void TabTable::require_columns(std::initializer_list<const char*> names) const {
  for (const char* name : names) {
    if (!columns_.contains(name)) {
      throw InputError(
          header_[0].position,
          "the first row has no column '{}'; it must name the columns, with tabs between", name);
    }
  }
}

void TabTable::refuse_stray_cells(const Row& row) const {
  for (size_t index = header_.size(); index < row.size(); ++index) {
    if (!row[index].text.empty()) {
      throw InputError(row[index].position, "this cell is past the last column");
    }
  }
}

Cell TabTable::optional(const Row& row, const char* column) const {
  const auto found = columns_.find(column);
  const bool is_present = found != columns_.end() && found->second < row.size();
  return is_present ? row[found->second] : Cell{"", row[0].position};
}

Cell TabTable::required(const Row& row, const char* column) const {
  Cell cell = optional(row, column);
  if (cell.text.empty()) {
    throw InputError(cell.position, "this row has no '{}'", column);
  }
  return cell;
}

}  // namespace leapcert
