// `prove --all` lists each fault once.
#include "prover/engine/search/differences.h"

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "prover/base/files.h"
#include "prover/engine/search/decide.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

struct Fault {
  std::string right;
  std::string wrong;
  std::string symptom;  // in the account of its packet
};

const std::vector<Fault> kFaults = {
    {"(5, 0, PROTOCOL_UDP)", "(5, _, PROTOCOL_UDP)", "goes from parse_ipv4 to parse_udp"},
    {"(5, _, _): accept;", "(6, _, _): accept; (5, _, _): accept;",
     "goes from parse_ipv4 to reject"},
    {"TYPE_VLAN: tagged;", "TYPE_VLAN: tagged; 0x88a8: tagged;", "to tagged"},
    {"packet.extract(hdr.udp);", "packet.extract(hdr.udp); hdr.udp.length = 8;", "hdr.udp.length"},
    {"packet.extract(hdr.vlan);", "packet.extract(hdr.vlan); hdr.vlan.priority = 0;",
     "hdr.vlan.priority"}};

std::string examples() { return project_dir() / "certs/examples"; }

// The example parser with the faults whose bits are set in `chosen`.
std::string with_faults(unsigned chosen) {
  std::string text = read_file(examples() + "/optimised.p4");
  for (size_t index = 0; index < kFaults.size(); ++index) {
    if ((chosen >> index & 1U) != 0) {
      text.replace(text.find(kFaults[index].right), kFaults[index].right.size(),
                   kFaults[index].wrong);
    }
  }
  return text;
}

ParserResult list_all(unsigned chosen, const std::string& claim = "outputs") {
  return prove_texts(".p4", read_file(examples() + "/reference.p4"), with_faults(chosen),
                     {"-I", examples(), "--all", "--claim", claim});
}

bool shows(const Explanation& example, const std::string& symptom) {
  const auto is_about = [&](const Difference& difference) {
    return difference.left.name == symptom;
  };
  return std::ranges::any_of(example.differences, is_about) ||
         (example.parting && contains(example.parting->sentence, symptom));
}

}  // namespace

TEST_CASE("any set of faults gives one packet for each") {
  for (unsigned chosen = 1; chosen < 1U << kFaults.size(); ++chosen) {
    CAPTURE(chosen);
    const ParserResult result = list_all(chosen);
    CHECK(result.no_other_difference);
    CHECK(result.all_counterexamples.size() == std::popcount(chosen));
    for (size_t index = 0; index < kFaults.size(); ++index) {
      const auto shows_it = [&](const Explanation& e) { return shows(e, kFaults[index].symptom); };
      CHECK(((chosen >> index & 1U) == 0 ||
             std::ranges::any_of(result.all_counterexamples, shows_it)));
    }
  }
}

TEST_CASE("the list follows the claim") {
  CHECK(list_all(0).all_counterexamples.empty());
  CHECK(list_all(0b11111, "language").all_counterexamples.size() == 3);
  CHECK(list_all(0b11111, "inclusion").all_counterexamples.size() == 2);
  CHECK(list_all(0b11111, "errors").no_other_difference);
}

TEST_CASE("a difference that only a packet's end shows does not hide those after it") {
  const ParserResult result =
      prove_texts(".p4a",
                  "a { extract(x, 2); select(x) { 00 => accept 11 => b } } b { extract(y, 4); "
                  "select(y) { 0000 => accept } }",
                  "a { need(3); extract(x, 2); select(x) { 00 => accept 11 => b } } b { extract(y, "
                  "4); select(y[0:2]) { 000 => accept } }",
                  {"--all"});
  REQUIRE(result.all_counterexamples.size() == 2);
  CHECK(result.all_counterexamples[0].packet == BitVector(2, 0));
  CHECK(result.all_counterexamples[1].packet == BitVector(6, 0b110001));
}

TEST_CASE("on random automata, the list ends and every packet in it is a counterexample") {
  size_t with_several = 0;
  for (uint32_t seed = 1; seed <= rounds(60); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_problem(random, terms);
    const Decision decision = decide(terms, problem, Engine::automatic, {});
    if (const auto* first = std::get_if<Counterexample>(&decision.evidence)) {
      const DifferenceOptions options{.outputs = {problem.claim.on_accept},
                                      .same_error = problem.claim.on_failure.value_or(kTrue),
                                      .outputs_on_failure = {},
                                      .most = 10000};
      const Differences found = list_differences(terms, problem, *first, options, {});
      CHECK(found.complete);
      with_several += found.examples.size() > 1 ? 1 : 0;
      for (const Counterexample& example : found.examples) {
        const Sided<Run> runs = replay(terms, problem, example);
        CHECK(find_breach(terms, problem.claim, runs.left, runs.right) != Breach::none);
      }
    }
  }
  CHECK(with_several > 2);
}

TEST_CASE("all the packets go into one capture, up to the limit") {
  const ScratchDir scratch;
  const std::string faulty = scratch.write("faulty.p4", with_faults(0b11111));
  for (const size_t limit : {2, 5}) {
    const Finished listed =
        run_program({"leapcert", "prove", examples() + "/reference.p4", faulty, "-I", examples(),
                     "--all", "--limit", std::to_string(limit), "--json", "--pcap", "all.pcap"},
                    scratch.dir());
    CHECK(listed.code == 1);
    const auto json = nlohmann::json::parse(listed.out);
    CHECK(json["counterexamples"].size() == limit);
    CHECK(json["counterexamples"][0] == json["counterexample"]);
    CHECK(json["complete"] == (limit == 5));
    const Finished replayed =
        run_program({"leapcert", "run", faulty, "-I", examples(), "--pcap", "all.pcap", "--json"},
                    scratch.dir());
    CHECK(nlohmann::json::parse(replayed.out)["packets"].size() == limit);
  }
}

}  // namespace leapcert::testing
