#include <sstream>

#include "prover/base/text.h"
#include "prover/output/text/text.h"
#include "prover/output/text/trace_table.h"

namespace leapcert {
namespace {

constexpr size_t kLongestList = 20;
constexpr size_t kLongestHistory = 100;

std::string line(std::string_view label, std::string_view text) {
  return fmt::format("  {:<13}{}\n", label, printable(text));
}

// The label goes on the first line only.
std::string lines(std::string_view label, const std::vector<std::string>& items,
                  size_t most = SIZE_MAX) {
  std::string text;
  for (size_t index = 0; index < items.size() && index < most; ++index) {
    text += line(index == 0 ? label : "", items[index]);
  }
  if (items.size() > most) {
    text += line("", fmt::format("and {} more; --json has them all", items.size() - most));
  }
  return text;
}

std::string packet_text(const BitVector& packet) {
  constexpr size_t kDigitsPerLine = 64;
  constexpr size_t kDigitsPerGroup = 4;
  const std::string hex = packet.to_packet_hex();
  std::vector<std::string> rows;
  for (size_t first = 0; first < hex.size(); first += kDigitsPerGroup) {
    std::string& row = first % kDigitsPerLine == 0 ? rows.emplace_back() : rows.back().append(" ");
    row += hex.substr(first, kDigitsPerGroup);
  }
  const std::string size = packet.width() % 8 == 0
                               ? counted(packet.width() / 8, "byte")
                               : counted(packet.width(), "bit") + ", padded with zeros here";
  rows.insert(rows.begin(), size);
  return lines("packet:", rows);
}

std::string difference_text(const Difference& difference) {
  if (difference.left.name == difference.right.name) {
    return fmt::format("{}: left {}, right {}", difference.left.name, difference.left.value,
                       difference.right.value);
  }
  Sided<std::string> parts;
  for (const Side side : kSides) {
    const auto& [name, value] = difference[side];
    parts[side] = name.empty() ? "has no such output" : fmt::format("{} = {}", name, value);
  }
  return fmt::format("left {}, right {}", parts.left, parts.right);
}

std::vector<std::string> influence_lines(const Influences& influences) {
  std::vector<std::string> items;
  for (const Influences::Value& start : influences.initial_values) {
    const std::string where = start.side == "both" ? "both sides" : "the " + start.side;
    items.push_back(fmt::format("{} starting as {} on {}", start.name, start.value, where));
  }
  for (const Influences::Value& read : influences.undefined_reads) {
    items.push_back(fmt::format("{}, which is undefined on the {}{}{}, reading as {}", read.name,
                                read.side, read.place.empty() ? "" : " at ", read.place,
                                read.value));
  }
  return items;
}

std::vector<std::string> value_lines(const std::vector<NamedValue>& values) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const auto& [name, value] : values) {
    items.push_back(fmt::format("{} = {}", name, value));
  }
  return items;
}

std::string input_text(const Explanation& explanation) {
  if (!explanation.text) {
    return packet_text(explanation.packet);
  }
  if (explanation.history.empty()) {
    return line("input:", *explanation.text);
  }
  std::vector<std::string> hops;
  std::istringstream text(*explanation.text);
  for (std::string hop; std::getline(text, hop);) {
    hops.push_back(hop);
  }
  return lines("history:", hops, kLongestHistory);
}

std::string summary_text(const Explanation& explanation) {
  std::string text = input_text(explanation);
  text += line("on it:", explanation.reason);
  text += explanation.without_bound.empty() ? "" : line("unbounded:", explanation.without_bound);
  std::vector<std::string> differences;
  differences.reserve(explanation.differences.size());
  for (const Difference& difference : explanation.differences) {
    differences.push_back(difference_text(difference));
  }
  text += lines("differs:", differences, kLongestList);
  text += lines("where:", value_lines(explanation.required_values), kLongestList);
  text += lines("depends on:", influence_lines(explanation.influences), kLongestList);
  return explanation.parting ? text + line("they part:", explanation.parting->sentence) : text;
}

