#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/output/changes/change_words.h"
#include "prover/output/changes/forms.h"

namespace leapcert {
namespace {

constexpr size_t kRoomForWhereAndWhat = 88;
constexpr size_t kWidestLine = 100;
constexpr size_t kMostDigitsShown = 256;

// The next space at which a line may end. A comparison stays whole.
size_t next_break(const std::string& text, size_t start) {
  size_t space = text.find(' ', start);
  for (; space != std::string::npos; space = text.find(' ', space + 1)) {
    const std::string_view before = std::string_view(text).substr(0, space + 1);
    const std::string_view after = std::string_view(text).substr(space);
    if (std::ranges::none_of(
            std::array{" == ", " != ", " = ", " < ", " <= ", " > ", " >= "},
            [&](const char* sign) { return before.ends_with(sign) || after.starts_with(sign); })) {
      break;
    }
  }
  return std::min(space, text.size());
}

// A word that is too long keeps a line to itself, so that it can be searched for.
std::vector<std::string> broken_at_spaces(const std::string& raw, size_t width) {
  const std::string text = printable(raw);
  std::vector<std::string> rows;
  for (size_t start = 0; start < text.size();) {
    const size_t end = next_break(text, start);
    const std::string word = text.substr(start, end - start);
    if (rows.empty() || count_characters(rows.back()) + 1 + count_characters(word) > width) {
      rows.push_back(word);
    } else {
      rows.back() += " " + word;
    }
    start = end + 1;
  }
  return rows;
}

// The label goes on the first line only.
std::string labelled(const std::string& label, const std::vector<std::string>& sentences) {
  constexpr size_t kLabelWidth = 11;
  std::string text;
  for (const std::string& sentence : sentences) {
    const char* hanging = "";
    for (const std::string& row : broken_at_spaces(sentence, kWidestLine - kLabelWidth - 4)) {
      text += fmt::format("  {:<{}}{}{}\n", text.empty() ? label + ":" : "", kLabelWidth,
                          std::exchange(hanging, "  "), row);
    }
  }
  return text;
}

std::string change_table(const std::vector<diff::Change>& changes) {
  // Either column may have the room that the other does not need.
  size_t longest_where = 0;
  size_t longest_what = 0;
  for (const diff::Change& change : changes) {
    longest_where = std::max(longest_where, change.where.size() + marks_text(change).size());
    longest_what = std::max(longest_what, change.what.size());
  }
  const size_t where_room = std::min(
      longest_where, kRoomForWhereAndWhat - std::min(longest_what, kRoomForWhereAndWhat / 2));

  using Cells = std::array<std::vector<std::string>, 4>;
  std::vector<Cells> rows;
  std::array<size_t, 4> widths{};
  for (const diff::Change& change : changes) {
    rows.push_back({{{std::to_string(rows.size() + 1)},
                     broken_at_spaces(change.where + marks_text(change), where_room),
                     broken_at_spaces(change.what, kRoomForWhereAndWhat - where_room),
                     {change.places.empty() ? "" : printable(change.places[0])}}});
    for (size_t column = 0; column < widths.size(); ++column) {
      for (const std::string& piece : rows.back()[column]) {
        widths[column] = std::max(widths[column], count_characters(piece));
      }
    }
  }
  std::string text;
  for (const Cells& cells : rows) {
    for (size_t row = 0; row < std::max(cells[1].size(), cells[2].size()); ++row) {
      std::string line;
      for (size_t column = 0; column < widths.size(); ++column) {
        const std::string piece = row < cells[column].size() ? cells[column][row] : "";
        line += "  " + piece + std::string(widths[column] - count_characters(piece), ' ');
      }
      text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
  }
  return text;
}

// The digits stay in one word, which `run --hex` takes.
std::string example_text(const diff::Change& change, const BitVector& packet) {
  const std::string hex = packet.to_packet_hex();
  std::string text = hex.empty() ? "the empty packet" : hex;
  if (hex.size() > kMostDigitsShown) {
    text = fmt::format("{}... ({}; --json and --pcap have all)", hex.substr(0, kMostDigitsShown),
                       size_text(packet));
  } else if (packet.width() % 8 != 0) {
    text += fmt::format(" ({})", size_text(packet));
  }
  const std::vector<std::string> inputs = inputs_of(change);
  return inputs.empty() ? text : fmt::format("{} with {}", text, fmt::join(inputs, ", "));
}

}  // namespace

std::string details_text(const diff::ParserDiff& parser) {
  std::string text;
  const char* label = "examples:";
  for (size_t index = 0; index < parser.changes.size(); ++index) {
    if (const diff::Change& change = parser.changes[index]; change.packet) {
      text += fmt::format("  {:<11}{}  {}\n", std::exchange(label, ""), index + 1,
                          printable(example_text(change, *change.packet)));
    }
  }
  for (const auto& [name, sentences] : remarks_of(parser)) {
    text += labelled(name, sentences);
  }
  return text;
}

std::string diff_text(const DiffReport& report) {
  std::string text;
  for (const diff::ParserDiff& parser : report.result.parsers) {
    text += fmt::format("{}{}: {}\n{}{}{}", text.empty() ? "" : "\n",
                        printable(title_of(report, parser)), headline_of(parser),
                        change_table(parser.changes), parser.changes.empty() ? "" : "\n",
                        details_text(parser));
  }
  if (!report.folder.empty()) {
    text += printable(fmt::format("The certificates and {} are saved in {}", kDiffPageName,
                                  report.folder)) +
            "\n";
  }
  if (!report.pcap_path.empty()) {
    text += printable("The examples are saved as " + report.pcap_path) + "\n";
  }
  return text;
}

}  // namespace leapcert
