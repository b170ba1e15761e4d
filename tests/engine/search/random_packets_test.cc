#include "prover/engine/search/random_packets.h"

#include <doctest/doctest.h>

#include "prover/engine/certificate/certify.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

std::optional<Counterexample> first_found(const Terms& terms, const Problem& problem,
                                          size_t packets) {
  const Deadline never;
  RandomPackets source(terms, problem, never);
  std::optional<Counterexample> example;
  for (size_t count = 0; count < packets && !example; ++count) {
    example = source.try_packet();
  }
  return example;
}

// Records of two kinds, each told by 32 bits that a later state tests, and then an end mark.
std::string records(const std::string& at_end) {
  return fmt::format(R"(start {{ n := 0x00; goto read }}
                        read {{ extract(tag, 32); goto test }}
                        test {{ select(tag) {{ 0x1badcafe => one 0x0ddba115 => read
                                               0x600df00d => end }} }}
                        one {{ consume(8); n := n + 0x01; goto read }}
                        end {{ {} }})",
                     at_end);
}

}  // namespace

TEST_CASE("random packets: they agree with running all short packets") {
  constexpr uint32_t kShort = 6;
  uint32_t broken = 0;
  uint32_t found = 0;
  for (uint32_t seed = 0; seed < rounds(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_problem(random, terms);
    const bool breaks = breaks_on_short_packet(terms, problem, kShort);
    broken += breaks ? 1 : 0;
    if (const std::optional<Counterexample> example = first_found(terms, problem, 40)) {
      found += breaks ? 1 : 0;
      CHECK((breaks || example->packet.width() > kShort));
      CHECK(
          std::holds_alternative<Counterexample>(decide(terms, problem, Engine::wp, {}).evidence));
      CHECK(example->packet.width() % problem.claim.unit == 0);
      for (const SharedPair& pair : problem.claim.shared) {
        CHECK(example->stores.left[pair.left] == example->stores.right[pair.right]);
      }
    }
  }
  MESSAGE(found, " found of ", broken);
  CHECK(found > broken / 2);
}

TEST_CASE("random packets: they hit a fault behind four wide constants, the same on every run") {
  const Draft draft(records("goto accept"), records("select(n) { 0x03 => reject _ => accept }"));
  const std::optional<Counterexample> example = first_found(draft.terms, draft.problem, 2000);
  REQUIRE(example);
  CHECK(example->packet.width() >= 3 * 40 + 32);
  CHECK(example->packet == first_found(draft.terms, draft.problem, 2000).value().packet);
}

TEST_CASE("random packets: a search that ends soon runs none") {
  const Draft draft(records("goto accept"), records("goto reject"));
  const Deadline never;
  RandomPackets packets(draft.terms, draft.problem, never);
  const SearchStatistics done{.leaps = 100};
  size_t turns = 1;
  while (turns < 100 && !packets.advance(done)) {
    ++turns;
  }
  CHECK(turns == 33);
}

}  // namespace leapcert::testing
