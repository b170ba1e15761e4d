#include "prover/lang/parsergen/table.h"

#include <algorithm>

#include "prover/lang/parsergen/scanner.h"

namespace leapcert::parsergen {
namespace {

constexpr uint32_t kLargestByte = 255;
constexpr uint32_t kLargestOffset = 65535;
constexpr size_t kMaxKeyBytes = 4096;

void expect_label(Scanner& in, std::string_view label) {
  in.expect(label);
  in.expect(":");
}

template <typename ReadItem>
auto read_list(Scanner& in, const ReadItem& read_item) {
  std::vector<decltype(read_item())> items;
  in.expect("[");
  if (!in.accept("]")) {
    do {
      items.push_back(read_item());
    } while (in.accept(","));
    in.expect("]");
  }
  return items;
}

std::vector<uint32_t> read_numbers(Scanner& in, uint32_t largest, int base = 10) {
  return read_list(in, [&] { return in.number(largest, base); });
}

std::vector<std::vector<uint32_t>> read_tuples(Scanner& in, size_t size) {
  return read_list(in, [&] {
    std::vector<uint32_t> tuple;
    for (size_t index = 0; index < size; ++index) {
      in.expect(index == 0 ? "(" : ",");
      tuple.push_back(in.number(kLargestOffset));
    }
    in.expect(")");
    return tuple;
  });
}

TableRow read_row(Scanner& in) {
  TableRow row;
  row.position = in.position();
  expect_label(in, "Match");
  in.expect("(");
  row.mask = read_numbers(in, kLargestByte, 16);
  in.expect(",");
  row.value = read_numbers(in, kLargestByte, 16);
  in.expect(")");
  expect_label(in, "Next-State");
  row.next_state = in.number(kLargestByte);
  in.expect("/");
  row.next_state_mask = in.number(kLargestByte);
  expect_label(in, "Adv");
  row.advance = in.number(kLargestOffset);
  expect_label(in, "Next-Lookup");
  row.next_lookups = read_numbers(in, kLargestOffset);
  if (in.accept("Extract")) {
    in.expect(":");
    read_tuples(in, 2);  // has no part in parsing
  }
  expect_label(in, "Hdr-Starts");
  for (const std::vector<uint32_t>& triple : read_tuples(in, 3)) {
    if (triple[1] != 0) {
      row.starts.push_back({triple[0], triple[1]});
    }
  }
  return row;
}

void check_shape(TcamTable& table, const TableRow& row) {
  const size_t lookups = table.first_lookups.size();
  if (row.next_lookups.size() != lookups) {
    throw InputError(row.position, "this row has {} lookups, but First-Lookup has {}",
                     row.next_lookups.size(), lookups);
  }
  const size_t key_bytes = table.rows.empty() ? row.mask.size() : table.rows[0].mask.size();
  if (row.mask.size() != key_bytes || row.value.size() != key_bytes) {
    throw InputError(row.position, "the mask has {} bytes and the value {}, but the key has {}",
                     row.mask.size(), row.value.size(), key_bytes);
  }
  if (key_bytes > kMaxKeyBytes) {
    throw InputError(row.position, "the key is over the limit of {} bytes", kMaxKeyBytes);
  }
  if (key_bytes <= 1 || (key_bytes - 1) % lookups != 0) {
    throw InputError(row.position,
                     "a key of {} bytes is not one byte of state and {} equal lookups", key_bytes,
                     lookups);
  }
  table.lookup_width = static_cast<uint32_t>((key_bytes - 1) / lookups);
}

// The compiler ends every row with a comment and a line break, so a file can be seen to be cut off
// even where its last row still parses.
void check_last_row(const TcamTable& table, Position end) {
  const auto is_whole = [](const TableRow& row) {
    return row.comment.find("Nxt-State:") != std::string_view::npos;
  };
  const TableRow& last = table.rows.back();
  const bool by_compiler =
      table.rows.size() > 1 ? is_whole(table.rows.end()[-2]) : last.comment.starts_with("# Match:");
  if (by_compiler && !is_whole(last)) {
    throw InputError(end, "the file is cut off in the middle of its last row");
  }
}

}  // namespace

TcamTable read_table(const SourceFile& file) {
  limit_length(file);
  const std::string_view text = file.text;
  TcamTable table;
  uint32_t line = 0;
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    ++line;
    Scanner in(file, begin, end, "the row");
    if (in.at_end()) {
      continue;
    }
    if (table.first_lookups.empty()) {
      expect_label(in, "First-Lookup");
      table.first_lookups = read_numbers(in, kLargestOffset);
      if (table.first_lookups.empty()) {
        throw InputError({&file, static_cast<uint32_t>(begin)}, "a table has at least one lookup");
      }
    } else {
      TableRow row = read_row(in);
      const std::string_view whole = text.substr(begin, end - begin);
      row.comment = whole.substr(std::min(whole.find('#'), whole.size()));
      row.line = line;
      check_shape(table, row);
      table.rows.push_back(std::move(row));
      if (end == text.size()) {
        check_last_row(table, {&file, static_cast<uint32_t>(end)});
      }
    }
    if (!in.at_end()) {
      in.fail("the end of the line");
    }
  }
  if (table.first_lookups.empty()) {
    throw InputError({&file, 0}, "expected 'First-Lookup:', but the file is empty");
  }
  return table;
}

}  // namespace leapcert::parsergen
