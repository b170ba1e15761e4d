#include <doctest/doctest.h>

#include "prover/base/files.h"
#include "tests/tools/support/batch_workspace.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Names = std::set<std::string>;

std::string p4_program(const std::string& parsers) {
  return "#include <core.p4>\nheader h_t { bit<8> x; }\n" + parsers;
}

std::string p4_parser(const std::string& name, const std::string& accepted) {
  return "parser " + name + "(packet_in p, out h_t h) { state start { p.extract(h);\n" +
         "  transition select(h.x) { " + accepted + ": accept; } } }\n";
}

}  // namespace

TEST_CASE_FIXTURE(BatchWorkspace, "a batch whose verdicts are all as expected exits with 0") {
  list("same" + kPasses +
       "differs\twhole.p4a\tother.p4a\tdifferent\n"
       "either\twhole.p4a\tother.p4a\tunspecified\n"
       "within\tother.p4a\twhole.p4a\tequivalent\t--claim inclusion\n"
       "empty\tother.p4a\twhole.p4a\tequivalent\t--left-filter 0 --right-filter 0\n");
  const Finished finished = batch();
  CHECK(finished.code == 0);
  CHECK(finished.err.empty());
  CHECK(finished.out ==
        "passed     same: proved\n"
        "passed     differs: refuted\n"
        "passed     either: refuted\n"
        "passed     within: proved\n"
        "passed     empty: proved, vacuously\n"
        "\n5 pairs: 5 passed\n");
}

TEST_CASE_FIXTURE(BatchWorkspace, "a bad row stops no other, and the highest exit code wins") {
  const std::string undecided = "\twhole.p4a\tparts.p4a\tunspecified\t--timeout 0\n";
  const struct {
    std::string rows;
    const char* statuses;
    int code;
  } cases[] = {
      {"a" + kFails + "b" + kPasses, "failed passed", 1},
      {"a\twhole.p4a\tparts.p4a\tdifferent\n", "failed", 1},
      {"a" + kIsBad + "b" + kFails + "c" + kPasses, "error failed passed", 2},
      {"a\twhole.p4a\tmissing.p4a\tunspecified\nb" + kPasses, "error passed", 2},
      {"a\twhole.p4a\tparts.p4a\tequivalent\t--bist\nb" + kPasses, "error passed", 2},
      {"a" + undecided + "b" + kIsBad + "c" + kPasses, "undecided error passed", 3},
  };
  for (const auto& each : cases) {
    CAPTURE(each.rows);
    list(each.rows);
    const Finished finished = batch({"--json"});
    CHECK(finished.code == each.code);
    CHECK(column(finished.out, "status") == each.statuses);
    CHECK(finished.err.empty());
  }
}

TEST_CASE_FIXTURE(BatchWorkspace, "a row that does not pass says why, in text and in JSON") {
  list("wrong" + kFails + "bad" + kIsBad);
  const std::string text = batch().out;
  CHECK(
      text.starts_with("failed     wrong: refuted, but expected to be equivalent\n    refuted: "));
  CHECK(contains(text, "\n    broken.p4a:1:10: error: "));
  CHECK(text.ends_with(
      "\n2 pairs: 0 passed, 1 failed, 1 error\n  failed     wrong\n  error      bad\n"));

  const std::vector<nlohmann::json> rows = json_lines(batch({"--json"}).out);
  REQUIRE(rows.size() == 2);
  CHECK(rows[0]["expect"] == "equivalent");
  CHECK(rows[0]["verdict"] == "refuted");
  CHECK(rows[0]["counterexample"]["bits"] == 8);
  CHECK(rows[1]["verdict"] == "unknown");
  CHECK(rows[1]["error"]["file"] == "broken.p4a");
  CHECK(rows[1]["error"]["column"] == 10);
}

