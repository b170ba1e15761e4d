#include <doctest/doctest.h>
#include <fmt/format.h>

#include "certchecker/check.h"
#include "prover/engine/certificate/certify.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

// A chain of states, each with a header of its own. `body` gives a state's statements.
std::string chain_of(size_t states, const std::function<std::string(size_t)>& body) {
  std::string fields;
  std::string text;
  for (size_t index = 0; index < states; ++index) {
    fields += fmt::format("H h{};\n", index);
    text += fmt::format(
        "state {} {{ {} transition select(o.h{}.kind) {{ 1: {}; default: accept; }} }}\n",
        index == 0 ? "start" : fmt::format("s{}", index), body(index), index,
        index + 1 == states ? "reject" : fmt::format("s{}", index + 1));
  }
  return "#include <core.p4>\nheader H { bit<8> kind; bit<32> body; }\nstruct O {\n" + fields +
         "}\nparser P(packet_in p, out O o) {\n" + text + "}\n";
}

std::string extracting(size_t index) { return fmt::format("p.extract(o.h{});", index); }

std::string peeking(size_t index) {
  return fmt::format("o.h{} = p.lookahead<H>(); p.advance(40);", index);
}

format::Certificate certificate_of(const ParserResult& result) {
  return certchecker::check_certificate(result.certificate).certificate;
}

}  // namespace

TEST_CASE("with a frame forced, the search agrees with running all short packets") {
  constexpr uint32_t kShort = 6;
  uint32_t framed = 0;
  uint32_t suspending = 0;
  for (uint32_t seed = 0; seed < rounds(600); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_problem(random, terms);
    const Decision decision = decide(terms, problem, Engine::automatic, {}, 0);
    CHECK_NOTHROW(certify(terms, problem, decision, {}, {}));
    const auto* example = std::get_if<Counterexample>(&decision.evidence);
    if (example == nullptr || example->packet.width() <= kShort) {
      CHECK(breaks_on_short_packet(terms, problem, kShort) == (example != nullptr));
    }
    if (const auto* relation = std::get_if<ProofRelation>(&decision.evidence);
        relation != nullptr && !relation->frame.empty()) {
      ++framed;
      suspending += std::ranges::any_of(relation->entries,
                                        [](const RelationEntry& entry) {
                                          return !entry.pair.finished() && !entry.suspended.empty();
                                        })
                        ? 1
                        : 0;
    }
  }
  MESSAGE(framed, " proofs with a frame, ", suspending, " that suspend a pair on the way");
  CHECK(framed > 20);
  CHECK(suspending > 10);
}

TEST_CASE("a small proof is of format 1, and a large one grows as its parser does") {
  const auto prove_chain = [](size_t states) {
    const ParserResult result =
        prove_texts(".p4", chain_of(states, extracting), chain_of(states, peeking));
    CHECK(result.verdict == Verdict::proved);
    return certificate_of(result);
  };
  CHECK(prove_chain(4).format_version() == 1);
  const format::Certificate large = prove_chain(50);
  CHECK(large.format_version() == 2);
  CHECK(prove_chain(200).ByteSizeLong() < 5 * large.ByteSizeLong());
}

TEST_CASE("a pair that is equal only because of its first value is proved with a frame too") {
  const auto adding = [](size_t index) {
    return extracting(index) + (index == 20 ? "o.h21.setInvalid();" : "");
  };
  const ParserResult result = prove_texts(".p4", chain_of(50, extracting), chain_of(50, adding));
  CHECK(result.verdict == Verdict::proved);
  CHECK(certificate_of(result).format_version() == 2);
}

TEST_CASE("a frame hides no difference in one output of many") {
  const auto spoiling = [](size_t index) {
    return extracting(index) + (index == 40 ? "o.h3.body = o.h3.body | 1;" : "");
  };
  CHECK(prove_texts(".p4", chain_of(50, extracting), chain_of(50, spoiling)).verdict ==
        Verdict::refuted);
}

}  // namespace leapcert::testing
