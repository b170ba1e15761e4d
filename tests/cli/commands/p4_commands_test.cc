// What `prove` says about P4 programs besides its verdict.
#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

const std::string kTypes = "header h_t { bit<8> x; } struct headers { h_t a; h_t b; }\n";

std::string plain_parser(const std::string& name, const std::string& states) {
  return "parser " + name + "(packet_in p, out headers h) { " + states + " }\n";
}

std::string plain_program(const std::string& states) {
  return "#include <core.p4>\n" + kTypes + plain_parser("P", states);
}

std::string v1model_program(const std::string& states) {
  return "#include <v1model.p4>\n" + kTypes + R"(struct meta {}
    parser P(packet_in p, out headers h, inout meta m, inout standard_metadata_t s) { )" +
         states + R"( }
    control Sum(inout headers h, inout meta m) { apply {} }
    control Pipe(inout headers h, inout meta m, inout standard_metadata_t s) { apply {} }
    control Out(packet_out p, in headers h) { apply {} }
    V1Switch(P(), Sum(), Pipe(), Pipe(), Sum(), Out()) main;)";
}

}  // namespace

TEST_CASE("lower, audit and report speak of a restated problem as its certificate does") {
  const ScratchDir scratch;
  const auto guarded = [](const std::string& condition) {
    return plain_program("state start { verify(" + condition +
                         ", error.NoMatch); p.extract(h.a); transition accept; }");
  };
  scratch.write("plain.p4", guarded("true"));
  scratch.write("one.p4", guarded("p.length() >= 1"));
  scratch.write("two.p4", guarded("p.length() >= 2"));
  scratch.write("open.p4", guarded("h.b.x == 0"));
  const auto run = [&](const std::vector<std::string>& arguments) {
    return run_program(arguments, scratch.dir());
  };
  for (const auto& [left, code] : {std::pair{"one.p4", 0}, {"two.p4", 1}, {"open.p4", 0}}) {
    const std::string file = left;
    CAPTURE(file);
    CHECK(run({"leapcert", "prove", left, "plain.p4", "--claim", "refines", "-o", "x.cert"}).code ==
          code);
    scratch.write(
        "left.core",
        run({"leapcert", "lower", left, "plain.p4", "--claim", "refines", "--side", "left"}).out);
    CHECK(run({"certchecker", "x.cert", "--left", "left.core"}).code == code);
    CHECK(run({"leapcert", "audit", "x.cert"}).code == 0);
    CHECK(contains(run({"leapcert", "report", "x.cert"}).out, code == 0 ? "Proved" : "Refuted"));
  }
}

TEST_CASE("several parsers get a certificate each, and the worst verdict") {
  const std::string one = "state start { p.extract(h.a); transition accept; }";
  const auto program = [&](const std::string& second) {
    return "#include <core.p4>\n" + kTypes + plain_parser("In", one) + plain_parser("Out", second) +
           "parser T(packet_in p, out headers h); package Two(T a, T b); Two(In(), Out()) main;";
  };
  const ScratchDir scratch;
  scratch.write("l.p4", program(one));
  scratch.write("r.p4", program("state start { p.extract(h.b); transition accept; }"));
  const Finished both =
      run_program({"leapcert", "prove", "l.p4", "r.p4", "-o", "x.cert", "--json"}, scratch.dir());
  CHECK(both.code == 1);
  const nlohmann::json json = nlohmann::json::parse(both.out);
  CHECK(json["verdict"] == "refuted");
  CHECK(json["parsers"][0]["verdict"] == "proved");
  CHECK(json["parsers"][1]["counterexample"]["differences"][0]["left"]["name"] == "h.a");
  CHECK(run_program({"certchecker", "x.In.cert"}, scratch.dir()).code == 0);
  CHECK(run_program({"certchecker", "x.Out.cert"}, scratch.dir()).code == 1);
  CHECK(run_program({"leapcert", "prove", "l.p4#In", "r.p4#In"}, scratch.dir()).code == 0);
  CHECK(contains(run_program({"leapcert", "prove", "l.p4#In", "r.p4"}, scratch.dir()).err,
                 "cannot pair the parsers"));
}

TEST_CASE("under v1model, a proof of outputs also says whether errors holds") {
  const std::string selects =
      v1model_program("state start { p.extract(h.a); transition select(h.a.x) { 1: accept; } }");
  const std::string rejects = v1model_program(
      "state start { p.extract(h.a); transition select(h.a.x) { 1: accept; default: reject; } }");
  CHECK(prove_texts(".p4", selects, selects).notes.at(0).ends_with("--claim errors holds"));
  const ParserResult differing = prove_texts(".p4", selects, rejects);
  CHECK(differing.verdict == Verdict::proved);
  CHECK(differing.notes.at(0).ends_with("--claim errors does not hold"));
}

TEST_CASE("a refutation by an undefined read names it, and tries the other modes") {
  const std::string program =
      plain_program("state start { transition select(h.a.x) { 1: accept; } }") +
      "parser T(packet_in p, out headers h); package One(T t); One(P()) main;";
  const ParserResult result = prove_texts(".p4", program, program);
  CHECK(result.counterexample.value_or(Explanation{}).influences.undefined_reads.at(0).name ==
        "h.a.x");
  CHECK(result.notes == std::vector<std::string>{
                            "with --undefined initial, the claim does not hold",
                            "with --undefined zero, the claim holds", "--claim refines holds"});
}

TEST_CASE("a loop that never ends draws a warning with a packet, if one reaches it") {
  const auto looping = [](const std::string& value) {
    return plain_program(
        "state start { p.extract(h.a); transition select(h.a.x) { 7: spin; default: accept; } }"
        "state spin { transition select(h.a.x) { " +
        value + ": spin; default: accept; } }");
  };
  CHECK(
      prove_texts(".p4", looping("7"), looping("7")).warnings.at(0).ends_with("on the packet 07"));
  CHECK(prove_texts(".p4", looping("8"), looping("8")).warnings.empty());
}

}  // namespace leapcert::testing