std::string list_text(const std::vector<Explanation>& explanations) {
  std::string text;
  for (size_t index = 0; index < explanations.size(); ++index) {
    text += fmt::format("\n  difference {} of {}\n{}", index + 1, explanations.size(),
                        summary_text(explanations[index]));
  }
  return text + "\n";
}

std::string counterexample_text(const Explanation& explanation) {
  if (explanation.text) {
    return summary_text(explanation);
  }
  std::vector<TraceColumn> columns;
  for (const Side side : kSides) {
    columns.push_back({name_of(side), &explanation.traces[side], std::nullopt});
    if (explanation.parting) {
      columns.back().marked_step = explanation.parting->step[side];
    }
  }
  return summary_text(explanation) + "\n" + trace_table(columns) + "\n";
}

std::string parser_text(const ProveReport& report, size_t index) {
  const ParserResult& result = report.result.parsers[index];
  const char* verdict = result.verdict == Verdict::unknown ? "undecided" : name_of(result.verdict);
  const std::string bound = result.depth ? fmt::format(" up to depth {}", *result.depth) : "";
  const std::string which = report.result.parsers.size() > 1 ? ", parser " + result.name : "";
  const std::string subject = report.subject.empty()
                                  ? report.files.left + " against " + report.files.right
                                  : report.subject;
  std::string text = printable(fmt::format("{}{}: {}{}", verdict, bound, subject, which)) + "\n";
  text += line("claim:", fmt::format("{}: {}", name_of(result.claim), result.claim_in_words));
  if (result.verdict == Verdict::unknown) {
    return text + line("reason:", result.reason) + lines("note:", result.notes);
  }
  if (!result.all_counterexamples.empty()) {
    text += list_text(result.all_counterexamples);
  } else if (result.counterexample) {
    text += counterexample_text(*result.counterexample);
  } else {
    text += lines("compared:", result.compared) + lines("left out:", result.not_compared);
  }
  text += lines("assumed:", result.assumptions) + lines("note:", result.notes);
  if (result.certificate.empty()) {
    return text + line("certificate:", "none was made");
  }
  const std::string& path = report.certificate_paths[index];
  return text + line("certificate:",
                     fmt::format("{}, checked, {}", counted(result.certificate.size(), "byte"),
                                 path.empty() ? "not saved (-o saves it)" : "saved as " + path));
}

std::string stats_text(const ProveResult& result) {
  std::string times;
  for (size_t stage = 0; stage < kStageNames.size(); ++stage) {
    times += fmt::format("{}{} {:.1f}", stage == 0 ? "" : ", ", kStageNames[stage],
                         1000 * result.seconds[stage]);
  }
  std::string counts;
  for (const auto& [name, count] : work_counts(result)) {
    counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", name, count);
  }
  return line("time, ms:", times) + line("work:", counts);
}

}  // namespace

std::string prove_text(const ProveReport& report) {
  std::string text;
  for (size_t index = 0; index < report.result.parsers.size(); ++index) {
    text += parser_text(report, index);
  }
  text += report.pcap_path.empty() ? "" : line("capture:", "saved as " + report.pcap_path);
  return report.stats ? text + stats_text(report.result) : text;
}

std::string run_text(const RunReport& report) {
  std::string text;
  for (size_t index = 0; index < report.packets.size(); ++index) {
    const PacketReport& packet = report.packets[index];
    text +=
        report.from_capture ? fmt::format("{}packet {}: ", index > 0 ? "\n" : "", index + 1) : "";
    text += fmt::format("{} at bit {} of {}{}\n", printable(packet.trace.ending()),
                        packet.trace.offset, packet.bits,
                        packet.cut_by_capture ? " (the capture holds only part of it)" : "");
    text += trace_table({{"state", &packet.trace, std::nullopt}});
    text += lines("fields:", value_lines(packet.fields));
  }
  return report.packets.empty() ? "the capture holds no packet\n" : text;
}

}  // namespace leapcert
