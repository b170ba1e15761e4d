#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using nlohmann::json;

struct Campus : ScratchDir {
  Campus() { std::filesystem::copy(project_dir() / "certs/netkat", dir()); }

  Finished leapcert(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(std::move(arguments), dir());
  }
};

}  // namespace

TEST_CASE("the example network's pairs get their verdicts under both engines") {
  for (const char* flags : {"", "--engine wp"}) {
    CHECK(check_manifest(project_dir() / "certs/netkat/pairs.tsv", flags) == 7);
  }
}

TEST_CASE_FIXTURE(Campus, "check goes on after a failure, and gives the line of each") {
  write("lib/more.nkpl", "import \"../campus.nkpl\"\ncheck hop == drop\n");
  write("x.nkpl",
        "check skip !== skip\nimport \"lib/more.nkpl\"\n"
        "for i in 1..3 do check @a=i; @a=2 == drop\nprint forward @a:=4\n");
  for (const char* flag : {"-j1", "--no-certificate"}) {
    const Finished finished = leapcert({"check", "x.nkpl", flag});
    CAPTURE(finished.out);
    CHECK(finished.code == 1);
    for (const char* line : {"x.nkpl:1:1: failed: expected to be different\n", "x.nkpl:4:1: @a=4\n",
                             "lib/more.nkpl:2:1: failed: expected to be equivalent\n",
                             "x.nkpl:3:18: failed: expected to be equivalent, for i = 2\n",
                             "in     a=2\n", "x.nkpl: 2 of 5 expectations met"}) {
      CHECK_MESSAGE(contains(finished.out, line), line);
    }
  }
}

TEST_CASE_FIXTURE(Campus, "a file with nothing to check does not pass") {
  const Finished finished = leapcert({"check", "campus.nkpl"});
  CHECK(finished.code == 2);
  CHECK(contains(finished.err, "has no check statement"));
}

TEST_CASE_FIXTURE(Campus, "check saves what prove would, and an audit follows imports") {
  REQUIRE(leapcert({"check", "checks.nkpl", "-o", "out"}).code == 0);
  REQUIRE(
      leapcert({"prove", "checks.nkpl#3.left", "checks.nkpl#3.right", "-o", "out/3.cert"}).code ==
      0);
  CHECK(read_file(path("out/checks.3.cert")) == read_file(path("out/3.cert")));
  CHECK(leapcert({"audit", "out"}).code == 0);
  write("campus.nkpl", read_file(path("campus.nkpl")) + "hop = drop\n");
  CHECK(contains(leapcert({"audit", "out"}).out, "campus.nkpl has changed"));
}

TEST_CASE_FIXTURE(Campus, "connectivity certifies each pair") {
  const Finished finished = leapcert({"connectivity", "campus.nkpl#hop", "-o", "out", "--json"});
  CHECK(finished.code == 1);
  const json pairs = json::parse(finished.out)["pairs"];
  CHECK(pairs.size() == 20);
  for (const json& pair : pairs) {
    const bool is_reachable = pair["from"] != 5 || pair["to"] == 1;
    CHECK(pair["reachable"] == is_reachable);
    CHECK(run_program({"certchecker", pair["certificate"]}, dir()).code == (is_reachable ? 1 : 0));
  }
  CHECK(leapcert({"audit", "out"}).code == 0);
  CHECK(leapcert({"connectivity", "campus.nkpl#hop", "--hosts", "@sw!=guest"}).code == 0);
  CHECK(contains(leapcert({"connectivity", "campus.nkpl#hop", "--no-certificate"}).out,
                 "guest  core, office, lab\n"));
  CHECK(leapcert({"connectivity", "campus.nkpl#hop", "--place", "switch"}).code == 2);
  CHECK(leapcert({"connectivity", "campus.nkpl#hop", "--destination", "to"}).code == 2);
  CHECK(leapcert({"connectivity", "campus.nkpl"}).code == 2);
}

TEST_CASE_FIXTURE(Campus, "a loop is a packet that comes back as it was") {
  write("x.nkpl",
        "ring = @sw=1; @sw:=2 + @sw=2; @sw:=3 + @sw=3; @sw:=2\n"
        "counted = @sw=1; @sw:=2 + @sw=2; @ttl=1; @ttl:=0; @sw:=1\n"
        "stuck = @sw=7\n");
  const Finished ring = leapcert({"loops", "x.nkpl#ring", "--from", "@sw=1"});
  CHECK(ring.code == 1);
  CHECK(contains(ring.out, "hop 2  sw=3\n               hop 3  sw=2   (as at hop 1)\n"));
  CHECK(leapcert({"loops", "x.nkpl#ring", "--from", "@sw=4"}).code == 0);
  CHECK(leapcert({"loops", "x.nkpl#counted"}).code == 0);
  CHECK(leapcert({"loops", "x.nkpl#stuck"}).code == 1);
}

