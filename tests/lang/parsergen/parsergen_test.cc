#include <doctest/doctest.h>

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

std::string example(const std::string& ending) {
  return read_file(project_dir() / ("certs/examples/tcam/tagged" + ending));
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

// A row of a table with one lookup of one byte.
std::string row(const std::string& match, const std::string& next, int advance,
                const std::string& starts = "") {
  return fmt::format("Match: ({}) Next-State: {} Adv: {} Next-Lookup: [0] Hdr-Starts: [{}]\n",
                     match, next, advance, starts);
}

struct Files : ScratchDir {
  std::string graph = example(".txt");
  std::string table = example(".tcam");
  std::string names = example(".hdrs");

  ParserResult compare(std::vector<std::string> flags = {}) const {
    if (!names.empty()) {
      write("t.hdrs", names);
    }
    flags.insert(flags.begin(), {write("g.txt", graph), write("t.tcam", table)});
    return prove_checked(flags).parsers[0];
  }
  Explanation difference(std::vector<std::string> flags = {}) const {
    return compare(std::move(flags)).counterexample.value_or(Explanation{});
  }
  std::string error(const std::vector<std::string>& flags = {}) const {
    return input_error_of([&] { compare(flags); });
  }
  void use_small_table(const std::string& rows) {
    table = "First-Lookup: [0]\n" + rows;
    names = "header-numbers:\n a-1: 1\n b-1: 2\n a+b-1: 3\n";
  }
};

}  // namespace

TEST_CASE_FIXTURE(Files, "a table that looks ahead and reports a header twice matches its graph") {
  CHECK(compare().verdict == Verdict::proved);
  CHECK_FALSE(compare().vacuous);
}

TEST_CASE_FIXTURE(Files, "a counterexample gives the rows taken, by line") {
  table = edited(table, "Adv: 24", "Adv: 20");
  const Explanation found = difference();
  CHECK(found.packet.to_packet_hex().starts_with("000000000000000000000000080006"));
  REQUIRE(found.traces.right.steps.size() == 2);
  CHECK(found.traces.right.steps[0].branch == "row on line 4");
  CHECK(found.traces.right.steps[1].branch == "row on line 7");
  CHECK(found.traces.left.steps.at(1).state == "ipv4");
}

TEST_CASE_FIXTURE(
    Files,
    "a header with a wrong name or offset, or one too many, differs though the end is right") {
  const std::string right = table;
  for (const char* starts :
       {"(14, 3, 0)]", "(15, 2, 0)]", "(0, 0, 0)]",
        "(14, 2, 0), (1, 1, 0), (2, 1, 0), (3, 1, 0), (0, 1, 0), (14, 2, 0)]"}) {
    table = edited(right, "(14, 2, 0)]", starts);
    CHECK_FALSE(difference().differences.empty());
    CHECK(compare({"--claim", "language"}).verdict == Verdict::proved);
  }
}

TEST_CASE_FIXTURE(Files,
                  "--regular leaves out bad lengths and exhausted counts, and nothing else") {
  const std::string right = table;
  table +=
      "Match: ([ff, 0, 0, 0, 0], [01, 0, 0, 0, 0]) Next-State: 255/255 Adv: 0 Next-Lookup: [0, 0] "
      "Hdr-Starts: []\n";
  CHECK(difference().traces.left.steps.at(1).branch == "the length is not valid");
  CHECK(compare({"--regular"}).verdict == Verdict::proved);

  table = edited(right, "\nMatch",
                 "\nMatch: ([ff, ff, ff, ff, ff], [00, 81, 00, 81, 00]) Next-State: 9/255 Adv: 1 "
                 "Next-Lookup: [0, 0] Hdr-Starts: []\nMatch");
  CHECK(compare().verdict == Verdict::refuted);
  const ParserResult regular = compare({"--regular"});
  CHECK(regular.verdict == Verdict::proved);
  write("r.cert", regular.certificate);
  CHECK(contains(run_program({"certchecker", path("r.cert")}).out, "only regular packets count"));

  table = edited(right, "Adv: 24", "Adv: 20");
  CHECK(compare({"--regular"}).verdict == Verdict::refuted);
}

