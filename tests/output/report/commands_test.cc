#include <doctest/doctest.h>

#include "prover/base/error.h"
#include "prover/output/graph/dot.h"
#include "tests/output/report/hostile.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

struct Workspace : ScratchDir {
  Workspace() {
    for (const std::string name : {"headers.p4", "reference.p4", "faulty.p4"}) {
      write("in/" + name, example(name));
    }
  }

  Finished run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(arguments, dir());
  }

  void prove() const {
    REQUIRE(run({"prove", "in/reference.p4", "in/faulty.p4", "-o", "in/change.cert"}).code == 1);
  }

  // The DOT of a source, each edge as "from -> to: label".
  std::string graph(const std::string& name, const std::string& source) const {
    const Finished drawn = run({"graph", write(name, source), "-I", "in"});
    REQUIRE_MESSAGE(drawn.code == 0, drawn.err);
    const std::string dot = replaced(drawn.out, "\u00a0", " ");
    return replaced(replaced(replaced(dot, " [label=< ", ": "), R"(<br align="left"/>)", ""), ">];",
                    ";");
  }
};

std::string parser_with(const std::string& states) {
  return "#include \"headers.p4\"\nparser P(packet_in packet, out headers_t hdr) {" + states + "}";
}

std::string chain(size_t states) {
  std::string text;
  for (size_t state = 0; state < states; ++state) {
    text += fmt::format(
        "q{} {{ extract(x, 8); select(x) {{ 0x00 => q{} 0x01 => q{} _ => accept }} }}\n", state,
        (state + 1) % states, state / 2);
  }
  return text;
}

}  // namespace

TEST_CASE("a graph has the user's states, and conditions on the user's fields") {
  const std::string dot = Workspace().graph("a.p4", example("faulty.p4"));
  for (const std::string part :
       {"<b>tagged</b>", "hdr.vlan, 32 bits", "s0 -> s1: etherType = 0x8100;",
        "s0 -> s2: otherwise;", "s3 -> s4: ihl = 5 and protocol = 17;",
        "s3 -> accept: else ihl = 5;", "s3 -> reject: otherwise;", "s4 -> accept;"}) {
    CHECK_MESSAGE(contains(dot, part), part, " is not in ", dot);
  }
  CHECK(!contains(dot, "init"));
  CHECK(!contains(dot, "fail"));
}

