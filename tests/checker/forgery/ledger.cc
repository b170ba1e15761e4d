#include "tests/checker/forgery/ledger.h"

#include <doctest/doctest.h>
#include <fmt/format.h>

namespace leapcert::testing {
namespace {

Stage stage_of(const std::string& reason) {
  const std::pair<const char*, Stage> signs[] = {
      {"defined twice", Stage::definitions},          {"a pair in force", Stage::definitions},
      {"what the entry defines", Stage::definitions}, {"obligation initial", Stage::initial},
      {"obligation closure", Stage::closure},         {"obligation claim", Stage::claim},
      {"whole number of units", Stage::start},        {"different values", Stage::start},
      {"noise than is given", Stage::start},          {"does not break", Stage::verdict}};
  for (const auto& [sign, stage] : signs) {
    if (reason.find(sign) != std::string::npos) {
      return stage;
    }
  }
  return Stage::form;
}

}  // namespace

void Ledger::submit(const std::string& means, const Certificate& forged, size_t false_obligations) {
  const std::string bytes = forged.SerializeAsString();
  if (!seen_.insert(std::hash<std::string>()(bytes)).second) {
    return;
  }
  const std::string verdict = verdict_on_bytes(bytes);
  CHECK_MESSAGE(verdict != "valid", "accepted a false certificate, made by: ", means);
  for (Row* row : {&rows_[means], &total_}) {
    ++row->made;
    ++(verdict == "valid" ? row->accepted : row->by_stage[static_cast<size_t>(stage_of(verdict))]);
    row->in_a_lemma += verdict.find(": lemma ") == std::string::npos ? 0 : 1;
    row->one_short += false_obligations == 1 ? 1 : 0;
  }
}

void Ledger::control(const Certificate& honest) {
  CHECK(verdict_on(honest) == "valid");
  ++controls_;
}

size_t Ledger::refused(const std::string& means, Stage stage) const {
  return rows_.at(means).by_stage[static_cast<size_t>(stage)];
}

std::string Ledger::table() const {
  constexpr std::array kStages = {"form",  "defs",  "initial", "closure",
                                  "claim", "start", "verdict"};
  constexpr const char* kLine = "{:<34}{:>7}{:>9} |{:>8} |{:>11}{:>10}\n";
  std::string text = fmt::format(kLine, "means", "made", "accepted", fmt::join(kStages, ""),
                                 "in a lemma", "one short");
  const auto add_line = [&](const std::string& means, const Row& row) {
    text += fmt::format(kLine, means, row.made, row.accepted, fmt::join(row.by_stage, ""),
                        row.in_a_lemma, row.one_short);
  };
  for (const auto& [means, row] : rows_) {
    add_line(means, row);
  }
  add_line("all", total_);
  return text + fmt::format("{} true certificates were checked as controls\n", controls_);
}

}  // namespace leapcert::testing
