// The text, JSON, Markdown, capture and page of `diff`.
#include "prover/output/changes/forms.h"

#include <regex>

#include "prover/output/graph/merged_graph.h"
#include "tests/output/changes/desk.h"
#include "tests/output/report/browser.h"

namespace leapcert::testing {
namespace {

DiffReport report_of(std::vector<diff::Change> changes, bool has_rest = true) {
  DiffReport report;
  report.files = {"a.p4", "b.p4"};
  diff::ParserDiff& parser = report.result.parsers.emplace_back();
  parser.name = "P";
  parser.changes = std::move(changes);
  parser.rest.resize(has_rest ? 1 : 0);
  report.certificates.push_back({Words(parser.rest.size()), Words(parser.changes.size())});
  return report;
}

diff::Change change_of(const std::string& where, const std::string& what) {
  diff::Change change;
  change.where = where;
  change.what = what;
  change.places = {"b.p4:7", "a.p4:6"};
  return change;
}

TEST_CASE("the exit code says whether anything changed") {
  const Desk desk;
  const Finished same = desk.leapcert({"diff", "old.p4", "same.p4"});
  CHECK(same.code == 0);
  CHECK(contains(same.out, "no change; all packets are parsed as before (proved)"));
  const Finished changed = desk.leapcert({"diff", "old.p4", "new.p4"});
  CHECK(changed.code == 1);
  CHECK(changed.out.starts_with(
      "Reference: 1 change; all other packets are parsed as before (proved)\n"));
  CHECK(std::regex_search(changed.out, std::regex("  1  .*136.*hdr.udp.*new.p4:40\n")));
  const Finished late = desk.leapcert({"diff", "old.p4", "new.p4", "--timeout", "0"});
  CHECK(late.code == 3);
  CHECK(!contains(late.out, "proved"));

  desk.check_refused({"diff", "old.p4"}, "needs OLD and NEW");
  desk.check_refused({"diff", "old.p4", "gone.p4"}, "gone.p4");
  desk.check_refused({"diff", "old.p4", "new.p4", "--claim", "errors"}, "--claim");
  desk.check_refused({"diff", "old.p4", "new.p4", "--json", "--markdown"}, "excludes");
}

TEST_CASE("the example of the JSON and the capture tells the versions apart") {
  const Desk desk;
  const Json json = desk.json({"diff", "old.p4", "new.p4", "--pcap", "examples.pcap"}, 1);
  CHECK(json["rest"].empty());
  CHECK(!json["statements"].empty());
  CHECK(json["complete"] == true);
  REQUIRE(json["changes"].size() == 1);
  const Json& change = json["changes"][0];
  CHECK(change["parser"] == "Reference");
  CHECK(change["places"][0] == "new.p4:40");
  const Json before = desk.json({"run", "old.p4", "--hex", change["packet"]}, 0);
  const Json after = desk.json({"run", "new.p4", "--hex", change["packet"]}, 0);
  CHECK(after["offset"] == before["offset"].get<int>() + 64);
  const Json captured = desk.json({"run", "new.p4", "--pcap", "examples.pcap"}, 0);
  REQUIRE(captured["packets"].size() == 1);
  CHECK(captured["packets"][0]["fields"] == after["fields"]);

  desk.check_refused({"diff", "old.p4", "new.p4", "--pcap", "headers.p4"}, "will not write");
  desk.check_refused({"diff", "old.p4", "new.p4", "-o", "out", "--pcap", "out/index.html"},
                     "will not write");
  CHECK(!std::filesystem::exists(desk.path("out")));
}

TEST_CASE("a list that is not complete never says proved") {
  DiffReport undecided = report_of({change_of("x == 1", "gains h")}, false);
  undecided.result.parsers[0].undecided = "the time ran out";
  DiffReport rewrite = report_of({change_of("x == 1", "gains h")});
  rewrite.result.parsers[0].is_rewrite = true;
  for (const auto& [report, word] : {std::pair(undecided, "may be incomplete"),
                                     {rewrite, "rewritten"},
                                     {report_of({}, false), "undecided"}}) {
    for (const std::string& text : {diff_text(report), diff_markdown(report)}) {
      CHECK(contains(text, word));
      CHECK(!contains(text, "proved"));
    }
    CHECK(Json::parse(diff_json(report))["complete"] == false);
  }
}

TEST_CASE("the text aligns, wraps and marks its lines, and says what is proved of each") {
  std::vector changes = {
      change_of("x == 1", "gains h.one, h.two, h.three, h.four and h.five; loses h.six"),
      change_of("first.field == 1 && second.field == 2 && a == 3", "f is 0")};
  changes[0].is_total = changes[0].is_coarse = changes[1].is_behind = true;
  const std::string text = diff_text(report_of(changes));
  CHECK(contains(text, R"(
  1  x == 1 (coarse)                           gains h.one, h.two, h.three, h.four and  b.p4:7
                                               h.five; loses h.six
  2  first.field == 1 && second.field == 2 &&  f is 0                                   b.p4:7
     a == 3 (behind another)
)"));
  CHECK(contains(text, "nothing about a packet that meets change 1"));
  // Its packets meet change 1 first.
  CHECK_FALSE(contains(text, "under change 2"));
  changes[1].is_behind = false;
  CHECK(contains(diff_text(report_of(changes)),
                 "under change 2, the verdict and all other outputs stay"));
}

TEST_CASE("a state that only moved to another line is one node of the merged graph") {
  const auto graph_with = [](const char* first, const char* second) {
    ParseGraph graph;
    graph.nodes.emplace_back().name = first;
    graph.nodes.emplace_back().name = second;
    graph.edges.push_back({0, 1, {}});
    return graph;
  };
  const ParseGraph merged = merged_graph(graph_with("call (line 3)", "call (line 5)"),
                                         graph_with("call (line 5)", "call (line 7)"));
  CHECK(merged.nodes.size() == 2);
  REQUIRE(merged.edges.size() == 1);
  CHECK(merged.edges[0].version == ParseGraph::Version::both);
}

TEST_CASE("names stay text in the Markdown and on the terminal") {
  DiffReport report = report_of({change_of("a || `b`", "<b>\\|\n# @c\x1b")});
  report.result.parsers[0].name = "[p](q)";
  report.result.parsers[0].notes = {"```", "</details>"};
  const std::string markdown = diff_markdown(report);
  CHECK(contains(markdown, "### `[p](q)`: 1 change"));
  CHECK(contains(markdown, R"(| 1 | `` a \|\| `b` `` | `<b>\x5c\|\x0a# @c\x1b` | `b.p4:7` |)"));
  CHECK(contains(markdown, "\n````text\n"));
  CHECK(contains(markdown, "</details>\n````\n"));
  CHECK(contains(diff_text(report), R"(<b>\|\x0a# @c\x1b)"));
}

TEST_CASE("a browser shows the changes on one graph, and names as text") {
  const Desk desk;
  desk.write("new.p4", replaced(with_udp_for("136"), "state parse_udp {",
                                "state parse_udp { transition read_udp; } state read_udp {"));
  REQUIRE(desk.leapcert({"diff", "old.p4", "new.p4", "-o", "plain"}).code == 1);
  const Words hostile = desk.hostile_pair();
  REQUIRE(desk.leapcert({"diff", hostile[0], hostile[1], "-o", "hostile"}).code == 1);
  const Json pages = inspect_pages(desk, {"plain/index.html", "hostile/index.html"});

  check_shows(pages[0]["sections"]["verdict"], {"From old.p4 to new.p4", "1 change", "(proved)"});
  check_shows(pages[0]["sections"]["parser-1"], {"136", "hdr.udp", "new.p4:40", "rest-1.cert"});
  REQUIRE(pages[0]["pictures"].size() == 1);
  const Json& lines = pages[0]["pictures"][0]["lines"];
  CHECK(std::count(lines.begin(), lines.end(), "check_protocol") == 1);
  CHECK(has(lines, "read_udp"));
  CHECK(has(lines, "change 1"));
  CHECK(pages[0]["pictures"][0]["redArrows"] > 0);

  check_shows(pages[1]["headline"], {R"(<img src=x>\|@a [b](c)\x1b.json)"});
  CHECK(has(pages[1]["pictures"][0]["lines"], kHostileShown));
  for (const Json& page : pages) {
    CHECK(page["loaded"].empty());
    CHECK(page["overflows"] == false);
    for (const char* tag : {"img", "i", "script", "a"}) {
      CHECK(!has(page["tags"], tag));
    }
  }
}

}  // namespace
}  // namespace leapcert::testing
