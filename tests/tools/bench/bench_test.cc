// The benchmark's own logic. No test looks at how long anything takes.
#include <doctest/doctest.h>

#include "prover/base/files.h"
#include "tests/tools/support/batch_workspace.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

Finished run_script(const std::string& name, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(),
                   {"python3", "-B", project_dir() / "tests/tools/bench" / name});
  Finished finished = run_program(arguments);
  CAPTURE(finished.err);
  REQUIRE(finished.code == 0);
  return finished;
}

}  // namespace

TEST_CASE_FIXTURE(BatchWorkspace,
                  "the benchmark gives figures only for a right answer, and goes on") {
  write("octopus/pairs.tsv",
        "name\tleft\tright\texpect\n"
        "wrong\t../whole.p4a\t../other.p4a\tequivalent\n"
        "bad\t../whole.p4a\t../broken.p4a\tequivalent\n"
        "right\t../whole.p4a\t../parts.p4a\tequivalent\n");
  const Finished finished =
      run_script("bench.py", {"--programs", programs_dir(), "--json", path("bench.json"),
                              "--corpus", dir(), "--only", "octopus", "--limit", "60"});
  CHECK(contains(finished.out, "| **missed** | Every verdict of octopus"));
  const nlohmann::json results =
      nlohmann::json::parse(read_file(path("bench.json")))["folders"]["octopus"];
  CHECK(results[0]["problem"] == "wrong verdict");
  CHECK(results[0]["proof"].is_null());
  CHECK(results[1]["problem"] == "leapcert exit 2");
  CHECK(results[2]["proof"]["verdict"] == "proved");
  // A certificate names its sources from its own folder, which is inside a temporary one.
  const ScratchDir elsewhere;
  const std::string saved = elsewhere.write("pair/pair.cert", "");
  run_program({"leapcert", "prove", path("octopus/../whole.p4a"), path("octopus/../parts.p4a"),
               "-o", saved});
  CHECK(results[2]["proof"]["certificate_bytes"] == read_file(saved).size());
}

TEST_CASE_FIXTURE(BatchWorkspace,
                  "the benchmark counts a dossier's rows, and misses a failed one") {
  write("production/programs.tsv",
        "name\tfile\tflags\nfirewall\tfirewall.p4\t\nswitch-2016\tbroken.p4\t\n");
  write("production/firewall.p4", read_file(project_dir() / "certs/examples/firewall.p4"));
  write("production/broken.p4", "parser");
  const Finished finished =
      run_script("bench.py", {"--programs", programs_dir(), "--json", path("bench.json"),
                              "--corpus", dir(), "--only", "conform"});
  CHECK(contains(finished.out, "| **missed** | The dossier of switch-2016"));
  const nlohmann::json dossiers = nlohmann::json::parse(read_file(path("bench.json")))["dossiers"];
  CHECK(dossiers[0]["verdicts"]["deviates"] == 2);
  CHECK(dossiers[0]["certificates"] > 2);
  CHECK(dossiers[1]["made"]["problem"] == "leapcert exit 2");
}

TEST_CASE_FIXTURE(BatchWorkspace, "the benchmark counts a commit's changes, and misses a failure") {
  write("production/programs.tsv",
        "name\tfile\tflags\nswitchml\tsmall.p4\t\nswitch-2016\tsmall.p4\t\n");
  write("production/small.p4", R"(#include <core.p4>
const bit<16> UDP_PORT_ROCEV2 = 4791;
header h_t { bit<16> x; }
parser P(packet_in p, out h_t a, out h_t b, out h_t c, out bool flag) {
  state start { transition parse_ethernet; }
  state parse_ethernet { p.extract(a); transition select(a.x) { 1: parse_ipv4; default: accept; } }
  state parse_ipv4 { flag = false; transition parse_udp; }
  state parse_udp { p.extract(b); transition select(b.x) { UDP_PORT_ROCEV2: parse_arp; 0: accept; } }
  state parse_arp { p.extract(c); transition accept; }
})");
  const Finished finished =
      run_script("bench.py", {"--programs", programs_dir(), "--json", path("bench.json"),
                              "--corpus", dir(), "--only", "diff", "--repeats", "2"});
  CHECK(contains(finished.out, "| **missed** | `diff` of three edits"));
  const nlohmann::json reviews = nlohmann::json::parse(read_file(path("bench.json")))["reviews"];
  CHECK(reviews[0]["changes"] == 4);
  CHECK(reviews[0]["certificates"] > 4);
  CHECK(reviews[1]["problem"] == "edit does not apply");
}

TEST_CASE_FIXTURE(BatchWorkspace, "the benchmark excuses one rewrite, and no other") {
  const auto report_with_wrong = [&](const std::string& name) {
    write("rewrites/pairs.tsv",
          "name\tleft\tright\texpect\nright\t../whole.p4a\t../parts.p4a\tequivalent\n" + name +
              "\t../whole.p4a\t../other.p4a\tequivalent\n");
    return run_script("bench.py", {"--programs", programs_dir(), "--json", path("bench.json"),
                                   "--corpus", dir(), "--only", "rewrites", "--limit", "60"})
        .out;
  };
  const char* missed = "| **missed** | Every verdict of rewrites";
  CHECK_FALSE(contains(report_with_wrong("sum_deferred_carry"), missed));
  const std::string report = report_with_wrong("another");
  CHECK(contains(report, missed));
  CHECK(contains(report, "| **missed** | All those rewrites together"));
}

TEST_CASE_FIXTURE(BatchWorkspace, "the smallest pairs of every family get their verdicts") {
  run_script("generate.py", {"families", dir(), "--smallest"});
  const std::vector<nlohmann::json> rows = json_lines(batch({"--json"}).out);
  CHECK(rows.size() == 24);
  for (const nlohmann::json& row : rows) {
    CAPTURE(row.dump());
    CHECK(row["status"] == "passed");
  }
}

TEST_CASE_FIXTURE(BatchWorkspace, "a program's copy has its states split and reversed") {
  write("production/programs.tsv", "name\tfile\tflags\nsmall\tsmall.p4\t\n");
  write("production/small.p4", R"(#include <core.p4>
header h_t { bit<8> x; }
parser P(packet_in p, out h_t a, out h_t b) {
  state start {  // not a state other { at all; }
    p.extract(a);
    if (a.x == 1) a.x = 2; else a.x = 3;
    transition second;
  }
  @name("second;") state second {
    p.extract(b);
    bit<8> sum = a.x + b.x;
    b.x = sum;
    transition select(sum) { 4: accept; default: start; }
  }
})");
  run_script("generate.py", {"production", dir(), "--corpus", dir()});
  std::istringstream copy(read_file(path("small-split.p4")));
  std::string states;
  for (std::string before, word; copy >> word; before = word) {
    states += before == "state" && word != "other" ? word + " " : "";
  }
  CHECK(states == "second_part1 second start_part2 start_part1 start ");
  CHECK(batch().out.starts_with("passed     small: proved\n"));
}

}  // namespace leapcert::testing
