#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/output/text/text.h"

namespace leapcert {
namespace {

constexpr uint32_t kDeepestIndent = 40;
constexpr std::array kChanges = {Change::same, Change::wider, Change::narrower, Change::different,
                                 Change::not_decided};

std::string remarks_on(const RuleRow& row) {
  std::vector<std::string> remarks;
  if (row.is_bounded()) {
    remarks.push_back(fmt::format("up to depth {}", row.depth.value_or(0)));
  }
  if (row.is_vacuous) {
    remarks.emplace_back("neither has any string");
  }
  for (const Side side : kSides) {
    if (const std::optional<std::string>& text = row.only[side]) {
      remarks.push_back(fmt::format("{} only: {}", name_of(side), *text));
    }
  }
  if (!row.reason.empty()) {
    remarks.push_back(row.reason);
  }
  return fmt::to_string(fmt::join(remarks, "; "));
}

std::string rules_summary(const ProveCommand& command, const RuleTable& table) {
  size_t certificates = 0;
  for (const RuleRow& row : table.rows) {
    certificates += (row.equivalence.empty() ? 0U : 1U) + (row.inclusion.empty() ? 0U : 1U);
  }
  std::vector<std::string> counts;
  for (const Change change : kChanges) {
    if (table.count(change) > 0) {
      counts.push_back(fmt::format("{} {}", table.count(change), name_of(change)));
    }
  }
  const std::string& path = command.certificate_path;
  const std::optional<uint32_t> bound = table.depth;
  return fmt::format(
      "{}, right against left: {}{}\n{} checked, {}\n", counted(table.rows.size(), "shared rule"),
      fmt::join(counts, ", "),
      bound ? fmt::format("; {} only up to depth {}",
                          std::ranges::count_if(table.rows, &RuleRow::is_bounded), *bound)
            : "",
      counted(certificates, "certificate"),
      path.empty() ? "not saved (-o saves them)"
                   : "saved as " + printable(certificate_path_for(path, "*")));
}

}  // namespace

std::string run_text(const MatchResult& match) {
  const std::string length = counted(match.length, match.symbol);
  if (match.tree.empty()) {
    return fmt::format(
        "reject: {} stops after {} of {}, at line {}, column {}\n"
        "  found:     {}\n  expected:  {}\n",
        match.rule, match.reached, length, match.line, match.column, match.found,
        match.expected.empty() ? "nothing: no string of the rule starts so"
                               : fmt::to_string(fmt::join(match.expected, " / ")));
  }
  std::string text = fmt::format("accept: {} matches {}\n", match.rule, length);
  for (const MatchResult::Node& node : match.tree) {
    text += fmt::format("{:{}}{}{} {}\n", "", 2 + 2 * std::min(node.depth, kDeepestIndent),
                        node.depth > kDeepestIndent ? fmt::format("({}) ", node.depth) : "",
                        node.rule, node.excerpt);
  }
  return text;
}

std::string rules_text(const ProveCommand& command, const RuleTable& table) {
  size_t width = 0;
  for (const RuleRow& row : table.rows) {
    width = std::max(width, row.rule.size());
  }
  std::string text;
  for (const RuleRow& row : table.rows) {
    const std::string line = printable(
        fmt::format("{:<{}}  {:<11}  {}", row.rule, width, name_of(row.change), remarks_on(row)));
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  text += "\n";
  for (const Side side : kSides) {
    if (!table.unshared[side].empty()) {
      text += fmt::format("only in {}: {}\n", printable(command.request.files[side]),
                          fmt::join(table.unshared[side], ", "));
    }
  }
  return text + rules_summary(command, table);
}

}  // namespace leapcert
