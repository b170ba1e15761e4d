#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/graph/dot.h"
#include "prover/output/html/sections.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

// In points. A wider picture would shrink too much if it stood beside another.
constexpr long kWidestBeside = 540;
constexpr size_t kMostStatesListed = 300;
constexpr size_t kMostPartsListed = 40;

ParseGraph graph_of(const Subject& subject, Side side) {
  const LoweredParser& parser = *subject.task.parsers[side];
  ParseGraph graph = parse_graph(subject.task.terms, parser);
  if (const auto* certified = std::get_if<Counterexample>(&subject.decoded.evidence)) {
    const Counterexample example = as_lowered(subject.task, *certified);
    std::vector<Step> steps;
    const Run run = run_automaton(subject.task.terms, parser.automaton, example.packet,
                                  example.stores[side], example.noise[side],
                                  [&](const Step& step, Evaluator&) { steps.push_back(step); });
    mark_path(graph, parser, steps, run.end);
  }
  return graph;
}

Html picture_of(const ParseGraph& graph, Side side) {
  try {
    return {svg_of(dot_of(graph, {name_of(side), true}).text)};
  } catch (const Undecided& too_slow) {
    return html("<p>There is no picture: {}.</p>", too_slow.what());
  }
}

bool is_wide(const Html& picture) {
  constexpr std::string_view kStart = "<svg width=\"";
  return !picture.markup.starts_with(kStart) ||
         std::strtol(&picture.markup[kStart.size()], nullptr, 10) > kWidestBeside;
}

// The graph as text, with the names and conditions that the picture cuts short.
Html state_table(const ParseGraph& graph) {
  const size_t listed = std::min(graph.nodes.size(), kMostStatesListed);
  Html rows;
  auto edge = graph.edges.begin();
  for (uint32_t node = 0; node < listed; ++node) {
    std::vector<std::string> exits;
    for (; edge != graph.edges.end() && edge->from == node; ++edge) {
      exits.push_back(list_text(edge->condition, " ", kMostPartsListed) + " → " +
                      graph.name_of(edge->to));
    }
    if (graph.nodes[node].accepts_at_end) {
      exits.emplace_back("the input ends → accept");
    }
    rows +=
        html("<tr><td><b>{}</b><br><small>{}</small></td><td>{}</td></tr>\n", graph.name_of(node),
             list_text(graph.nodes[node].reads, "; ", kMostPartsListed), bullets(exits));
  }
  if (listed < graph.nodes.size()) {
    rows += html("<tr><td colspan=\"2\">and {} more</td></tr>\n", graph.nodes.size() - listed);
  }
  return table("states", html("<th>State</th><th>Goes on</th>"), rows);
}

}  // namespace

Html graphs_section(const Subject& subject) {
  Html figures;
  for (const Side side : kSides) {
    const ParseGraph graph = graph_of(subject, side);
    const Html picture = picture_of(graph, side);
    const bool wide = is_wide(picture);
    const Html zoom = html(
        R"(<input type="checkbox" class="zoom" id="zoom-{0}"><label for="zoom-{0}"> Full size</label>)",
        name_of(side));
    // On paper, the table stands in for a picture that had to shrink.
    figures += html(R"(<div class="{}"><figure><figcaption>{} <small>({})</small></figcaption>
{}<div class="picture">{}</div></figure>
<details class="{}"><summary>{}, as a table</summary>{}</details></div>
)",
                    wide ? "wide" : "", subject.heading(side), counted(graph.nodes.size(), "state"),
                    wide ? zoom : Html{}, picture, wide ? "" : "on-screen", subject.heading(side),
                    state_table(graph));
  }
  const bool has_notation = subject.notation() != nullptr;
  const bool has_paths = std::holds_alternative<Counterexample>(subject.decoded.evidence);
  return html(R"(<section id="graphs"><h2>{}</h2>
<p class="aside">{}A box is a state{}. Any {} that fits no arrow is rejected.</p>
<div class="pair">{}</div></section>
)",
              has_notation ? "The automata" : "The parse graphs",
              has_paths ? fmt::format("The {}'s path is thick and red. ", subject.noun()) : "",
              has_notation ? "" : ", with what it reads", subject.noun(), figures);
}

}  // namespace leapcert
