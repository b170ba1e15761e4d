#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

// A fact that a proof does not need still costs lemmas in every obligation that restates it, and
// nothing else would show that. Each bound leaves about a quarter to spare.
TEST_CASE("certificate size: the proofs of the RFC parsers stay within their bounds") {
  const std::pair<const char*, size_t> kilobytes[] = {{"mpls", 13}, {"ipv4", 19},    {"ipv6", 42},
                                                      {"icmp", 12}, {"geneve", 760}, {"srh", 350},
                                                      {"tcp", 80}};
  for (const auto& bound : kilobytes) {
    const std::filesystem::path folder = project_dir() / "certs/rfc" / bound.first;
    CAPTURE(folder);
    const ParserResult result =
        prove_checked(std::vector<std::string>{folder / "reference.p4", folder / "hardware.p4"})
            .parsers.at(0);
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.certificate.size() <= 1000 * bound.second);
  }
}

}  // namespace leapcert::testing
