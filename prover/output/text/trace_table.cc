#include "prover/output/text/trace_table.h"

#include <algorithm>
#include <map>

#include "prover/base/error.h"
#include "prover/base/text.h"

namespace leapcert {
namespace {

constexpr size_t kRowsKept = 30;  // at each end of a long table
constexpr size_t kWidestPadding = 60;

struct Row {
  bool marked = false;
  std::vector<std::vector<std::string>> cells;  // per column, its lines
};

std::vector<std::string> lines_of(const TraceStep& step) {
  std::vector<std::string> lines = {step.state};
  for (const NamedBits& read : step.reads) {
    lines.push_back(read.width == 0 ? fmt::format("  {}: at bit {}", read.name, read.offset)
                                    : fmt::format("  {}: bits {}-{}", read.name, read.offset,
                                                  read.offset + read.width - 1));
  }
  for (const NamedValue& key : step.keys) {
    lines.push_back(fmt::format("  {} = {}", key.name, key.value));
  }
  if (!step.branch.empty()) {
    lines.push_back("  " + step.branch);
  }
  for (std::string& line : lines) {
    line = printable(line);
  }
  return lines;
}

// By offset, and then by how many steps that side has already taken at that offset.
using Rows = std::map<std::pair<uint32_t, size_t>, Row>;

Rows arrange(const std::vector<TraceColumn>& columns) {
  Rows rows;
  for (size_t column = 0; column < columns.size(); ++column) {
    const Trace& trace = *columns[column].trace;
    std::map<uint32_t, size_t> steps_at;
    for (size_t index = 0; index <= trace.steps.size(); ++index) {
      const bool is_ending = index == trace.steps.size();
      const uint32_t offset = is_ending ? trace.offset : trace.steps[index].offset;
      Row& row = rows[{offset, steps_at[offset]++}];
      row.cells.resize(columns.size());
      row.cells[column] =
          is_ending ? std::vector{printable(trace.ending())} : lines_of(trace.steps[index]);
      row.marked = row.marked || columns[column].marked_step == index;
    }
  }
  return rows;
}

std::string render(const Row& row, const std::string& offset, const std::vector<size_t>& widths) {
  std::string text;
  for (size_t line = 0;
       std::ranges::any_of(row.cells, [&](const auto& cell) { return line < cell.size(); });
       ++line) {
    text += fmt::format("{} {:>6}", line == 0 && row.marked ? '>' : ' ', line == 0 ? offset : "");
    for (size_t column = 0; column < widths.size(); ++column) {
      const std::vector<std::string>& cell = row.cells[column];
      text += fmt::format("   {:<{}}", line < cell.size() ? cell[line] : "", widths[column]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace

std::string trace_table(const std::vector<TraceColumn>& columns) {
  const Rows rows = arrange(columns);
  Row headings;
  std::vector<size_t> widths;
  for (size_t column = 0; column < columns.size(); ++column) {
    headings.cells.push_back({columns[column].heading});
    size_t width = columns[column].heading.size();
    for (const auto& [place, row] : rows) {
      for (const std::string& line : row.cells[column]) {
        width = std::max(width, std::min(count_characters(line), kWidestPadding));
      }
    }
    widths.push_back(width);
  }

  const auto mark = static_cast<size_t>(std::distance(
      rows.begin(), std::ranges::find_if(rows, [](const auto& row) { return row.second.marked; })));
  std::string text = render(headings, "bit", widths);
  size_t index = 0;
  size_t skipped = 0;
  for (const auto& [place, row] : rows) {
    if (index < kRowsKept || index + kRowsKept >= rows.size() ||
        (index + 2 >= mark && index <= mark + 2)) {
      text += skipped > 0 ? fmt::format("{:>8}   {} left out; --json has them all\n", "...",
                                        counted(skipped, "row"))
                          : "";
      text += render(row, std::to_string(place.first), widths);
      skipped = 0;
    } else {
      ++skipped;
    }
    ++index;
  }
  return text;
}

}  // namespace leapcert