TEST_CASE_FIXTURE(Files, "a table that never stops, or has no row, does not accept") {
  graph = "a { fields { x : 8 } }";
  const std::string first = row("[ff, 00], [00, 00]", "1/255", 1, "(0, 1, 0)");
  const std::string last = row("[ff, 00], [01, 00]", "255/255", 0);
  use_small_table(first + last);
  CHECK(compare().verdict == Verdict::proved);
  use_small_table(first + row("[ff, ff], [01, 07]", "1/255", 1) + last);
  CHECK(difference().packet.to_packet_hex() == "0007");
  use_small_table(first + row("[ff, 00], [01, 00]", "1/255", 1));
  CHECK(difference().traces.right.ending() == "still running");
  use_small_table(first + row("[ff, ff], [01, 07]", "2/255", 0) + last +
                  row("[ff, 00], [02, 00]", "1/255", 0));
  CHECK(difference().traces.right.steps.back().state == "state 1 again, and so for ever");
  use_small_table(first);
  CHECK(difference().traces.right.steps.back().branch == "no row matches");
}

TEST_CASE_FIXTURE(Files, "state masks match and carry single bits") {
  graph = "a { fields { x : 8 } next_header = map(x) { b1xxxxxxx : b } } b { fields { y : 16 } }";
  use_small_table(row("[ff, 80], [00, 80]", "1/255", 0, "(0, 1, 0)") +
                  row("[fe, 00], [00, 00]", "17/16", 1, "(0, 1, 0)") +
                  row("[ff, 00], [11, 00]", "255/255", 2, "(0, 2, 0)") +
                  row("[ff, 00], [10, 00]", "255/255", 0));
  CHECK(compare().verdict == Verdict::proved);
}

TEST_CASE_FIXTURE(Files,
                  "a fixed successor is one header with it, and pseudo-fields are not consumed") {
  graph =
      "a { fields { x : 8 } next_header = b } b { fields { y : 8 } pseudo-fields { p : 4 } "
      "next_header = map(p) { 15 : c } } c { }";
  use_small_table(row("[ff, 00], [00, 00]", "1/255", 2, "(0, 3, 0)") +
                  row("[ff, f0], [01, f0]", "255/255", 0, "(0, 4, 0)") +
                  row("[ff, 00], [01, 00]", "255/255", 0));
  names += " c-1: 4\n";
  CHECK(compare().verdict == Verdict::proved);
}

TEST_CASE_FIXTURE(Files, "an exhausted count rejects only where the map is complete") {
  use_small_table(row("[ff, 80], [00, 80]", "255/255", 1, "(0, 1, 0), (1, 2, 0)"));
  graph = "a { fields { x : 1, y : 7 } next_header = map(x) { 0 : a, 1 : b } max = 1 } b { }";
  CHECK(compare().verdict == Verdict::proved);
  graph =
      "a { fields { x : 1, y : 7 } next_header = map(x, y) { 0 : a, b1xxxxxxx : b } max = 1 } b { "
      "}";
  CHECK(difference().traces.left.accepted);
}

TEST_CASE_FIXTURE(Files, "without a .hdrs file, names come from the comments") {
  graph = "a-b { fields { x : 8 } }";
  const std::string plain = row("[ff, 00], [00, 00]", "255/255", 1, "(0, 7, 0)");
  use_small_table(
      edited(plain, "\n",
             " # Match: [[z-1 (l:4) 2:3/3] -> [a-b-bar0-1 (l:0) 0:--/--] -> [a-b-sub-0:1-2 (l:1) "
             "0:0/0] -> "
             "[a-b-sub-1:2-2 (l:1) 0:0/0] -> [a-b-pad-l4-1 (l:4) 0:3/3]] Nxt-State: 255\n"));
  names.clear();
  CHECK(compare().verdict == Verdict::proved);
  table.resize(table.size() - 30);
  CHECK(contains(error(), "cut off in the middle of its last row"));
  table = "First-Lookup: [0]\n" + plain;
  CHECK(contains(error(), "t.hdrs' is missing, and no row's comment gives it"));
  CHECK(compare({"--claim", "language"}).verdict == Verdict::proved);
}

TEST_CASE_FIXTURE(Files, "graphs and tables compare with each other and with parsers") {
  write("t.hdrs", names);
  const std::string parser = write("p.p4a", R"(
      e { extract(ether, 112); select(ether[96:111]) { 0x8100 => v  0x0800 => i  _ => accept } }
      v { extract(vlan, 32); select(vlan[16:31]) { 0x0800 => i  _ => accept } }
      i { extract(ip, 160); select(ip[4:7]) { 0x5 => accept  0x6 => o } }
      o { consume(32); goto accept })");
  const std::string own = write("t.tcam", table);
  CHECK(prove_checked({own, parser, "--bytes"}).verdict() == Verdict::proved);
  CHECK(prove_checked({parser, write("g.txt", graph), "--claim", "language"}).verdict() ==
        Verdict::proved);
  CHECK(prove_checked({own, project_dir() / "certs/examples/reference.p4", "--bytes"}).verdict() ==
        Verdict::refuted);
  CHECK(prove_checked({own, own, "--bytes"}).verdict() == Verdict::proved);
  write("u.hdrs", edited(names, "vlan", "tag"));
  CHECK(prove_checked({own, write("u.tcam", table), "--bytes"}).verdict() == Verdict::refuted);
  CHECK(contains(input_error_of([&] {
                   prove_checked({own, parser, "--claim", "outputs"});
                 }),
                 "use --claim language"));
  CHECK(contains(input_error_of([&] {
                   prove_checked({own, path("g.txt"), "--regular"});
                 }),
                 "a parse graph as the left file"));
}

