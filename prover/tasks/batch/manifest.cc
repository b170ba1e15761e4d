#include "prover/tasks/batch/manifest.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "prover/base/tab_table.h"
#include "prover/base/text.h"

namespace leapcert {
namespace {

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

ManifestRow read_row(const TabTable& table, const TabTable::Row& cells, const std::string& folder) {
  table.refuse_stray_cells(cells);
  const Cell flags = table.optional(cells, "flags");
  return {table.required(cells, "name").text,
          read_expectation(table.required(cells, "expect")),
          folder,
          {table.required(cells, "left").text, table.required(cells, "right").text},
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
  const TabTable table(sources.read(path), "manifest");
  for (const Cell& column : table.header()) {
    if (lower_case(column.text) == "flag") {
      throw InputError(column.position, "this column must be named 'flags'");
    }
  }
  table.require_columns({"name", "left", "right", "expect"});
  if (table.rows().empty()) {
    throw InputError(table.header()[0].position, "no pair follows the names of the columns");
  }
  std::vector<ManifestRow> rows;
  std::set<std::string> names;
  for (const TabTable::Row& cells : table.rows()) {
    rows.push_back(read_row(table, cells, std::filesystem::path(path).parent_path()));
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
