#include "prover/base/error.h"
#include "prover/output/conformance/forms.h"
#include "tests/output/dossier/lab.h"

namespace leapcert::testing {
namespace {

using conform::Outcome;

const std::string kColumns = "requirement\twithin\tverdict\tup_to\treason\n";

conform::Expectations pinned(const std::string& text) {
  Sources sources;
  return conform::read_expectations(sources.add("pinned.tsv", text));
}

}  // namespace

TEST_CASE("a pinned table passes with its reasons, and fails on any change") {
  const Lab lab;
  const Words expect = {"--expect", "pinned.tsv", "--junit", "report.xml"};
  CHECK(lab.conform({"--write-expect", "pinned.tsv", "--junit", "report.xml"}).code == 1);
  CHECK(contains(lab.read("report.xml"), R"(tests="28" failures="1" errors="0")"));
  CHECK(contains(lab.read("report.xml"), "<failure type=\"deviates\""));
  CHECK(lab.conform(expect).code == 2);

  lab.edit("pinned.tsv", "deviates\t\t", "deviates\t\tdropped by the \"edge\" list");
  lab.conform({"--write-expect", "pinned.tsv"});
  const Finished same = lab.conform(expect);
  CHECK(same.code == 0);
  CHECK(contains(same.out, "accepted: dropped by the \"edge\" list\n"));
  CHECK(contains(lab.read("report.xml"), R"(tests="28" failures="0")"));
  CHECK(
      lab.leapcert({"conform", "src/faulty.p4", "--only", kFault, "--expect", "pinned.tsv"}).code ==
      0);

  const Finished mended = lab.conform(expect, "src/reference.p4");
  CHECK(mended.code == 1);
  CHECK(contains(mended.out, "CHANGED: " + kFault + " is pinned as 'deviates', and is 'conforms'"));
  CHECK(contains(lab.read("report.xml"), "<failure type=\"changed\""));
}

TEST_CASE("a depth, a new row and a lost row are changes, and an unknown row is none") {
  conform::ConformReport report;
  report.result.rows = {{"tags", "", "", "", Outcome::conforms, 2},
                        {"tags", "gre", "", "", Outcome::absent},
                        {"slow", "", "", "", Outcome::unknown}};
  report.expected = pinned(kColumns + "tags\t\tconforms\t3\nslow\t\tstops\ngone\t\tabsent\n");
  report.changes = changes_from(*report.expected, report.result, false);
  CHECK(Json::parse(conform_json({}, report))["changes"] == Json::parse(R"([
    {"requirement": "tags", "within": null, "expected": "conforms up to 3", "found": "conforms up to 2"},
    {"requirement": "tags", "within": "gre", "expected": null, "found": "absent"},
    {"requirement": "gone", "within": null, "expected": "absent", "found": null}])"));
  CHECK(contains(conform_junit({}, report), R"(tests="4" failures="3" errors="1")"));
  CHECK(report.verdict() == Verdict::refuted);
  report.changes.clear();
  CHECK(report.verdict() == Verdict::unknown);
}

TEST_CASE("a bad pinned table is refused with its place") {
  REQUIRE(pinned("# ours\n" + kColumns + "\n\"a\"\t\tDeviates\t\t\"two\nlines\"\n")
              .at({"a", ""})
              .reason == "two\nlines");
  const std::pair<std::string, const char*> cases[] = {
      {"", "1:1: error: the table is empty"},
      {"requirement,within,verdict,up_to,reason\n", "1:1: error: the first row has no column"},
      {kColumns + "a\t\tdeviates\t\t \n", "2:4: error: a deviates, and the column 'reason'"},
      {kColumns + "a\t\tunknown\n", "2:4: error: 'unknown' cannot be pinned"},
      {kColumns + "a\t\tfine\n", "2:4: error: expected 'conforms'"},
      {kColumns + "a\tstops\n", "2:1: error: this row has no 'verdict'"},
      {kColumns + "a\t\tconforms\t4294967296\n", "2:13: error: expected a whole number"},
      {kColumns + "a\t\tstops\t\t\tmore\n", "2:12: error: this cell is past the last column"},
      {kColumns + "a\tgre\tstops\na\tgre\tstops\n",
       "3:1: error: an earlier row also pins a inside"}};
  for (const auto& bad : cases) {
    CHECK_THROWS_WITH_AS(pinned(bad.first), doctest::Contains(bad.second), InputError);
  }
}

}  // namespace leapcert::testing
