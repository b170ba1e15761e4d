// Reports and graphs of languages whose inputs are not packets.
#include <doctest/doctest.h>

#include "prover/output/html/sections.h"
#include "tests/output/report/hostile.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

struct Workspace : ScratchDir {
  Workspace() {
    write("in/a.abnf", R"-(digits = 1*DIGIT
more = DIGIT *DIGIT
tagged = digits / "<b>"
nest = "(" [nest] ")"
flat = "()" / "(())"
none = SP none
one = %x31
)-");
    write("in/one.p4a", "q { extract(x, 8); select(x) { 0x31 => accept } }");
    write("in/a.gkat", "(while (and queued up) send)\n(seq (test up) (while queued send))");
    write("in/b.gkat", "(if up send log) (if (not up) log send)");
  }

  // Both files are in the folder `in`.
  std::string page(const std::string& left, const std::string& right,
                   std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(),
                 {"leapcert", "prove", "in/" + left, "in/" + right, "-o", "in/x.cert"});
    const Finished proved = run_program(flags, dir());
    REQUIRE_MESSAGE(proved.code <= 1, proved.err);
    const Finished reported = run_program({"leapcert", "report", "in/x.cert"}, dir());
    REQUIRE_MESSAGE(reported.code == 0, reported.err);
    return read_file(path("x.html"));
  }

  // Each edge as "from -> to: label;".
  std::string graph(const std::string& file) const {
    const std::string dot = run_program({"leapcert", "graph", "in/" + file}, dir()).out;
    const std::string plain = replaced(replaced(dot, "\u00a0", ""), "&quot;", "\"");
    return replaced(replaced(plain, " [label=<", ": "), R"(<br align="left"/>>])", "");
  }
};

// "tone: headline".
std::string verdict_of(const std::string& page) {
  const std::string before = "<header class=\"banner ";
  const size_t start = page.find(before) + before.size();
  return replaced(page.substr(start, page.find("</h1>") - start), R"(" id="verdict"><h1>)", ": ");
}

// What a reader sees down to the sources, leaving out the words of the checker.
bool speaks_of_packets(const std::string& page) {
  std::string body = page.substr(page.find("<body>"));
  const size_t checker = body.find("The claim in the checker");
  body.erase(checker, body.find("</details>", checker) - checker);
  return contains(body, "packet") || contains(body, "parser") || contains(body, "payload");
}

}  // namespace

TEST_CASE("a proof is stated in its language's terms, and only full equivalence is green") {
  const Workspace work;
  const std::string rules = work.page("a.abnf#digits", "a.abnf#more");
  CHECK(verdict_of(rules) == "proved: Proved: both have the same strings");
  CHECK(contains(rules, "<tr><td>q1</td><td>q1</td></tr>"));
  CHECK(!speaks_of_packets(rules));
  const std::string programs = work.page("b.gkat#left", "b.gkat#right");
  CHECK(verdict_of(programs) == "proved: Proved: both have the same guarded strings");
  CHECK(contains(programs, "For every guarded string:"));
  CHECK(!speaks_of_packets(programs));
  CHECK(verdict_of(work.page("a.abnf#digits", "a.abnf#tagged", {"--claim", "inclusion"})) ==
        "limited: Proved, one way: every string of the left is one of the right");
  CHECK(verdict_of(work.page("a.abnf#one", "one.p4a")) ==
        "limited: Proved: the grammar matches what the parser accepts with no payload");
}

TEST_CASE("a bound on recursion is in the headline, and so is a refutation that rests on it") {
  const Workspace work;
  CHECK(verdict_of(work.page("a.abnf#nest", "a.abnf#flat", {"--depth", "1"})) ==
        "limited: Proved up to depth 1: both have the same strings");
  CHECK(verdict_of(work.page("a.abnf#none", "a.abnf#none", {"--depth", "1"})) ==
        "limited: Proved up to depth 1, but neither has any string");
  const std::string artefact = work.page("a.abnf#nest", "a.abnf#flat", {"--depth", "0"});
  CHECK(verdict_of(artefact) ==
        "refuted: Refuted with recursion cut at depth 0: they do not have the same strings");
  CHECK(contains(artefact, "That is an artefact of the bound"));
  CHECK(verdict_of(work.page("a.abnf#nest", "a.abnf#flat", {"--depth", "2"})) ==
        "refuted: Refuted: they do not have the same strings");
}

