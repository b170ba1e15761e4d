// Tables with tabs between their cells, as people and spreadsheets write them.
#pragma once

#include <map>

#include "prover/base/source.h"

namespace leapcert {

struct Cell {
  std::string text;
  Position position;
};

// The first row names the columns, in any order and case. Blank lines and lines that start with `#`
// are no rows. Failures throw `InputError`.
class TabTable {
 public:
  using Row = std::vector<Cell>;

  // `noun` is what errors call the file.
  TabTable(const SourceFile& file, const char* noun);

  const Row& header() const { return header_; }
  const std::vector<Row>& rows() const { return rows_; }

  void require_columns(std::initializer_list<const char*> names) const;

  // Such a cell most likely holds something that must not be dropped in silence.
  void refuse_stray_cells(const Row& row) const;

  // Empty if the table has no such column, or the row ends before it.
  Cell optional(const Row& row, const char* column) const;
  Cell required(const Row& row, const char* column) const;

 private:
  Row header_;
  std::vector<Row> rows_;
  std::map<std::string, size_t> columns_;
};

}  // namespace leapcert