TEST_CASE_FIXTURE(Campus, "tables are validated switch by switch, or from end to end") {
  CHECK(leapcert({"validate", "campus.nkpl#routes", "tables.nkpl"}).code == 0);
  const Finished faulty = leapcert({"validate", "campus.nkpl#routes", "tables-faulty.nkpl"});
  CHECK(faulty.code == 1);
  CHECK(contains(faulty.out, "in     sw=core"));
  for (const auto& [from, code] : {std::pair("@dst=office", 0), {"@dst=lab", 1}}) {
    CHECK(leapcert({"validate", "campus.nkpl#hop*; routes", "tables-faulty.nkpl", "--topology",
                    "links", "--from", from})
              .code == code);
  }
}

TEST_CASE_FIXTURE(Campus, "the ends of a question are tests that some packet passes") {
  const std::vector<std::vector<std::string>> commands = {
      {"connectivity", "campus.nkpl#hop"},
      {"loops", "tables-faulty.nkpl#tables; links"},
      {"validate", "campus.nkpl#routes", "tables-faulty.nkpl"}};
  for (std::vector<std::string> command : commands) {
    command.insert(command.end(), {"--from", ""});
    for (const char* from : {"@sw:=office", "@sw=1; @sw=2", "drop)+(drop", "", "undefined"}) {
      command.back() = from;
      const Finished finished = leapcert(command);
      CAPTURE(finished.err);
      CHECK(finished.code == 2);
      CHECK(contains(finished.err, "--from"));
    }
  }
  CHECK(leapcert({"loops", "campus.nkpl#routes) ; (links"}).code == 2);
  CHECK(leapcert({"connectivity", "campus.nkpl#hop", "--destination", "sw"}).code == 2);
  const Finished nowhere = leapcert({"loops", "campus.nkpl#hop", "--from", "@sw=99", "--json"});
  CHECK(json::parse(nowhere.out)["vacuous"] == true);
  CHECK(json::parse(leapcert({"loops", "campus.nkpl#hop", "--json"}).out)["vacuous"] == false);
}

TEST_CASE_FIXTURE(Campus, "JSON says what was not re-checked") {
  const Finished finished = leapcert({"connectivity", "campus.nkpl#(forward hop); hop", "--json"});
  CHECK(json::parse(finished.out)["pairs"][0]["assumptions"].size() == 1);
}

TEST_CASE_FIXTURE(Campus, "a name with another value in the other file draws a warning") {
  write("other.nkpl", "lab = 9\ncore = 2\n");
  CHECK(contains(leapcert({"prove", "campus.nkpl#@sw=lab", "other.nkpl#@sw=lab"}).err,
                 "other values to 1 name: 'lab' is 4 on the left and 9 on the right"));
  CHECK(leapcert({"validate", "campus.nkpl#routes", "tables.nkpl"}).err == "");
}

TEST_CASE_FIXTURE(Campus, "a report on isolation does not call the proof vacuous") {
  CHECK(
      contains(leapcert({"report", "guest.to.lab.cert"}).out, "Proved: there is no such history"));
  CHECK(contains(leapcert({"report", "office.to.lab.cert"}).out, "there is such a history"));
}

TEST_CASE_FIXTURE(Campus, "what does not apply to policies is refused") {
  write("x.p4a", "q { goto accept }");
  CHECK(leapcert({"prove", "campus.nkpl#hop", "x.p4a"}).code == 2);
  CHECK(leapcert({"prove", "x.p4a", "campus.nkpl#hop"}).code == 2);
  write("x.gkat", "p q");
  CHECK(contains(leapcert({"validate", "x.gkat#left", "x.gkat#right"}).err, "written in NKPL"));
  CHECK(contains(leapcert({"loops", "x.gkat#left"}).err, "written in NKPL"));
  for (const char* flag : {"--all", "--pcap=x.pcap", "--claim=outputs", "--left-filter=@sw=1"}) {
    CHECK_MESSAGE(leapcert({"prove", "campus.nkpl#hop", "campus.nkpl#routes", flag}).code == 2,
                  flag);
  }
}

}  // namespace leapcert::testing
