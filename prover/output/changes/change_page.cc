#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/output/changes/change_words.h"
#include "prover/output/changes/forms.h"
#include "prover/output/graph/dot.h"
#include "prover/output/graph/merged_graph.h"
#include "prover/output/html/html.h"

namespace leapcert {
namespace {

constexpr const char* kChangeStyle = R"(
.changes th:first-child { width: 24px; }
.changes td:last-child { width: 30%; }
.remarks th { width: 90px; border-bottom-color: #dde2e8; }
)";

Html code_lines(const std::vector<std::string>& lines) {
  Html joined;
  for (const std::string& line : lines) {
    joined += html("{}<code>{}</code>", Html{joined.empty() ? "" : "<br>"}, line);
  }
  return joined;
}

Html example_cell(const diff::Change& change, const std::string& certificate) {
  if (!change.packet) {
    return {};
  }
  const std::vector<std::string> inputs = inputs_of(change);
  return html("<code>{}</code><br><small>{}{}{}</small>", change.packet->to_packet_hex(),
              size_text(*change.packet),
              inputs.empty() ? "" : fmt::format(", with {}", fmt::join(inputs, ", ")),
              certificate.empty() ? "" : "; " + certificate);
}

Html changes_table(const diff::ParserDiff& parser, const SavedCertificates& saved) {
  Html rows;
  for (size_t index = 0; index < parser.changes.size(); ++index) {
    const diff::Change& change = parser.changes[index];
    rows += html(
        "<tr><td class=\"word\">{}</td><td><code>{}</code>{}</td><td>{}</td><td>{}</td>"
        "<td>{}</td></tr>\n",
        index + 1, change.where, marks_text(change), change.what, code_lines(change.places),
        example_cell(change, saved.changes[index]));
  }
  return rows.empty() ? rows
                      : table("changes",
                              html("<th></th><th>Where</th><th>What</th><th>Places</th>"
                                   "<th>Example</th>"),
                              rows);
}

ParseGraph marked_graph(const diff::ParserDiff& parser) {
  Task& task = *parser.task;
  ParseGraph graph = merged_graph(parse_graph(task.terms, *task.parsers.left),
                                  parse_graph(task.terms, *task.parsers.right));
  for (ParseGraph::Node& node : graph.nodes) {
    std::vector<size_t> numbers;
    for (size_t index = 0; index < parser.changes.size(); ++index) {
      const auto& [before, after] = parser.changes[index].states;
      if (std::ranges::count(before, node.name) + std::ranges::count(after, node.name) > 0) {
        numbers.push_back(index + 1);
      }
    }
    node.remark = numbers.empty() ? "" : numbered_changes(numbers);
  }
  return graph;
}

// The list and its certificates are worth having without a picture.
Html graph_figure(const diff::ParserDiff& parser, size_t number) {
  const Dot dot = dot_of(marked_graph(parser), {fmt::format("graph{}", number), true});
  try {
    return html(
        R"(<figure><p class="aside">Both versions in one graph. A state at which a change happens is yellow, and has its number.
What only the new version has is green and thick, or has a +. What only the old has is red and dashed, or has a −.</p>
<input type="checkbox" class="zoom" id="zoom-{0}"><label for="zoom-{0}"> Full size</label>
<div class="picture">{1}</div></figure>
)",
        number, Html{svg_of(dot.text)});
  } catch (const std::runtime_error& failure) {
    return html("<p>There is no picture: {}.</p>\n", failure.what());
  }
}

Html remarks_table(const diff::ParserDiff& parser, const SavedCertificates& saved) {
  std::vector<Remarks> remarks = remarks_of(parser);
  if (!parser.rest.empty()) {
    Remarks& proofs = remarks.emplace_back(Remarks{"proofs", {}});
    for (size_t index = 0; index < parser.rest.size(); ++index) {
      proofs.sentences.push_back(saved.rest[index] + ": " + parser.rest[index].statement);
    }
  }
  Html rows;
  for (const auto& [label, sentences] : remarks) {
    rows += html("<tr><th>{}</th><td>{}</td></tr>\n", label, bullets(sentences));
  }
  return html("<table class=\"remarks\">\n{}</table>\n", rows);
}

}  // namespace

std::string diff_page(const DiffReport& report) {
  std::vector<std::string> headlines;
  Html sections;
  for (size_t index = 0; index < report.result.parsers.size(); ++index) {
    const diff::ParserDiff& parser = report.result.parsers[index];
    headlines.push_back(title_of(report, parser) + ": " + headline_of(parser));
    sections +=
        html("<section id=\"parser-{}\"><h2>{}</h2>\n{}{}{}</section>\n", index + 1,
             title_of(report, parser), changes_table(parser, report.certificates[index]),
             remarks_table(parser, report.certificates[index]), graph_figure(parser, index + 1));
  }
  const std::string title = fmt::format("From {} to {}", report.files.left, report.files.right);
  const char* tone = !std::ranges::all_of(report.result.parsers, is_rest_proved) ? "unconfirmed"
                     : report.result.verdict() == Verdict::proved                ? "proved"
                                                                                 : "limited";
  return document(title,
                  html(R"(<header class="banner {}" id="verdict"><h1>{}</h1>
{}</header>
{}<section id="recheck"><h2>How to check this yourself</h2>
<p>This page is no evidence; the certificates beside it are. In its folder, run:</p>
{}<p>The first needs no solver and no source. The second also confirms that the certificates are
about the source files, and lists the changes that they leave out.</p></section>
)",
                       tone, title, bullets(headlines), sections,
                       listing("certchecker *.cert\nleapcert audit .\n")),
                  kChangeStyle);
}

}  // namespace leapcert
