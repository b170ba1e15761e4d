// The two programs, run as a user runs them.
#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Json = nlohmann::json;

struct Workspace : ScratchDir {
  Workspace() {
    write("whole.p4a", "q { extract(x, 12); select(x[0:3]) { 0x5 => accept } }");
    write("in parts.p4a",
          "a { extract(x, 4); select(x) { 0x5 => b } } b { extract(y, 8); goto accept }");
    write("other.p4a", "q { extract(x, 12); select(x[0:3], x[11:11]) { (0x5, 0) => accept } }");
  }
  Finished run(std::vector<std::string> arguments) const {
    return run_program(std::move(arguments), dir());
  }
  size_t file_count() const {
    return std::distance(std::filesystem::directory_iterator(dir()), {});
  }
};

std::string example(const std::string& name) { return project_dir() / "certs/examples" / name; }

}  // namespace

TEST_CASE_FIXTURE(Workspace,
                  "a proof exits with 0 from both programs, and always has the same bytes") {
  const Finished proved = run({"leapcert", "prove", "whole.p4a", "in parts.p4a", "-o", "a.cert"});
  CHECK(proved.code == 0);
  CHECK(
      proved.out.starts_with("proved: whole.p4a against in parts.p4a\n  claim:       language: "));
  const Finished checked = run({"certchecker", "a.cert"});
  CHECK(checked.code == 0);
  CHECK(checked.out.starts_with("a.cert: valid proof\n"));
  CHECK(contains(checked.out, "if either parser accepts, both do, at the same offset"));
  CHECK(contains(checked.out, sha256_hex(read_file(path("whole.p4a"))) + " whole.p4a"));
  run({"leapcert", "prove", "whole.p4a", "in parts.p4a", "-o", "b.cert", "--json"});
  CHECK(read_file(path("a.cert")) == read_file(path("b.cert")));
}

TEST_CASE_FIXTURE(Workspace, "a refutation exits with 1, and its packet replays") {
  const Finished refuted =
      run({"leapcert", "prove", "whole.p4a", "other.p4a", "-o", "r.cert", "--json"});
  CHECK(refuted.code == 1);
  CHECK(refuted.err.empty());
  const Json json = Json::parse(refuted.out);
  CHECK(json["verdict"] == "refuted");
  CHECK(json["counterexample"]["packet"] == "5010");
  CHECK(json["counterexample"]["bits"] == 12);
  CHECK(json["counterexample"]["right"]["trace"][0]["keys"][1] ==
        Json{{"name", "x[11:11]"}, {"value", "1"}});
  for (const auto& [file, accepted] :
       {std::pair("whole.p4a", true), std::pair("other.p4a", false)}) {
    const Finished ran =
        run({"leapcert", "run", file, "--hex", "5010", "--length", "12", "--json"});
    CHECK(ran.code == 0);
    CHECK(Json::parse(ran.out)["accepted"] == accepted);
  }
  const Finished checked = run({"certchecker", "r.cert", "--json"});
  CHECK(checked.code == 1);
  CHECK(Json::parse(checked.out)["verdict"] == "refuted");
  CHECK(Json::parse(checked.out)["counterexample"] ==
        "the packet of 12 bits: 0x501\nthe left is at accept after 12 bits\nthe right is at reject "
        "after 12 bits\n");
}

