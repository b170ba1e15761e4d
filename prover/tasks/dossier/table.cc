#include "prover/tasks/dossier/table.h"

#include <fmt/format.h>

#include <cstdlib>

#include "prover/base/files.h"
#include "prover/base/text.h"

namespace leapcert::conform {
namespace {

constexpr size_t kLongestQuote = 160;

// Without its indentation. Empty if there is no such line, or it is too long to help.
std::string line_of(const SourceFile& file, size_t number) {
  if (number == 0 || number > Position{&file, static_cast<uint32_t>(file.text.size())}.line()) {
    return "";
  }
  std::string line(Position{&file, file.line_starts[number - 1]}.line_text());
  std::ranges::replace(line, '\t', ' ');
  line.erase(0, line.find_first_not_of(' '));
  return line.size() > kLongestQuote ? "" : line;
}

}  // namespace

std::string row_name(const std::string& requirement, const std::string& within) {
  return within.empty() ? requirement : requirement + " inside " + within;
}

std::string verdict_words(Outcome outcome, std::optional<uint32_t> up_to) {
  return up_to ? fmt::format("{} up to {}", name_of(outcome), *up_to) : name_of(outcome);
}

std::string counts_in_words(const Conformance& result) {
  const auto part = [&](Outcome outcome, const char* one, const char* several) {
    const size_t count = result.count(outcome);
    return fmt::format("{} {}", count, count == 1 ? one : several);
  };
  std::vector parts = {part(Outcome::deviates, "deviates", "deviate"),
                       part(Outcome::conforms, "conforms", "conform"),
                       part(Outcome::stops, "stops", "stop"),
                       part(Outcome::unchecked, "is unchecked", "are unchecked")};
  if (result.count(Outcome::unknown) > 0) {
    parts.push_back(part(Outcome::unknown, "is unknown", "are unknown"));
  }
  return fmt::format("of {}, {} and {}", counted(result.rows.size(), "requirement"),
                     fmt::join(parts, ", "), part(Outcome::absent, "is absent", "are absent"));
}

std::vector<std::string> tunnels_of(const Conformance& result) {
  std::vector<std::string> tunnels;
  for (const Row& row : result.rows) {
    add_once(tunnels, row.within);
  }
  return tunnels;
}

bool is_unread(const Conformance& result, const std::string& tunnel) {
  return !tunnel.empty() && std::ranges::all_of(result.rows, [&](const Row& row) {
    return row.within != tunnel || row.outcome == Outcome::absent;
  });
}

std::vector<std::string> deviating_frames(const Conformance& result) {
  std::vector<std::string> frames;
  for (const Row& row : result.rows) {
    if (row.outcome == Outcome::deviates && row.frame) {
      frames.push_back(row.frame->bytes);
    }
  }
  return frames;
}

QuotedLines quote_lines(const Conformance& result) {
  Sources sources;
  QuotedLines lines;
  for (const Row& row : result.rows) {
    for (const std::string& name : result.files_read.names) {
      // A pipe cannot be read twice.
      if (row.place.starts_with(name + ":") && is_plain_file(name)) {
        const size_t number = std::strtoul(&row.place[name.size() + 1], nullptr, 10);
        if (std::string line = line_of(sources.read(name), number); !line.empty()) {
          lines[row.place] = std::move(line);
        }
      }
    }
  }
  return lines;
}

std::string hex_of(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) {
    hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  }
  return hex;
}

}  // namespace leapcert::conform
