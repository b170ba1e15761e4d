#include "prover/output/changes/change_words.h"

#include <fmt/format.h>

#include "prover/base/text.h"

namespace leapcert {
namespace {

// What the certificates say of the packets that do meet a condition.
std::vector<std::string> scope_of_proof(const diff::ParserDiff& parser) {
  if (!is_rest_proved(parser) || parser.changes.empty()) {
    return {};
  }
  std::vector<size_t> total;
  std::vector<size_t> partial;
  for (size_t index = 0; index < parser.changes.size(); ++index) {
    // No certificate speaks of a change behind another.
    if (!parser.changes[index].is_behind) {
      (parser.changes[index].is_total ? total : partial).push_back(index + 1);
    }
  }
  std::vector<std::string> sentences = {"a packet that meets no condition is parsed as before"};
  if (!partial.empty()) {
    sentences.push_back(
        fmt::format("under {}, the verdict and all other outputs stay", numbered_changes(partial)));
  }
  if (!total.empty()) {
    sentences.push_back(fmt::format("nothing about a packet that meets {}{}",
                                    total.size() == 1 ? "" : "any of ", numbered_changes(total)));
  }
  return sentences;
}

}  // namespace

std::string title_of(const DiffReport& report, const diff::ParserDiff& parser) {
  return parser.name.empty() ? report.files.right : parser.name;
}

bool is_rest_proved(const diff::ParserDiff& parser) {
  return !parser.rest.empty() && parser.undecided.empty() && !parser.is_rewrite;
}

std::string headline_of(const diff::ParserDiff& parser) {
  const size_t count = parser.changes.size();
  if (parser.is_rewrite) {
    return "rewritten; these are only some of the changes, and nothing is claimed of other packets";
  }
  if (!is_rest_proved(parser)) {
    return count == 0 ? "undecided; no change was found, but there may be some"
                      : fmt::format("undecided; {} found, and the list may be incomplete",
                                    counted(count, "change"));
  }
  return count == 0
             ? "no change; all packets are parsed as before (proved)"
             : counted(count, "change") + "; all other packets are parsed as before (proved)";
}

std::string numbered_changes(const std::vector<size_t>& numbers) {
  return fmt::format("change{} {}", numbers.size() == 1 ? "" : "s", fmt::join(numbers, ", "));
}

std::string marks_text(const diff::Change& change) {
  if (change.is_behind) {
    return change.is_coarse ? " (coarse, behind another)" : " (behind another)";
  }
  return change.is_coarse ? " (coarse)" : "";
}

std::vector<std::string> inputs_of(const diff::Change& change) {
  std::vector<std::string> inputs;
  if (!change.example) {
    return inputs;
  }
  const auto version = [](const std::string& side) {
    return side == "both" ? "" : side == "left" ? " in the old version" : " in the new version";
  };
  for (const Influences::Value& start : change.example->influences.initial_values) {
    inputs.push_back(fmt::format("{} = {}{}", start.name, start.value, version(start.side)));
  }
  for (const Influences::Value& read : change.example->influences.undefined_reads) {
    inputs.push_back(
        fmt::format("the undefined {} reading as {}{}", read.name, read.value, version(read.side)));
  }
  return inputs;
}

std::string size_text(const BitVector& packet) {
  return packet.width() % 8 == 0 ? counted(packet.width() / 8, "byte")
                                 : counted(packet.width(), "bit");
}

std::vector<Remarks> remarks_of(const diff::ParserDiff& parser) {
  const auto sentence_if = [](bool holds, const std::string& sentence) {
    return std::vector<std::string>(holds ? 1 : 0, sentence);
  };
  std::vector<Remarks> remarks = {
      {"reason", sentence_if(!parser.undecided.empty(), parser.undecided)},
      {"coarse", sentence_if(std::ranges::any_of(parser.changes, &diff::Change::is_coarse),
                             "some packets that meet such a condition are parsed as before")},
      {"behind", sentence_if(std::ranges::any_of(parser.changes, &diff::Change::is_behind),
                             "every packet that gets to such a change meets another one first")},
      {"proved", scope_of_proof(parser)},
      {"left out", parser.not_compared},
      {"assumed", parser.assumptions},
      {"note", parser.notes}};
  std::erase_if(remarks, [](const Remarks& some) { return some.sentences.empty(); });
  return remarks;
}

}  // namespace leapcert
