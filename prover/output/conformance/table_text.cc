#include <fmt/format.h>

#include <filesystem>
#include <utility>

#include "prover/base/text.h"
#include "prover/output/conformance/forms.h"
#include "prover/output/junit.h"

namespace leapcert::conform {
namespace {

constexpr size_t kFoldedWidth = 100;

std::string text_line(const std::string& text) { return printable(text) + "\n"; }

std::string frame_lines(const Row& row, const QuotedLines& lines) {
  std::string text;
  if (!row.place.empty()) {
    const auto quoted = lines.find(row.place);
    text += text_line("    at " + row.place + (quoted == lines.end() ? "" : ": " + quoted->second));
  }
  if (row.frame && !row.frame->prefix.empty()) {
    text += text_line("    prefix " + hex_of(row.frame->prefix));
  }
  return text + (row.frame ? text_line("    frame " + hex_of(row.frame->bytes)) : "");
}

// A protocol with no other row than absent ones is named once, as `gre.*`.
std::string absent_lines(const std::vector<const Row*>& rows) {
  const auto family = [](const Row* row) {
    return row->requirement.substr(0, row->requirement.find('.'));
  };
  std::vector<std::string> names;
  for (const Row* row : rows) {
    size_t kin = 0;
    bool are_all_absent = true;
    for (const Row* other : rows) {
      kin += family(other) == family(row) ? 1 : 0;
      are_all_absent &= family(other) != family(row) || other->outcome == Outcome::absent;
    }
    if (row->outcome == Outcome::absent) {
      add_once(names, are_all_absent && kin > 1 ? family(row) + ".*" : row->requirement);
    }
  }
  std::string text;
  std::string line = "absent:";
  for (const std::string& name : names) {
    if (line.size() + name.size() + 2 > kFoldedWidth) {
      text += text_line(std::exchange(line, "       "));
    }
    line += " " + name + (&name == &names.back() ? "" : ",");
  }
  return names.empty() ? "" : text + text_line(line);
}

std::string rows_text(const ConformReport& report) {
  size_t name_width = 0;
  size_t source_width = 0;
  for (const Row& row : report.result.rows) {
    if (row.outcome != Outcome::absent) {
      name_width = std::max(name_width, row.requirement.size());
      source_width = std::max(source_width, row.source.size());
    }
  }
  std::string text;
  std::vector<std::string> unread;
  for (const std::string& tunnel : tunnels_of(report.result)) {
    if (is_unread(report.result, tunnel)) {
      unread.push_back(tunnel);
      continue;
    }
    text += tunnel.empty() ? "\n" : "\n" + text_line("Inside " + tunnel + ":");
    std::vector<const Row*> rows;
    for (const Row& row : report.result.rows) {
      if (row.within != tunnel) {
        continue;
      }
      rows.push_back(&row);
      const bool deviates = row.outcome == Outcome::deviates;
      if (row.outcome != Outcome::absent) {
        text += text_line(fmt::format("{:<{}}  {:<{}}  {:<9}  {}", row.requirement, name_width,
                                      row.source, source_width,
                                      deviates ? "DEVIATES" : name_of(row.outcome), row.text));
      }
      text += deviates ? frame_lines(row, report.lines) : "";
      if (const std::string reason = report.expected ? reason_for(*report.expected, row) : "";
          !reason.empty()) {
        text += text_line("    accepted: " + reason);
      }
    }
    text += absent_lines(rows);
  }
  if (!unread.empty()) {
    text += "\n" + text_line(fmt::format("absent: everything inside {}", fmt::join(unread, ", ")));
  }
  return text;
}

std::string change_words(const Change& change) {
  if (change.expected.empty()) {
    return fmt::format("is not pinned, and is '{}'", change.found);
  }
  return fmt::format("is pinned as '{}', and is {}", change.expected,
                     change.found.empty() ? "no longer a row" : "'" + change.found + "'");
}

std::string changes_text(const ConformCommand& command, const ConformReport& report) {
  std::string text;
  for (const Change& change : report.changes) {
    text += text_line(fmt::format("CHANGED: {} {}", row_name(change.row.first, change.row.second),
                                  change_words(change)));
  }
  const size_t unknown = report.result.count(Outcome::unknown);
  return text + text_line(fmt::format(
                    "{} from {}{}",
                    report.changes.empty() ? "no change" : counted(report.changes.size(), "change"),
                    command.expect_path, unknown > 0 ? ", but for what is unknown" : ""));
}

std::string saved_text(const ConformCommand& command, const Conformance& result) {
  std::string text;
  if (!command.folder().empty()) {
    text += text_line(fmt::format("dossier: {}, with {}",
                                  (std::filesystem::path(command.folder()) / kPageName).string(),
                                  counted(result.certificates.size(), "certificate")));
  }
  if (!command.pcap_path.empty()) {
    text += text_line(fmt::format("frames: {}, with {}", command.pcap_path,
                                  counted(deviating_frames(result).size(), "frame")));
  }
  if (!command.new_expect_path.empty()) {
    text += text_line(
        "pinned: " + command.new_expect_path +
        (result.count(Outcome::deviates) > 0 ? ", where each deviation needs a reason" : ""));
  }
  return text;
}

}  // namespace

std::string conform_text(const ConformCommand& command, const ConformReport& report) {
  const Conformance& result = report.result;
  const std::string& file = command.request.file;
  const bool names_parser = result.parser.empty() || file.ends_with("#" + result.parser);
  std::string text = text_line(fmt::format("{}{}, in the role {}", file,
                                           names_parser ? "" : ", parser " + result.parser,
                                           name_of(command.request.role)));
  text += result.starts_with_ethernet
              ? rows_text(report)
              : "\nThis parser does not start with Ethernet, so no requirement applies to it.\n";
  text += "\n";
  for (const std::string& assumption : result.assumptions) {
    text += text_line("assumed: " + assumption);
  }
  for (const std::string& note : result.notes) {
    text += text_line("note: " + note);
  }
  text += saved_text(command, result);
  text += text_line(fmt::format("{}: {}", name_of(result.outcome()), counts_in_words(result)));
  return text + (report.expected ? changes_text(command, report) : "");
}

std::string conform_junit(const ConformCommand& command, const ConformReport& report) {
  std::vector<TestCase> tests;
  std::map<RowKey, size_t> places;
  for (const Row& row : report.result.rows) {
    places[{row.requirement, row.within}] = tests.size();
    const bool is_unknown = row.outcome == Outcome::unknown;
    const bool fails = is_unknown || (row.outcome == Outcome::deviates && !report.expected);
    tests.push_back({row_name(row.requirement, row.within), 0,
                     fails ? name_of(row.outcome) : nullptr, is_unknown,
                     row.source + ": " + row.text, frame_lines(row, report.lines)});
  }
  for (const Change& change : report.changes) {
    const std::string name = row_name(change.row.first, change.row.second);
    TestCase& test = places.contains(change.row) ? tests[places[change.row]]
                                                 : tests.emplace_back(TestCase{name});
    test.fault = "changed";
    test.details = text_line(test.message) + test.details;
    test.message = name + " " + change_words(change);
  }
  return junit_xml(command.request.file, tests);
}

}  // namespace leapcert::conform
