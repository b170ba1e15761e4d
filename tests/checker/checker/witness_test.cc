#include "certchecker/witness.h"

#include <doctest/doctest.h>

#include "prover/engine/witness/refute.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

using Clauses = std::vector<std::vector<int32_t>>;

certchecker::Cnf cnf_of(int32_t variables, const Clauses& clauses) {
  certchecker::Cnf cnf;
  cnf.variables = variables;
  for (const std::vector<int32_t>& clause : clauses) {
    cnf.add(clause);
  }
  return cnf;
}

void check(const certchecker::Cnf& cnf, const std::vector<Lemma>& lemmas) {
  certchecker::Budget budget(0);
  certchecker::check_witness(cnf, witness_of(lemmas), budget);
}

}  // namespace

TEST_CASE("a broken witness is refused for the right reason") {
  const certchecker::Cnf cnf = cnf_of(2, {{1, 2}, {1, -2}, {-1, 2}, {-1, -2}});
  const Lemma first = {{1}, {1, 2}};
  REQUIRE_NOTHROW(check(cnf, {first, {{}, {5, 3, 4}}}));

  const struct {
    std::vector<Lemma> lemmas;
    const char* reason;
  } cases[] = {
      {{}, "the witness does not end with the empty clause"},
      {{first}, "the witness does not end with the empty clause"},
      {{{{}, {}}}, "lemma 5: its hints reach no conflict"},
      {{first, {{}, {5, 3}}}, "lemma 6: its hints reach no conflict"},
      {{first, {{}, {2}}}, "lemma 6: hint 2 has two literals left"},
      {{{{}, {5}}}, "lemma 5: hint 5 is not an earlier clause"},
      {{{{}, {0}}}, "lemma 5: hint 0 is not an earlier clause"},
      {{{{0}, {1}}}, "lemma 5: there is no literal 0"},
      {{{{3}, {1}}}, "lemma 5: there is no literal 3"},
      {{{{-3}, {1}}}, "lemma 5: there is no literal -3"},
      {{{{INT32_MIN}, {1}}}, "lemma 5: there is no literal -2147483648"},
  };
  for (const auto& c : cases) {
    CHECK_THROWS_WITH_AS(check(cnf, c.lemmas), c.reason, certchecker::Rejected);
  }
}

TEST_CASE("no literal is false before a lemma makes it so") {
  CHECK_THROWS_WITH_AS(check(cnf_of(1, {{1}}), {{{}, {1}}}), "lemma 2: its hints reach no conflict",
                       certchecker::Rejected);
}

TEST_CASE("random clauses that the solver refutes get a witness that the checker takes") {
  unsigned refuted = 0;
  for (uint32_t seed = 0; seed < rounds(120); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto variables = static_cast<int32_t>(10 + seed % 120);
    Clauses clauses(variables * 9 / 2);
    for (std::vector<int32_t>& clause : clauses) {
      while (clause.size() < 3) {
        const auto variable = static_cast<int32_t>(random.between(1, variables));
        if (std::ranges::count(clause, variable) + std::ranges::count(clause, -variable) == 0) {
          clause.push_back(random.one_in(2) ? variable : -variable);
        }
      }
    }
    const certchecker::Cnf cnf = cnf_of(variables, clauses);
    if (const std::optional<format::Witness> witness = refute(cnf, {})) {
      ++refuted;
      certchecker::Budget budget(0);
      CHECK_NOTHROW(certchecker::check_witness(cnf, *witness, budget));
    }
  }
  CHECK(refuted > 60);
}

}  // namespace leapcert::testing
