// Whatever may hold text from an input is written as code, in which Markdown sees no markup, link
// or mention.
#include "prover/base/text.h"
#include "prover/output/changes/change_words.h"
#include "prover/output/changes/forms.h"

namespace leapcert {
namespace {

// More backticks than the text has in a row.
std::string fence_for(std::string_view text, size_t least) {
  size_t run = 0;
  for (const char c : text) {
    run = c == '`' ? run + 1 : 0;
    least = std::max(least, run + 1);
  }
  std::string fence(least, '`');
  return fence;
}

std::string code_span(const std::string& raw) {
  const std::string text = printable(raw);
  const std::string fence = fence_for(text, 1);
  const char* space = fence.size() > 1 ? " " : "";
  return text.empty() ? "" : fmt::format("{0}{1}{2}{1}{0}", fence, space, text);
}

// A table ends a cell at a bar even in code, and renderers disagree on a backslash before \|.
std::string code_cell(const std::string& raw) {
  std::string text;
  for (const char c : raw) {
    if (c == '|') {
      text += text.ends_with('\\') ? "x5c\\" : "\\";
    }
    text += c;
  }
  return code_span(text);
}

std::string parser_markdown(const DiffReport& report, const diff::ParserDiff& parser) {
  std::string text =
      fmt::format("### {}: {}\n\n", code_span(title_of(report, parser)), headline_of(parser));
  text += parser.changes.empty() ? "" : "| | Where | What | Place |\n| --- | --- | --- | --- |\n";
  for (size_t index = 0; index < parser.changes.size(); ++index) {
    const diff::Change& change = parser.changes[index];
    text += fmt::format("| {} | {}{} | {} | {} |\n", index + 1, code_cell(change.where),
                        marks_text(change), code_cell(change.what),
                        code_cell(change.places.empty() ? "" : change.places[0]));
  }
  const std::string details = details_text(parser);
  return text +
         fmt::format("{0}<details><summary>{1}</summary>\n\n{2}text\n{3}{2}\n\n</details>\n",
                     parser.changes.empty() ? "" : "\n",
                     parser.changes.empty() ? "What this covers" : "Examples, and what this covers",
                     fence_for(details, 3), details);
}

}  // namespace

std::string diff_markdown(const DiffReport& report) {
  std::string text =
      fmt::format("From {} to {}:\n", code_span(report.files.left), code_span(report.files.right));
  for (const diff::ParserDiff& parser : report.result.parsers) {
    text += "\n" + parser_markdown(report, parser);
  }
  return text;
}

}  // namespace leapcert