TEST_CASE_FIXTURE(Files, "run lets a table look past the end of a packet, but not accept there") {
  write("t.tcam", table);
  const std::string addresses(24, '0');
  CHECK(run_program({"leapcert", "run", path("t.tcam"), "--hex", addresses + "86dd"})
            .out.starts_with("accept at bit 112 of 112"));
  CHECK(run_program({"leapcert", "run", path("t.tcam"), "--hex", addresses + "8100"})
            .out.starts_with("packet too short"));
}

TEST_CASE("a bad graph is refused at its place") {
  const char* const cases[][3] = {
      {"0x0800 : ipv4", "0x0800 : ipv5", "g.txt:4:53: error: unknown header 'ipv5'"},
      {"vlan {", "ethernet {", "header 'ethernet' is defined twice"},
      {"map(type)", "map(kind)", "has no field 'kind'"},
      {"0x8100 : vlan", "0x18100 : vlan", "has 17 bits, but the key has 16"},
      {"0x8100 : vlan", "b1x : vlan", "has 2 bits, but the key has 16"},
      {"0x8100 : vlan", "b0000100xxxxxxxxx : vlan", "overlaps one on line 4"},
      {"tag : 16", "tag : 12", "not whole bytes"},
      {"tag : 16", "type : 16", "field 'type' is repeated"},
      {"options : *", "options : *, more : 8", "comes after a '*' field"},
      {"words * 32", "(words + 1) * 32", "drops the parentheses"},
      {"words * 32", "words * 4 + 140", "this can give 164 bits"},
      {"words * 32", "rest", "over the limit of 16 bits"},
      {"length = words * 32", "", "needs a 'length'"},
      {"max = 1", "max = 0", "no defined meaning"},
      {"max = 1", "maximum = 1", "found 'maximum'"},
      {"192\n}", "192", "the file ends here"},
  };
  for (const auto& [from, to, cause] : cases) {
    Files files;
    files.graph = edited(files.graph, from, to);
    const std::string error = files.error();
    CAPTURE(error);
    CHECK(contains(error, cause));
  }
}

TEST_CASE("a bad table is refused at its place") {
  const char* const cases[][3] = {
      {"Adv: 24  Next-Lookup: [0, 0]  Hdr-Starts: [(0, 3, 0)]\n", "Adv: 2",
       "t.tcam:7:81: error: expected 'Next-Lookup', but the row ends here"},
      {"[12, 16]", "[12]", "this row has 2 lookups, but First-Lookup has 1"},
      {"[01, 06, 00, 00, 00]", "[01, 06, 00, 00]", "the mask has 5 bytes and the value 4"},
      {"[01, 06,", "[01, 106,", "106 is over the limit of 255"},
      {"Adv: 24", "Adv: 2f", "expected a decimal number"},
      {"(14, 2, 0)]", "(14, 9, 0)]", "t.hdrs' does not list it"},
      {"(14, 2, 0)]", "(14, 2, 0)] Flags: 1", "expected the end of the line"},
  };
  for (const auto& [from, to, cause] : cases) {
    Files files;
    files.table = edited(files.table, from, to);
    const std::string error = files.error();
    CAPTURE(error);
    CHECK(contains(error, cause));
  }
}

TEST_CASE_FIXTURE(Files, "sequences of headers are compared only if one side bounds them") {
  graph = "a { fields { x : 8 } next_header = map(x) { 1 : a } }";
  use_small_table(row("[ff, ff], [00, 01]", "0/255", 1, "(0, 1, 0)") +
                  row("[ff, 00], [00, 00]", "255/255", 1, "(0, 1, 0)"));
  CHECK(contains(error(), "a cycle that no count bounds"));
  CHECK(compare({"--claim", "language"}).verdict == Verdict::proved);
}

}  // namespace leapcert::testing
