#include "prover/tasks/dossier/expectations.h"

#include <charconv>

#include "prover/base/error.h"
#include "prover/base/tab_table.h"
#include "prover/base/text.h"

namespace leapcert::conform {
namespace {

Outcome read_outcome(const Cell& cell) {
  for (const Outcome outcome : {Outcome::conforms, Outcome::stops, Outcome::absent,
                                Outcome::unchecked, Outcome::deviates, Outcome::unknown}) {
    if (lower_case(cell.text) == name_of(outcome)) {
      return outcome;
    }
  }
  throw InputError(cell.position,
                   "expected 'conforms', 'stops', 'absent', 'unchecked' or 'deviates', found '{}'",
                   cell.text);
}

std::optional<uint32_t> read_depth(const Cell& cell) {
  if (cell.text.empty()) {
    return std::nullopt;
  }
  uint32_t depth = 0;
  const char* end = cell.text.data() + cell.text.size();
  const auto [stop, error] = std::from_chars(cell.text.data(), end, depth);
  if (stop != end || error != std::errc()) {
    throw InputError(cell.position, "expected a whole number or nothing as 'up_to', found '{}'",
                     cell.text);
  }
  return depth;
}

Expectations read_pinned(const SourceFile& file, bool is_draft) {
  const TabTable table(file, "table");
  table.require_columns({"requirement", "within", "verdict", "up_to", "reason"});
  Expectations rows;
  for (const TabTable::Row& cells : table.rows()) {
    table.refuse_stray_cells(cells);
    const RowKey key = {table.required(cells, "requirement").text,
                        table.optional(cells, "within").text};
    const std::string name = row_name(key.first, key.second);
    const Cell verdict = table.required(cells, "verdict");
    const PinnedRow row = {read_outcome(verdict), read_depth(table.optional(cells, "up_to")),
                           table.optional(cells, "reason").text};
    if (!is_draft && row.outcome == Outcome::unknown) {
      throw InputError(verdict.position, "'unknown' cannot be pinned: {} needs a verdict", name);
    }
    const bool has_reason = row.reason.find_first_not_of(" \n") != std::string::npos;
    if (!is_draft && row.outcome == Outcome::deviates && !has_reason) {
      throw InputError(verdict.position,
                       "{} deviates, and the column 'reason' does not say why that is accepted",
                       name);
    }
    if (!rows.emplace(key, row).second) {
      throw InputError(cells[0].position, "an earlier row also pins {}", name);
    }
  }
  return rows;
}

// In quotes where the reader would otherwise take it for something else.
std::string cell_text(const std::string& text) {
  if (text.find_first_of("\"\n") == std::string::npos) {
    return text;
  }
  std::string quoted = "\"";
  for (const char c : text) {
    quoted.append(c == '"' ? 2 : 1, c);
  }
  return quoted + "\"";
}

std::string pinned_line(const RowKey& key, const PinnedRow& row) {
  return fmt::format("{}\t{}\t{}\t{}\t{}\n", cell_text(key.first), cell_text(key.second),
                     name_of(row.outcome), row.up_to ? std::to_string(*row.up_to) : "",
                     cell_text(row.reason));
}

bool has_requirement(const Conformance& result, const std::string& name) {
  return std::ranges::find(result.rows, name, &Row::requirement) != result.rows.end();
}

bool is_as_pinned(const PinnedRow& pinned, const Row& row) {
  return pinned.outcome == row.outcome && pinned.up_to == row.up_to;
}

}  // namespace

Expectations read_expectations(const SourceFile& file) { return read_pinned(file, false); }
Expectations read_draft_expectations(const SourceFile& file) { return read_pinned(file, true); }

std::string expectations_text(const Conformance& result, const Expectations& earlier,
                              bool is_partial) {
  std::string text = "requirement\twithin\tverdict\tup_to\treason\n";
  for (const Row& row : result.rows) {
    const RowKey key = {row.requirement, row.within};
    // A question that ran out of time must not cost a row its reason.
    const bool keeps_earlier = row.outcome == Outcome::unknown && earlier.contains(key);
    text += pinned_line(key, keeps_earlier
                                 ? earlier.at(key)
                                 : PinnedRow{row.outcome, row.up_to, reason_for(earlier, row)});
  }
  for (const auto& [key, row] : earlier) {
    text += is_partial && !has_requirement(result, key.first) ? pinned_line(key, row) : "";
  }
  return text;
}

std::vector<Change> changes_from(const Expectations& expected, const Conformance& result,
                                 bool is_partial) {
  std::vector<Change> changes;
  Expectations unseen = expected;
  for (const Row& row : result.rows) {
    const RowKey key = {row.requirement, row.within};
    const auto pinned = unseen.extract(key);
    if (row.outcome != Outcome::unknown && !(pinned && is_as_pinned(pinned.mapped(), row))) {
      changes.push_back(
          {key, pinned ? verdict_words(pinned.mapped().outcome, pinned.mapped().up_to) : "",
           verdict_words(row.outcome, row.up_to)});
    }
  }
  for (const auto& [key, row] : unseen) {
    if (!is_partial || has_requirement(result, key.first)) {
      changes.push_back({key, verdict_words(row.outcome, row.up_to), ""});
    }
  }
  return changes;
}

std::string reason_for(const Expectations& expected, const Row& row) {
  const auto pinned = expected.find({row.requirement, row.within});
  return pinned != expected.end() && is_as_pinned(pinned->second, row) ? pinned->second.reason : "";
}

}  // namespace leapcert::conform