TEST_CASE("a refutation is shown as its language writes it, wherever the page is made") {
  const Workspace work;
  const std::string rules = work.page("a.abnf#digits", "a.abnf#tagged");
  CHECK(contains(rules, "<h2>The string</h2>\n<pre>&quot;&lt;b&gt;&quot;\n</pre>"));
  CHECK(contains(rules, "only the right has it; the left fails at symbol 1, from a.abnf:1:1."));
  CHECK(contains(rules, "the string ends here"));
  CHECK(!speaks_of_packets(rules));

  const std::string programs = work.page("a.gkat#left", "a.gkat#right");
  CHECK(contains(programs, "<h2>The guarded string</h2>\n<pre>{}\n</pre>"));
  CHECK(contains(programs, "<th>Step</th>"));
  CHECK(!contains(programs, "the same way"));
  CHECK(!speaks_of_packets(programs));
  REQUIRE(run_program({"leapcert", "report", "x.cert"}, work.path("in")).code == 0);
  CHECK(programs == read_file(work.path("in/x.html")));

  const std::string mixed = work.page("a.abnf#digits", "one.p4a");
  CHECK(verdict_of(mixed) == "refuted: Refuted: the grammar and the parser differ on a packet");
  CHECK(!contains(mixed, "the same way"));
}

TEST_CASE("files of one name are told apart by their folders, whichever rules are picked") {
  const Workspace work;
  work.write("in/new/a.abnf", "number = 1*DIGIT");
  CHECK(contains(work.page("a.abnf#digits", "new/a.abnf#number"),
                 "<b>a.abnf#digits against new/a.abnf#number</b>"));
}

TEST_CASE("an input of several lines keeps them, as text") {
  Explanation explanation;
  explanation.text = "at <a>\n  then \x1b b\n";
  CHECK(contains(input_section("history", explanation).markup,
                 "<h2>The history</h2>\n<pre>at &lt;a&gt;\n  then \\x1b b\n</pre>"));
}

TEST_CASE("the graph of a rule has its states, with characters on the arrows") {
  const std::string dot = Workspace().graph("a.abnf#tagged");
  for (const std::string part :
       {R"(s0 -> s1: "0"-"9";)", R"(s1 -> s1: "0"-"9";)", R"(s0 -> s2: "&lt;";)",
        R"(s2 -> s3: "B", "b";)", "accepts if the input ends here"}) {
    CHECK_MESSAGE(contains(dot, part), part, " is not in ", dot);
  }
}

TEST_CASE("the graph of a program has actions and tests by name, however large it is") {
  const Workspace work;
  std::string actions;
  for (int count = 0; count < 200; ++count) {
    actions += " p";
  }
  work.write("in/long.gkat", "(seq (if up send log)" + actions + ")");
  const std::pair<std::string, std::string> expected[] = {
      {"a.gkat#left", "s0 -> s0: send, if queued and up;"},
      {"a.gkat#right", "s1 -> accept: (end), if not queued;"},
      {"b.gkat#left", "s1 -> accept: (end);"},
      {"long.gkat", R"(s0 -> s1: send, if up<br align="left"/>or log, if not up;)"},
      {"long.gkat", "s199 -> s200: p;"}};
  for (const auto& row : expected) {
    const std::string dot = work.graph(row.first);
    CHECK_MESSAGE(contains(dot, row.second), row.second, " is not in ", dot.substr(0, 2000));
  }
}

}  // namespace leapcert::testing
