// A parser-gen TCAM table, as read. All offsets and lengths are in bytes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "prover/base/source.h"

namespace leapcert::parsergen {

struct HeaderStart {
  uint32_t offset = 0;  // from the position before the row advances
  uint32_t number = 0;  // never 0, which is padding
};

struct TableRow {
  Position position;
  uint32_t line = 0;
  std::vector<uint32_t> mask;  // the state's byte, then those of each lookup
  std::vector<uint32_t> value;
  uint32_t next_state = 0;
  uint32_t next_state_mask = 0;
  uint32_t advance = 0;
  std::vector<uint32_t> next_lookups;
  std::vector<HeaderStart> starts;
  std::string_view comment;
};

struct TcamTable {
  std::vector<uint32_t> first_lookups;  // at least one; every row has as many
  uint32_t lookup_width = 0;
  std::vector<TableRow> rows;
};

// The result points into `file`. Throws `InputError`.
TcamTable read_table(const SourceFile& file);

using HeaderNames = std::map<uint32_t, std::string>;

// The names of the table's header numbers: from the `.hdrs` file beside it if there is one, and
// otherwise as far as the comments of its rows give them. Throws `InputError`.
HeaderNames read_header_names(Sources& sources, const SourceFile& file, const TcamTable& table);

// Throws `InputError` at the first row that uses a number with no name.
void require_header_names(const SourceFile& file, const TcamTable& table, const HeaderNames& names);

}  // namespace leapcert::parsergen