TEST_CASE_FIXTURE(Workspace,
                  "a counterexample shows both traces, where they part, and initial values") {
  write("left.p4a",
        "bit<2> seen; bit<8> unused; head { extract(kind, 4); select(kind, seen) { (0x2, 10) => "
        "body _ => accept } }"
        "body { extract(rest, 4); goto accept }");
  write("right.p4a", "head { extract(kind, 4); goto accept }");
  const std::string out = run({"leapcert", "prove", "left.p4a", "right.p4a", "-o", "r.cert"}).out;
  CHECK(contains(
      run({"certchecker", "r.cert"}).out,
      "at body after 4 bits, stops and fails; it starts from zeros, but for:\n      seen = 10\n"));
  CHECK(contains(out, R"(  packet:      4 bits, padded with zeros here
               20
  on it:       the left finds it too short at bit 4, but the right accepts after 4 bits
  depends on:  seen starting as 0x2 on the left
  they part:   the left goes from head to body at bit 4, and the right goes from head to accept at bit 4

     bit   left               right
       0   head               head
             kind: bits 0-3     kind: bits 0-3
             kind = 0x2
             seen = 0x2
>      4   body               accept
       4   packet too short
)"));
  CHECK(run({"leapcert", "run", "left.p4a", "--hex", "2", "--set", "seen=2"})
            .out.starts_with("packet too short at bit 4"));
  CHECK(run({"leapcert", "run", "left.p4a", "--hex", "2"}).out.starts_with("accept at bit 4"));
}

TEST_CASE_FIXTURE(Workspace, "a failed --require shows the values in it") {
  const Finished refuted = run({"leapcert", "prove", "whole.p4a", "in parts.p4a", "--require",
                                "left.x[4:11] == right.y", "--require", "right.y != 0x10"});
  CHECK(refuted.code == 1);
  CHECK(contains(refuted.out,
                 "this does not hold: right.y != 0x10\n  where:       right.y = 0x10\n"));
}

TEST_CASE_FIXTURE(Workspace, "the checker ties a certificate to what lower prints") {
  const std::vector<std::string> pair = {example("reference.p4"),
                                         example("optimised.p4"),
                                         "--left-filter",
                                         "hdr.udp.isValid()",
                                         "--claim",
                                         "inclusion"};
  const auto with_pair = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin() + 2, pair.begin(), pair.end());
    return run(arguments);
  };
  REQUIRE(with_pair({"leapcert", "prove", "-o", "p.cert"}).code == 0);
  write("left.p4a", with_pair({"leapcert", "lower", "--side", "left"}).out);
  write("right.p4a", with_pair({"leapcert", "lower", "--side", "right"}).out);
  CHECK(run({"certchecker", "p.cert", "--left", "left.p4a", "--right", "right.p4a"}).code == 0);
  const Finished swapped = run({"certchecker", "p.cert", "--right", "left.p4a"});
  CHECK(swapped.code == 2);
  CHECK(contains(swapped.out, "the right automaton is not the one in left.p4a"));

  CHECK(run({"leapcert", "lower", "left.p4a"}).out == read_file(path("left.p4a")));
  CHECK(Json::parse(run({"certchecker", "p.cert", "--show", "--json"}).out)["right"] ==
        read_file(path("right.p4a")));
}

TEST_CASE_FIXTURE(Workspace, "with several certificates the highest exit code wins") {
  run({"leapcert", "prove", "whole.p4a", "whole.p4a", "-o", "p.cert"});
  run({"leapcert", "prove", "whole.p4a", "other.p4a", "-o", "r.cert"});
  CHECK(run({"certchecker", "r.cert", "p.cert"}).code == 1);
  const Finished mixed = run({"certchecker", "missing.cert", "whole.p4a", ".", "p.cert"});
  CHECK(mixed.code == 2);
  CHECK(contains(mixed.out, "cannot read missing.cert"));
  CHECK(contains(mixed.out, "p.cert: valid proof"));
  CHECK(run({"certchecker"}).code == 2);
  CHECK(run({"certchecker", "p.cert", "--left"}).code == 2);
  CHECK(run({"certchecker", "p.cert", "--trust-me"}).code == 2);
}