TEST_CASE("masks, ranges and lists of values are short, and implicit rejects are not drawn") {
  const std::string dot = Workspace().graph("a.p4", parser_with(R"(
      state start {
        packet.extract(hdr.ipv4);
        verify(hdr.ipv4.version == 4, error.HeaderTooShort);
        if (hdr.ipv4.ttl == 0) { packet.advance(8); }
        transition select(hdr.ipv4.protocol) {
          1: a; 2: a; 3: a; 9: a;
          0x40 &&& 0xf0: b;
          0x80 &&& 0xc0: c;
          200 .. 210: accept;
        }
      }
      state a { transition accept; } state b { transition accept; } state c { transition accept; })"));
  for (const std::string part :
       {"s0 -> s1: protocol = 1..3, 9;", "s0 -> s2: protocol = 0x4*;",
        "s0 -> s3: protocol = 0b10******;", "protocol ≥ 200 and protocol ≤ 210;",
        "may fail: HeaderTooShort"}) {
    CHECK_MESSAGE(contains(dot, part), part, " is not in ", dot);
  }
  CHECK(!contains(dot, "reject"));
  CHECK(!contains(dot, "s4"));
}

TEST_CASE("a sub-parser's states come between its call and what follows") {
  const std::string dot = Workspace().graph("a.p4", R"(#include "headers.p4"
      parser Sub(packet_in packet, out udp_t udp) { state start { packet.extract(udp); transition accept; } }
      parser P(packet_in packet, out headers_t hdr) {
        state start {
          Sub.apply(packet, hdr.udp);
          transition accept;
        }
      }
      Switch(P()) main;)");
  for (const std::string part :
       {"<b>Sub.start</b>", "<b>start (line 5)</b>", "s0 -> s1;", "s1 -> s2;", "s2 -> accept;"}) {
    CHECK_MESSAGE(contains(dot, part), part, " is not in ", dot);
  }
}

TEST_CASE("every language has a picture") {
  const std::map<std::string, std::string> words = {
      {"certs/examples/bmv2/tunnel.json", ">start<"},
      {"certs/examples/tcam/tagged.txt", ">ethernet<"},
      {"certs/examples/tcam/tagged.tcam", ">state 0<"},
      {"certs/case-studies/external-filtering/strict.p4a", ">accept<"}};
  for (const auto& [file, word] : words) {
    const Finished drawn =
        run_program({"leapcert", "graph", file, "--format", "svg"}, project_dir());
    CHECK(drawn.out.starts_with("<svg"));
    CHECK_MESSAGE(contains(drawn.out, word), drawn.out, drawn.err);
  }
}

TEST_CASE("a state's name stays text in DOT and in SVG") {
  const Workspace work;
  work.write("a.json", with_hostile_state(example("bmv2/tunnel.json")));
  REQUIRE(work.run({"graph", "a.json", "-o", "a.dot"}).code == 0);
  REQUIRE(run_program({"dot", "-Tsvg", "a.dot", "-o", "by-dot.svg"}, work.dir()).err.empty());
  REQUIRE(work.run({"graph", "a.json", "-o", "a.svg"}).code == 0);
  for (const char* file : {"by-dot.svg", "a.svg"}) {
    const Finished first_text = run_program(
        {"xmllint", "--nonet", "--xpath", "string(//*[local-name()='text'])", file}, work.dir());
    CHECK(first_text.out == kHostileShown + "\n");
  }
}

TEST_CASE("of thousands of states, DOT has all and a picture says what it leaves out") {
  const Workspace work;
  CHECK(contains(work.graph("a.p4a", chain(3000)), "<b>q2999</b>"));
  const Finished drawn = work.run({"graph", "a.p4a", "--format", "svg"});
  CHECK(drawn.code == 0);
  CHECK(contains(drawn.out, "2880 states"));
  CHECK(contains(drawn.err, "warning: the picture shows only"));
}

TEST_CASE("a layout is given up at its time limit, and a failure of Graphviz is reported") {
  CHECK_THROWS_AS(svg_of("digraph { a -> b }", 0), Undecided);
  CHECK_THROWS_WITH(svg_of("digraph {"), doctest::Contains("syntax error"));
}

TEST_CASE("without Graphviz, DOT works and a picture is a clear error") {
  const Workspace work;
  work.prove();
  const auto run = [&](const char* command, const char* input, const char* output) {
    return run_program(
        {"env", "PATH=" + programs_dir().string(), "leapcert", command, input, "-o", output},
        work.dir());
  };
  CHECK(run("graph", "in/faulty.p4", "a.dot").code == 0);
  for (const Finished& failed :
       {run("graph", "in/faulty.p4", "a.svg"), run("report", "in/change.cert", "a.html")}) {
    CHECK(failed.code == 3);
    CHECK(contains(failed.err, "install the package graphviz"));
  }
  CHECK(!fs::exists(work.path("a.svg")));
  CHECK(!fs::exists(work.path("a.html")));
}

TEST_CASE("neither command writes over an input, or guesses a format") {
  const Workspace work;
  work.prove();
  for (const char* input : {"in/change.cert", "in/headers.p4"}) {
    CHECK(contains(work.run({"report", "in/change.cert", "-o", input}).err, "will not write"));
  }
  CHECK(contains(work.run({"graph", "in/faulty.p4", "--format", "dot", "-o", "in/headers.p4"}).err,
                 "will not write"));
  CHECK(read_file(work.path("in/headers.p4")) == example("headers.p4"));
  CHECK(contains(work.run({"graph", "in/faulty.p4", "-o", "a.png"}).err, "cannot tell a format"));
}

TEST_CASE("an invalid certificate gets no page") {
  const Workspace work;
  work.prove();
  work.write("cut.cert", read_file(work.path("in/change.cert")).substr(0, 900));
  for (const char* file : {"cut.cert", "absent.cert"}) {
    const Finished refused = work.run({"report", file, "-o", "a.html"});
    CHECK(refused.code == 2);
    CHECK(contains(refused.err, file));
    CHECK(!fs::exists(work.path("a.html")));
  }
}

TEST_CASE("a page has the same bytes wherever it is made") {
  const Workspace work;
  work.prove();
  CHECK(work.run({"report", "in/change.cert"}).out ==
        "change.html: Refuted: the parsers differ on a packet\n");
  fs::rename(work.path("in"), work.path("moved"));
  CHECK(run_program({"leapcert", "report", "change.cert"}, work.path("moved")).code == 0);
  CHECK(work.run({"report", "moved/"}).out ==
        "moved-report/index.html: the index of 1 certificate\n");
  const std::string page = read_file(work.path("change.html"));
  CHECK(page == read_file(work.path("moved/change.html")));
  CHECK(page == read_file(work.path("moved-report/change.cert.html")));
}

TEST_CASE("a source whose comment changed is stale, but still gives its names") {
  const Workspace work;
  work.prove();
  work.write("in/faulty.p4", example("faulty.p4") + "// Reviewed.\n");
  const Finished reported = work.run({"report", "in/change.cert"});
  CHECK(reported.code == 0);
  CHECK(contains(reported.err, "faulty.p4 has changed"));
  const std::string page = read_file(work.path("change.html"));
  CHECK(contains(page, "A source has changed"));
  CHECK(contains(page, "reference.p4 against faulty.p4"));
}

TEST_CASE("every refutation of the format's own tests has a page") {
  const Workspace work;
  const Finished reported =
      work.run({"report", project_dir() / "tests/format/v1/refutations", "-o", "pages"});
  CHECK_MESSAGE(reported.code == 0, reported.err);
}

}  // namespace leapcert::testing
