#include <doctest/doctest.h>

#include <fstream>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

TEST_SUITE("corpus") {
  TEST_CASE("every Octopus pair gets its verdict, from both engines") {
    CHECK(check_manifest(corpus_dir() / "octopus/pairs.tsv") == 49);
    CHECK(check_manifest(corpus_dir() / "octopus/pairs.tsv", "--engine wp") == 49);
  }

  TEST_CASE("the survey programs fall into their classes") {
    std::ifstream table(corpus_dir() / "octopus/survey-classes.tsv");
    std::vector<std::pair<std::string, std::string>> programs;
    for (std::string group, file; table >> group >> file;) {
      programs.emplace_back(group, corpus_dir() / "octopus" / file);
    }
    programs.erase(programs.begin());
    REQUIRE(programs.size() == 30);
    for (size_t second = 0; second < programs.size(); ++second) {
      for (size_t first = 0; first < second; ++first) {
        CAPTURE(programs[first].second);
        CAPTURE(programs[second].second);
        const ProveResult result =
            prove_checked({programs[first].second, programs[second].second, "--claim", "language",
                           "--bits", "--undefined", "initial"});
        CHECK(
            result.verdict() ==
            (programs[first].first == programs[second].first ? Verdict::proved : Verdict::refuted));
      }
    }
  }
}

}  // namespace leapcert::testing