TEST_CASE_FIXTURE(BatchWorkspace, "a row is stopped at the limit on time, or on memory") {
  list("hangs" + kHangs);
  const Finished slow = batch({"--timeout", "0.01"});
  CHECK(slow.code == 3);
  CHECK(slow.out.starts_with("undecided  hangs: the time limit of 0.01 s was reached\n"));

  std::filesystem::resize_file(write("huge.p4a", ""), 200'000'000);
  list("huge\thuge.p4a\twhole.p4a\tdifferent\nsmall" + kPasses);
  CHECK(batch({"--memory", "150"})
            .out.starts_with("undecided  huge: the memory limit of 150 MiB was reached\npassed "));
}

TEST_CASE_FIXTURE(BatchWorkspace, "certificates are valid, distinct, and inside their folder") {
  write("two.p4", p4_program(p4_parser("A", "1") + p4_parser("B", "2")));
  list("a/b" + kPasses + "a%2Fb" + kPasses + "../up" + kPasses + "/root" + kPasses + "v1.2-x" +
       kFails + "bad" + kIsBad + "two@A" + kPasses + "two\ttwo.p4\ttwo.p4\tequivalent\n");
  const std::vector<nlohmann::json> rows = json_lines(batch({"-o", "new/out", "--json"}).out);
  CHECK(rows.at(0)["certificate"] == "new/out/a%2Fb.cert");
  CHECK(files_in("new") == Names{"out"});
  CHECK(files_in("new/out") == Names{"a%2Fb.cert", "a%252Fb.cert", "%2E.%2Fup.cert", "%2Froot.cert",
                                     "v1.2-x.cert", "two%40A.cert", "two@A.cert", "two@B.cert"});
  for (const std::string& name : files_in("new/out")) {
    CHECK(run_program({"certchecker", path("new/out/" + name)}).code == (name == "v1.2-x.cert"));
  }
  run_program({"leapcert", "prove", "whole.p4a", "parts.p4a", "-o", "new/out/alone.cert"}, dir());
  CHECK(read_file(path("new/out/alone.cert")) == read_file(path("new/out/a%2Fb.cert")));
}

TEST_CASE_FIXTURE(BatchWorkspace, "a certificate that cannot be written is an error of its row") {
  list(std::string(300, 'n') + kPasses + "short" + kPasses);
  const Finished finished = batch({"-o", "out", "--json"});
  CHECK(finished.code == 2);
  CHECK(column(finished.out, "status") == "error passed");
  CHECK(files_in("out") == Names{"short.cert"});
}

TEST_CASE_FIXTURE(BatchWorkspace, "options for reading apply to every row, unless it has its own") {
  write("one.p4", p4_program(p4_parser("P", "1")));
  write("macro.p4", p4_program(p4_parser("P", "VALUE")));
  write("included.p4", "#include <value.p4>\n" + p4_program(p4_parser("P", "INCLUDED")));
  write("common/value.p4", "#define INCLUDED 1\n");
  write("own/value.p4", "#define INCLUDED 2\n");
  write("unset.p4a", "bit<1> y; q { consume(1); select(y) { 0 => accept } }");
  list(
      "a\tone.p4\tmacro.p4\tequivalent\n"
      "b\tone.p4\tmacro.p4\tdifferent\t-D VALUE=2\n"
      "c\tone.p4\tincluded.p4\tequivalent\n"
      "d\tone.p4\tincluded.p4\tdifferent\t-I own\n"
      "e\tunset.p4a\tunset.p4a\tequivalent\n"
      "f\tunset.p4a\tunset.p4a\tdifferent\t--undefined initial\n");
  CHECK(column(batch({"-D", "VALUE=1", "-I", "common", "--undefined", "zero", "--json"}).out,
               "status") == "passed passed passed passed passed passed");
}

