#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/output/text/text.h"

namespace leapcert {
namespace {

// "with certificates checked", and then a line for each assumption that some question made.
std::string assurance_text(const Assurance& assurance, const char* noun) {
  if (!assurance.is_certified) {
    return "on the search's word: no certificate was made or checked\n";
  }
  const std::string& folder = assurance.certificate_folder;
  std::string text = "with certificates checked" +
                     (folder.empty() ? "" : " and saved in " + printable(folder)) + "\n";
  for (const auto& [assumption, count] : assurance.assumptions) {
    text += fmt::format("  in {}, {}\n", counted(count, noun), printable(assumption));
  }
  return text;
}

}  // namespace

std::string remarks_text(const Review& review) {
  std::string text;
  for (const Finding& finding : review.findings) {
    text += diagnostic(finding.position, finding.is_error ? "error" : "warning", finding.message) +
            "\n";
  }
  for (const auto& [position, shown] : review.printed) {
    text += printable(position.to_string() + ": " + shown) + "\n";
  }
  return text;
}

std::string tested_text(const Tested& tested) {
  const Expectation& expectation = tested.expectation;
  if (tested.outcome == Verdict::proved || !tested.answer.report) {
    return "";
  }
  return fmt::format("{}: {}: expected to be {}{}{}\n{}",
                     printable(expectation.position.to_string()),
                     tested.outcome == Verdict::unknown ? "undecided" : "failed",
                     word_for(expectation), expectation.counters.empty() ? "" : ", for ",
                     expectation.counters, prove_text(*tested.answer.report));
}

std::string check_text(const CheckCommand& command, const Review& review, size_t met,
                       const Assurance& assurance) {
  if (review.expectations.empty()) {
    const auto errors =
        static_cast<size_t>(std::ranges::count_if(review.findings, &Finding::is_error));
    return fmt::format("{}: {}, {}\n", printable(command.file), counted(errors, "error"),
                       counted(review.findings.size() - errors, "warning"));
  }
  return fmt::format("{}: {} of {} met, {}", printable(command.file), met,
                     counted(review.expectations.size(), "expectation"),
                     assurance_text(assurance, "check"));
}

std::string connectivity_text(const ConnectivityCommand& command, const Connectivity& result) {
  std::map<size_t, std::vector<std::string>> cut_off;
  size_t width = std::string_view("from").size();
  for (const Connectivity::Link& link : result.links) {
    if (link.is_reachable != true) {
      cut_off[link.from].push_back(result.hosts[link.to].text +
                                   (link.is_reachable ? "" : " (undecided)"));
      width = std::max(width, result.hosts[link.from].text.size());
    }
  }
  std::string table = cut_off.empty() ? "" : fmt::format("{:<{}}  cannot reach\n", "from", width);
  for (const auto& [from, hosts] : cut_off) {
    table += fmt::format("{:<{}}  {}\n", result.hosts[from].text, width, fmt::join(hosts, ", "));
  }
  return fmt::format("{}{}: {} of {} pairs of {} hosts connect, {}", table,
                     printable(command.check.file), result.count(true), result.links.size(),
                     result.hosts.size(), assurance_text(result.assurance, "pair"));
}

}  // namespace leapcert