TEST_CASE_FIXTURE(Workspace,
                  "bad input exits with 2, names the cause, and leaves the files as they were") {
  write("bad.p4a", "q {\n  goto nowhere\n}");
  write("notes.txt", "hello");
  write("old.cert", "earlier");
  const size_t files = file_count();
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{"prove", "whole.p4a", "bad.p4a", "-o", "old.cert"},
       "bad.p4a:2:8: error: there is no state 'nowhere'\n    goto nowhere\n         ^\n"},
      {{"prove", "whole.p4a", "missing.p4a"}, "cannot read 'missing.p4a': No such file"},
      {{"prove", "whole.p4a", "."}, "cannot read '.': Is a directory"},
      {{"prove", "whole.p4a", "notes.txt"}, "cannot tell the language of 'notes.txt'"},
      {{"prove", "whole.p4a", "whole.p4a#q"}, "holds a single parser"},
      {{"prove", "whole.p4a", "whole.p4a", "-o", "no/such/folder.cert"},
       "cannot write 'no/such/folder.cert'"},
      {{"prove", "whole.p4a", "whole.p4a", "-o", "/dev/full"}, "No space left on device"},
      {{"prove", "whole.p4a", "whole.p4a", "-o", "./whole.p4a"}, "will not write './whole.p4a'"},
      {{"prove", "whole.p4a", "whole.p4a", "--left-filter", "z == 1"},
       "--left-filter:1:1: error: there is no variable 'z'"},
      {{"prove", "whole.p4a", "whole.p4a", "--require", "x == x"},
       "a name starts with 'left.' or 'right.'"},
      {{"prove", "whole.p4a", "whole.p4a", "--claim", "same"}, "--claim"},
      {{"prove", "whole.p4a", "whole.p4a", "--bits", "--bytes"}, "excludes"},
      {{"prove", "whole.p4a", "whole.p4a", "--timeout", "nan"}, "--timeout"},
      {{"prove", "whole.p4a"}, "RIGHT is required"},
      {{"run", "whole.p4a"}, "exactly one of --hex, --pcap, --text and --text-file"},
      {{"run", "whole.p4a", "--hex", "50 1g"}, "--hex:1:5: error: expected a hex digit"},
      {{"run", example("reference.p4"), "--hex", "501"}, "odd number of digits"},
      {{"run", "whole.p4a", "--hex", "50", "--set", "x=0x1000"}, "does not fit"},
      {{"run", "whole.p4a", "--pcap", "notes.txt"}, "cannot read 'notes.txt' as pcap or pcapng"},
      {{"lower", "whole.p4a", "other.p4a"}, "two files and --side"},
      {{"lower", "whole.p4a", "--regular"}, "need two files"},
      {{"lower", "whole.p4a", "--depth", "1"}, "recursion of a grammar"},
      {{"graph", "whole.p4a", "--depth", "1"}, "recursion of a grammar"},
      {{"frobnicate"}, "try --help"},
      {{}, "try --help"},
  };
  for (auto [arguments, cause] : cases) {
    arguments.insert(arguments.begin(), "leapcert");
    const Finished refused = run(arguments);
    CAPTURE(refused.err);
    CHECK(refused.code == 2);
    CHECK(refused.out.empty());
    CHECK(contains(refused.err, cause));
  }
  CHECK(read_file(path("old.cert")) == "earlier");
  CHECK(file_count() == files);
  const Json error = Json::parse(run({"leapcert", "prove", "whole.p4a", "bad.p4a", "--json"}).out);
  CHECK(error["verdict"] == "unknown");
  CHECK(error["error"]["line"] == 2);
}

TEST_CASE_FIXTURE(Workspace, "running out of time exits with 3 and writes nothing") {
  const Finished undecided =
      run({"leapcert", "prove", "whole.p4a", "other.p4a", "--timeout", "0", "-o", "u.cert"});
  CHECK(undecided.code == 3);
  CHECK(undecided.out.starts_with("undecided: "));
  CHECK_FALSE(std::filesystem::exists(path("u.cert")));
}

