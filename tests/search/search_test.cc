#include <doctest/doctest.h>

#include "tests/support/proving.h"

namespace leapcert::testing {
namespace {

ParserResult compare(const std::string& left, const std::string& right, std::vector<std::string> flags = {}) {
  return prove_texts(".p4a", left, right, std::move(flags));
}

}  // namespace

TEST_CASE("counters that move together or against each other need no backward pass") {
  const std::string down = R"(start { extract(n, 16); goto test }
                              test { select(n) { 0x0000 => accept _ => body } }
                              body { consume(8); n := n - 0x0001; goto test })";
  const std::string offset = R"(start { extract(n, 16); n := n + 0x0003; goto test }
                                test { select(n) { 0x0003 => accept _ => body } }
                                body { consume(8); n := n - 0x0001; goto test })";
  const std::string up = R"(start { extract(n, 16); i := 0x0000; goto test }
                            test { cases { i == n => accept 1 => body } }
                            body { consume(8); i := i + 0x0001; goto test })";
  for (const std::string& other : {offset, up}) {
    const ParserResult result = compare(down, other);
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.statistics.smt_calls == 0);
  }
}

TEST_CASE("the backward pass instantiates wide fields with terms, not with each value") {
  const auto parser = [](const std::string& test) {
    return "a { extract(x, 64); goto b } b { extract(y, 64); cases { " + test + " => accept } }";
  };
  const std::pair<const char*, const char*> tests[] = {
      {"x == y", "y == x"}, {"x < y", "!(y <= x)"}, {"x + y == 0x0000000000000007", "0x0000000000000007 - x == y"}};
  for (const auto& [left, right] : tests) {
    const ParserResult result = compare(parser(left), parser(right), {"--engine", "wp"});
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.statistics.backward_conjuncts < 50);
  }
}

TEST_CASE("a wide value that is copied, or multiplied alike, adds nothing to the witnesses") {
  const ParserResult result = compare(
      "q { extract(a, 4096); extract(b, 64); p := a[0:63] * b; goto accept }",
      "q { extract(a, 4096); goto r } r { extract(b, 64); p := a[0:63] * b; goto accept }",
      {"--require", "left.a == right.a && left.p == right.p"});
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.certificate.size() < 1500);
}

TEST_CASE("a difference that lies a hundred turns into a loop is found") {
  const ParserResult result = compare(
      "s { n := 0x00; goto q } q { extract(x, 1); n := n + 0x01; select(x, n) { (1, 0x64) => reject (1, _) => accept _ => q } }",
      "q { extract(x, 1); select(x) { 1 => accept _ => q } }");
  REQUIRE(result.counterexample);
  CHECK(result.counterexample.value_or(Explanation{}).packet == BitVector(100, 1));
}

TEST_CASE("a claim that holds only because nothing is accepted says so") {
  const std::string contradicts = "q { extract(x, 4); select(x) { 0x1 => r } } r { consume(4); select(x) { 0x2 => accept } }";
  for (const char* engine : {"auto", "wp"}) {
    const ParserResult result = compare(contradicts, "q { goto reject }", {"--engine", engine});
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.notes == std::vector<std::string>{"the claim holds only because no packet is accepted by either parser"});
  }
  const std::string accepts = "q { extract(x, 4); goto accept }";
  CHECK(compare(accepts, accepts, {"--claim", "inclusion", "--left-filter", "x != x"}).vacuous);
  CHECK_FALSE(compare(accepts, accepts).vacuous);
}

TEST_CASE("packets of whole bytes hide a difference that needs an odd length") {
  const std::string looks_ahead = "q { extract(x, 3); lookahead(y, 2); goto accept }";
  const std::string plain = "q { extract(x, 3); goto accept }";
  CHECK(compare(looks_ahead, plain).verdict == Verdict::refuted);
  CHECK(compare(looks_ahead, plain, {"--bytes"}).verdict == Verdict::proved);
}

TEST_CASE("with no time there is no verdict and no certificate") {
  const std::string parser = "q { extract(x, 8); goto accept }";
  const ParserResult result = compare(parser, parser, {"--timeout", "0"});
  CHECK(result.verdict == Verdict::unknown);
  CHECK(result.certificate.empty());
}

}  // namespace leapcert::testing