TEST_CASE_FIXTURE(BatchWorkspace, "the shards together hold each row once") {
  list("a" + kPasses + "b" + kPasses + "c" + kFails + "d" + kPasses + "e" + kPasses);
  CHECK(column(batch({"--json", "--shard", "1/3"}).out, "name") == "a d");
  CHECK(column(batch({"--json", "--shard", "2/3"}).out, "name") == "b e");
  CHECK(column(batch({"--json", "--shard", "3/3"}).out, "name") == "c");
  const Finished empty = batch({"--shard", "6/6"});
  CHECK(empty.code == 0);
  CHECK(empty.out == "\n0 pairs: 0 passed\n");
}

TEST_CASE_FIXTURE(BatchWorkspace, "the JUnit report is well-formed, and keeps text as text") {
  list("<a href=\"x\">&amp;]]>\x1b\xef\xbf\xbf\xc3\xa9" + kPasses + "wrong" + kFails + "bad" +
       kIsBad + "late\twhole.p4a\tparts.p4a\tequivalent\t--timeout 0\n");
  CHECK(!contains(batch({"--junit", "report.xml"}).out, "\x1b"));
  const std::pair<const char*, const char*> queries[] = {
      {"concat(//testsuite/@tests, //testsuite/@failures, //testsuite/@errors)", "412"},
      {"string(//testcase[1]/@name)", "<a href=\"x\">&amp;]]>\\x1b\\xef\\xbf\\xbf\xc3\xa9"},
      {"count(//testcase[1]/*)", "0"},
      {"string(//testcase[2]/failure/@message)", "refuted, but expected to be equivalent"},
      {"contains(//testcase[3]/error, 'q { goto <nowhere> }')", "true"},
      {"string(//testcase[4]/error/@type)", "undecided"},
  };
  for (const auto& [query, answer] : queries) {
    CHECK(run_program({"xmllint", "--xpath", query, path("report.xml")}).out ==
          std::string(answer) + "\n");
  }
}

TEST_CASE_FIXTURE(BatchWorkspace, "bad options are refused before any pair is tried") {
  list("a" + kPasses);
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{"--shard", "0/2"}, "--shard takes I/N"},
      {{"--shard", "3/2"}, "--shard takes I/N"},
      {{"--shard", "2"}, "--shard takes I/N"},
      {{"--shard", "1/2x"}, "--shard takes I/N"},
      {{"--shard", "1/99999999999"}, "--shard takes I/N"},
      {{"--timeout", "0"}, "--timeout takes"},
      {{"--timeout", "nan"}, "--timeout takes"},
      {{"--memory", "4G"}, "--memory"},
      {{"-j", "0"}, "--jobs"},
      {{"-o", "whole.p4a"}, "cannot make the folder"},
      {{"--junit", "missing/report.xml"}, "there is no such folder"},
      {{"--junit", "./pairs.tsv"}, "it is the manifest"},
  };
  for (const auto& [options, cause] : cases) {
    const Finished finished = batch(options);
    CAPTURE(finished.err);
    CHECK(finished.code == 2);
    CHECK(finished.out.empty());
    CHECK(contains(finished.err, cause));
  }
}

TEST_CASE_FIXTURE(BatchWorkspace, "the manual's GNU parallel recipe runs every row once") {
  const std::string manual = read_file(project_dir() / "docs/batch.md");
  const size_t start = manual.find("\nparallel ");
  REQUIRE(start != std::string::npos);
  const std::string recipe = manual.substr(start, manual.find("```", start) - start);
  const auto run_recipe = [&] {
    return run_program({"env", "HOME=" + dir().string(), "sh", "-c", recipe}, dir()).code;
  };
  list("a" + kPasses + "b" + kPasses + "c" + kPasses + "d" + kPasses + "e" + kPasses);
  CHECK(run_recipe() == 0);
  CHECK(column(read_file(path("results.jsonl")), "name") == "a e b c d");
  CHECK(files_in("certificates").size() == 5);
  list("a" + kPasses + "b" + kFails);
  CHECK(run_recipe() == 1);
}

}  // namespace leapcert::testing