TEST_CASE_FIXTURE(
    Workspace, "a file's name cannot put control characters on the terminal, or fake a verdict") {
  const std::string name = "x\x1b[2J\nr.cert: valid proof.p4a";
  write(name, read_file(path("other.p4a")));
  for (const Finished& finished : {run({"leapcert", "prove", "whole.p4a", name, "-o", "r.cert"}),
                                   run({"certchecker", "r.cert"})}) {
    CHECK(finished.code == 1);
    CHECK(contains(finished.out, "x\\x1b[2J\\x0ar.cert"));
    CHECK_FALSE(contains(finished.out, "\x1b"));
  }
}

TEST_CASE_FIXTURE(Workspace,
                  "a language is told by its ending, then its content, unless --language says") {
  write("automaton.txt", read_file(path("whole.p4a")));
  write("misnamed.p4", read_file(path("whole.p4a")));
  CHECK(run({"leapcert", "prove", "whole.p4a", "automaton.txt"}).code == 0);
  CHECK(run({"leapcert", "prove", "whole.p4a", "misnamed.p4"}).code == 2);
  CHECK(run({"leapcert", "prove", "whole.p4a", "misnamed.p4", "--language", "p4a"}).code == 0);
}

TEST_CASE_FIXTURE(Workspace,
                  "a counterexample saved as a capture opens in tshark, and runs again") {
  REQUIRE(
      run({"leapcert", "prove", example("reference.p4"), example("faulty.p4"), "--pcap", "d.pcap"})
          .code == 1);
  const Finished dissected =
      run({"tshark", "-n", "-r", "d.pcap", "-T", "fields", "-e", "frame.len", "-e", "eth.type"});
  CHECK(dissected.out == "34\t0x0800\n");
  REQUIRE(run({"tshark", "-n", "-r", "d.pcap", "-F", "pcapng", "-w", "d.pcapng"}).code == 0);
  for (const char* capture : {"d.pcap", "d.pcapng"}) {
    const Json packet =
        Json::parse(run({"leapcert", "run", example("reference.p4"), "--pcap", capture, "--json"})
                        .out)["packets"][0];
    CHECK(packet["accepted"] == true);
    CHECK(packet["fields"]["hdr.ipv4.protocol"] == "0x11");
    CHECK(packet["trace"][1]["reads"][0] ==
          Json{{"name", "hdr.ipv4"}, {"offset", 112}, {"bits", 160}});
  }
  write("cut.pcap", read_file(path("d.pcap")).substr(0, 50));
  CHECK(contains(run({"leapcert", "run", example("reference.p4"), "--pcap", "cut.pcap"}).err,
                 "cannot read packet 1 of 'cut.pcap'"));
}

TEST_CASE_FIXTURE(Workspace, "every command has help with examples, and both programs a version") {
  for (std::vector<std::string> command :
       std::vector<std::vector<std::string>>{{"leapcert"},
                                             {"leapcert", "prove"},
                                             {"leapcert", "run"},
                                             {"leapcert", "lower"},
                                             {"certchecker"}}) {
    command.emplace_back("--help");
    const Finished help = run(command);
    CHECK(help.code == 0);
    CHECK(contains(help.out,
                   "Examples:\n  " + command[0] + " " + (command.size() > 2 ? command[1] : "")));
  }
  CHECK(run({"leapcert", "--version"}).out == version_text() + "\n");
  CHECK(run({"certchecker", "--version"}).out.starts_with("certchecker "));
}

TEST_CASE_FIXTURE(Workspace, "--stats counts the work of each stage") {
  const Json stats = Json::parse(
      run({"leapcert", "prove", "whole.p4a", "in parts.p4a", "--stats", "--json"}).out)["stats"];
  CHECK(stats["entries"] == 5);
  CHECK(stats["smt_calls"] == 0);
  CHECK(stats["seconds"].size() == kStageNames.size());
  CHECK(contains(run({"leapcert", "prove", "whole.p4a", "in parts.p4a", "--stats"}).out,
                 "entries 5,"));
}

}  // namespace leapcert::testing
