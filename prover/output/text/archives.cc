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

std::string with_lines(std::string text, std::vector<std::string> lines, const Audit& audit) {
  lines.insert(lines.end(), audit.findings.begin(), audit.findings.end());
  for (const std::string& line : lines) {
    text += "  " + printable(line) + "\n";
  }
  return text;
}

std::string dossier_audit_text(const Audit& audit, const AuditedDossier& dossier) {
  constexpr std::array kHeadlines = {
      "valid dossier, about these files", "STALE dossier", "dossier with a MISSING file",
      "dossier that is NOT WHAT these files give", "INVALID dossier"};
  std::vector<std::string> lines;
  if (audit.standing == Standing::current && dossier.outcome) {
    lines.push_back(fmt::format("{}", fmt::join(dossier.arguments, " ")));
    lines.push_back(fmt::format("{}: {}", name_of(*dossier.outcome), dossier.counts));
    lines.push_back(counted(dossier.certificates, "certificate") + " checked");
    for (const std::string& assumption : dossier.assumptions) {
      lines.push_back("assumed: " + assumption);
    }
  }
  for (const std::string& note : dossier.notes) {
    lines.push_back("note: " + note);
  }
  return with_lines(fmt::format("{}: {}\n", printable(audit.path),
                                kHeadlines.at(static_cast<size_t>(audit.standing))),
                    lines, audit);
}

}  // namespace

std::string audit_text(const Audit& audit) {
  if (audit.dossier) {
    return dossier_audit_text(audit, *audit.dossier);
  }
  constexpr std::array kHeadlines = {"about these files", "but STALE", "but a source is MISSING",
                                     "but NOT ABOUT these files"};
  std::string text = printable(audit.path) + ": ";
  text += audit.valid
              ? fmt::format("valid {}, {}\n", audit.valid->refuted_at ? "refutation" : "proof",
                            kHeadlines.at(static_cast<size_t>(audit.standing)))
              : "INVALID\n";
  std::vector<std::string> lines;
  if ((audit.task || audit.diff) && audit.request) {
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
    for (const std::string& assumption :
         audit.diff ? audit.diff->assumptions : assumptions_of(*audit.task)) {
      lines.push_back("assumed: " + assumption);
    }
  }
  if (!audit.statement.empty()) {
    lines.push_back((audit.diff ? "part of a diff: " : "part of a dossier: ") + audit.statement);
  }
  for (size_t index = 0; audit.diff && index < audit.diff->changes.size(); ++index) {
    lines.push_back(fmt::format("change {}: {}", index + 1, audit.diff->changes[index]));
  }
  return with_lines(text, lines, audit);
}

std::string summary_text(const AuditTally& tally) {
  constexpr std::array kWords = {"valid and about these files", "stale", "with a missing source",
                                 "not about these files", "invalid"};
  size_t total = 0;
  std::vector<std::string> parts;
  for (const auto& [standing, count] : tally.counts) {
    total += count;
    parts.push_back(fmt::format("{} {}", count, kWords.at(static_cast<size_t>(standing))));
    if (standing == Standing::current) {
      const size_t dossiers = count - tally.current_proofs - tally.current_refutations;
      parts.back() += fmt::format(" ({}, {}{})", counted(tally.current_proofs, "proof"),
                                  counted(tally.current_refutations, "refutation"),
                                  dossiers > 0 ? ", " + counted(dossiers, "dossier") : "");
    }
  }
  return total == 1
             ? ""
             : fmt::format("\n{}{}: {}\n", counted(total - tally.dossiers, "certificate"),
                           tally.dossiers > 0 ? " and " + counted(tally.dossiers, "dossier") : "",
                           fmt::join(parts, ", "));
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
