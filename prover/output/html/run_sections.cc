#include "prover/lang/api/term_text.h"
#include "prover/output/html/sections.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

constexpr size_t kMostDifferences = 40;
constexpr size_t kStepsAtEachEnd = 40;
constexpr size_t kLongestRunValue = 200;

Html value_cell(const NamedValue& value) {
  return value.name.empty()
             ? html("<td>has no such output</td>")
             : html("<td><code>{}</code></td>", shortened(value.value, kLongestRunValue));
}

Html differences_table(const std::vector<Difference>& differences) {
  Html rows;
  const size_t shown = std::min(differences.size(), kMostDifferences);
  for (const auto& [left, right] : std::span(differences).first(shown)) {
    const bool is_renamed = left.name != right.name && !left.name.empty() && !right.name.empty();
    rows += html("<tr><td>{}</td>{}{}</tr>\n",
                 is_renamed ? left.name + " / " + right.name : std::max(left.name, right.name),
                 value_cell(left), value_cell(right));
  }
  if (shown < differences.size()) {
    rows += html("<tr><td colspan=\"3\">and {} more</td></tr>\n", differences.size() - shown);
  }
  return rows.empty()
             ? rows
             : table("differences", html("<th>Output</th><th>Left</th><th>Right</th>"), rows);
}

std::vector<std::string> influence_lines(const Influences& influences) {
  std::vector<std::string> lines;
  for (const Influences::Value& start : influences.initial_values) {
    lines.push_back(fmt::format("{} starts as {} on {}", start.name,
                                shortened(start.value, kLongestRunValue),
                                start.side == "both" ? "both sides" : "the " + start.side));
  }
  for (const Influences::Value& read : influences.undefined_reads) {
    const std::string place = without_folder(read.place);
    lines.push_back(fmt::format("{} is undefined on the {}{}{}, and reads as {}", read.name,
                                read.side, place.empty() ? "" : " at ", place,
                                shortened(read.value, kLongestRunValue)));
  }
  return lines;
}

// A step has a `number` if the bits mean nothing to the user. It then shows its place in the file.
Html step_row(const TraceStep& step, bool has_parted, std::optional<size_t> number) {
  std::vector<std::string> notes;
  if (number && !step.place.empty()) {
    notes.push_back("from " + without_folder(step.place));
  }
  for (const NamedBits& read : step.reads) {
    notes.push_back("reads " + read.name);
  }
  for (const NamedValue& key : step.keys) {
    notes.push_back(key.name + " = " + shortened(key.value, kLongestRunValue));
  }
  if (!step.branch.empty()) {
    notes.push_back(step.branch);
  }
  return html(
      "<tr class=\"{}\"><td class=\"word\">{}</td><td>{}<b>{}</b> <small>{}</small></td></tr>\n",
      has_parted ? "parted" : "", number.value_or(step.offset), has_parted ? "▶ " : "", step.state,
      list_text(notes, "; ", kMostDifferences));
}

Html path_table(const std::string& heading, const Trace& trace, std::optional<size_t> parting,
                bool has_notation) {
  const auto number = [&](size_t index) {
    return has_notation ? std::optional(index + 1) : std::nullopt;
  };
  Html rows;
  const size_t count = trace.steps.size();
  for (size_t index = 0; index < count; ++index) {
    if (index < kStepsAtEachEnd || index + kStepsAtEachEnd >= count || index == parting) {
      rows += step_row(trace.steps[index], index == parting, number(index));
    } else if (index == kStepsAtEachEnd || index - 1 == parting) {
      rows += html("<tr><td>…</td><td>Some steps are not shown.</td></tr>\n");
    }
  }
  const bool needs_more = has_notation && trace.ran_out && !trace.accepted;
  rows += step_row({needs_more ? "needs more" : trace.ending(), "", trace.offset, {}, {}, ""},
                   parting == count, number(count));
  return html(
      "<div>{}</div>",
      table("paths", html("<th>{}</th><th>{}</th>", has_notation ? "Step" : "Bit", heading), rows));
}

}  // namespace

Html differences_section(const Explanation& explanation) {
  Html content = differences_table(explanation.differences);
  std::vector<std::string> required;
  required.reserve(explanation.required_values.size());
  for (const auto& [name, value] : explanation.required_values) {
    required.push_back(name + " = " + shortened(value, kLongestRunValue));
  }
  if (!required.empty()) {
    content += html("<p>The condition fails on these values:</p>{}", bullets(required));
  }
  if (const auto influences = influence_lines(explanation.influences); !influences.empty()) {
    content +=
        html("<p>Besides the packet, the difference depends on this:</p>{}", bullets(influences));
  }
  return content.empty()
             ? content
             : html("<section id=\"differences\"><h2>What differs</h2>\n{}</section>\n", content);
}

Html paths_section(const Subject& subject, const Explanation& explanation) {
  const auto& [left, right] = subject.task.parsers;
  if (left->strings && right->strings) {
    return {};  // a rule's whole run is one step, and its graph shows the way
  }
  const bool has_notation = subject.notation() != nullptr;
  Html tables;
  for (const Side side : kSides) {
    const std::optional<Parting>& parting = explanation.parting;
    tables += path_table(subject.heading(side), explanation.traces[side],
                         parting ? std::optional(parting->step[side]) : std::nullopt, has_notation);
  }
  // No parting is looked for between sides whose steps do not compare.
  Html remark;
  if (explanation.parting) {
    remark = html("<p>They part at ▶: {}.</p>", explanation.parting->sentence);
  } else if (!has_notation && !is_grammar_against_parser(subject.task)) {
    remark = html("<p>Both sides go the same way to the end.</p>");
  }
  return html(R"(<section id="paths"><h2>Step by step</h2>{}
<div class="pair">{}</div></section>
)",
              remark, tables);
}

}  // namespace leapcert
