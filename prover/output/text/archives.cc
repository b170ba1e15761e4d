#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/output/text/text.h"

namespace leapcert {
namespace {

// The options that shaped the automata and the claim, if there are any. An include folder is one:
// a file in it can redefine anything.
std::string options_text(const Request& request) {
  const std::vector<std::string> arguments = arguments_of(request);
  constexpr size_t kCommandAndFiles = 3;
  return fmt::format("{}", fmt::join(std::span(arguments).subspan(kCommandAndFiles), " "));
}

std::string indented(std::string_view lines) {
  std::string text;
  for (const char character : lines) {
    if (character != '\n' && (text.empty() || text.back() == '\n')) {
      text += "    ";
    }
    text += character;
  }
  return text;
}

}  // namespace

std::string audit_text(const Audit& audit) {
  constexpr std::array kHeadlines = {"about these files", "but STALE", "but a source is MISSING",
                                     "but NOT ABOUT these files"};
  std::string text = printable(audit.path) + ": ";
  text += audit.valid
              ? fmt::format("valid {}, {}\n", audit.valid->refuted_at ? "refutation" : "proof",
                            kHeadlines.at(static_cast<size_t>(audit.standing)))
              : "INVALID\n";
  std::vector<std::string> lines;
  if (audit.task && audit.request) {
    const std::string options = options_text(*audit.request);
    lines.push_back(fmt::format("{} against {}{}{}{}{}", audit.request->files.left,
                                audit.request->files.right, audit.parser.empty() ? "" : ", parser ",
                                audit.parser, options.empty() ? "" : ", with ", options));
    for (const AuditedSource& source : audit.sources) {
      if (source.path != path_of(audit.request->files.left) &&
          source.path != path_of(audit.request->files.right)) {
        lines.push_back("also read: " + source.path);
      }
    }
    for (const std::string& assumption : assumptions_of(*audit.task)) {
      lines.push_back("assumed: " + assumption);
    }
  }
  lines.insert(lines.end(), audit.findings.begin(), audit.findings.end());
  for (const std::string& line : lines) {
    text += "  " + printable(line) + "\n";
  }
  return text;
}

std::string summary_text(const std::map<Standing, size_t>& counts, size_t current_proofs) {
  constexpr std::array kWords = {"valid and about these files", "stale", "with a missing source",
                                 "not about these files", "invalid"};
  size_t total = 0;
  std::vector<std::string> parts;
  for (const auto& [standing, count] : counts) {
    total += count;
    parts.push_back(fmt::format("{} {}", count, kWords.at(static_cast<size_t>(standing))));
    if (standing == Standing::current) {
      parts.back() += fmt::format(" ({}, {})", counted(current_proofs, "proof"),
                                  counted(count - current_proofs, "refutation"));
    }
  }
  return total == 1 ? "" : fmt::format("\n{} certificates: {}\n", total, fmt::join(parts, ", "));
}

std::string row_text(const FinishedRow& finished) {
  const RowOutcome& outcome = finished.outcome;
  return fmt::format("{:<10} {}: {}\n{}", name_of(outcome.status), printable(finished.row.name),
                     printable(outcome.message), indented(outcome.details));
}

std::string summary_text(const std::vector<FinishedRow>& rows) {
  std::string counts =
      fmt::format("{}: {} passed", counted(rows.size(), "pair"), count_of(RowStatus::passed, rows));
  std::string names;
  for (const RowStatus status : {RowStatus::failed, RowStatus::error, RowStatus::undecided}) {
    if (const size_t count = count_of(status, rows); count > 0) {
      counts += ", " + (status == RowStatus::error ? counted(count, name_of(status))
                                                   : fmt::format("{} {}", count, name_of(status)));
    }
    for (const FinishedRow& finished : rows) {
      if (finished.outcome.status == status) {
        names += fmt::format("  {:<10} {}\n", name_of(status), printable(finished.row.name));
      }
    }
  }
  return fmt::format("\n{}\n{}", counts, names);
}

}  // namespace leapcert
