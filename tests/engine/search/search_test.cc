#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

ParserResult compare(const std::string& left, const std::string& right,
                     std::vector<std::string> flags = {}) {
  // A search that has lost its way should fail the test, and not hang it.
  flags.insert(flags.end(), {"--timeout", "60"});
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

TEST_CASE("cases that an entry's facts rule out cost no solver call") {
  constexpr int kLabels = 100;
  std::string cases;
  std::string repairs;
  for (int at = 0; at < kLabels; ++at) {
    cases += fmt::format("block[{}] => repair{} ", 8 * at, at);
    repairs += fmt::format("repair{} {{ consume({}); goto accept }}", at, 8 * (at + 1));
  }
  const ParserResult result =
      compare(fmt::format("a {{ extract(x, 8); select(x[0]) {{ 0 => a 1 => b }} }}"
                          "b {{ consume({}); goto accept }}",
                          8 * kLabels),
              fmt::format("a {{ extract(block, {}); cases {{ {} 1 => a }} }} {}", 8 * kLabels,
                          cases, repairs));
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.sat_calls < 5 * kLabels);
}

TEST_CASE("a length in bits is related to a count of chunks, whatever the scale") {
  const auto parser = [](const std::string& body) {
    return "#include <core.p4>\nheader h_t { bit<8> next; bit<8> length; }\n"
           "parser P(packet_in p, out h_t h) { bit<8> chunks; " +
           body + " }";
  };
  for (const int bits : {16, 32, 64}) {
    CAPTURE(bits);
    const std::string at_once =
        parser(fmt::format("state start {{ p.extract(h); p.advance((bit<32>) h.length * {0} + {0} "
                           "- 16); transition accept; }}",
                           bits));
    const std::string in_chunks = parser(
        fmt::format("state start {{ h = p.lookahead<h_t>(); p.advance({0}); chunks = h.length; "
                    "transition test; }}"
                    "state test {{ transition select(chunks) {{ 0: accept; default: skip; }} }}"
                    "state skip {{ p.advance({0}); chunks = chunks - 1; transition test; }}",
                    bits));
    const ParserResult result = prove_texts(".p4", at_once, in_chunks, {"--timeout", "60"});
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.statistics.smt_calls == 0);
  }
}

TEST_CASE("counters of different widths and scales are related while steps of any size are taken") {
  const std::string bytes = R"(s { extract(n, 6); room := n ++ 0b00; goto t }
      t { select(room) { 0x00 => accept _ => o } }
      o { extract(k, 6); cases { k ++ 0b00 < room => p } }
      p { room := room - (k ++ 0b00) - 0x04; goto t })";
  const std::string words_used = R"(s { extract(n, 6); used := 0b0000000; goto t }
      t { cases { used == 0b0 ++ n => accept 1 => o } }
      o { extract(k, 6); used := used + (0b0 ++ k) + 0b0000001; goto p }
      p { cases { used <= 0b0 ++ n => t } })";
  const ParserResult result = compare(bytes, words_used);
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.smt_calls == 0);
}

TEST_CASE("a product is related to the sum that a loop makes of it") {
  const std::string at_once = R"(s { extract(w, 3); extract(n, 5); goto m }
      m { total := (0b00000 ++ w) * (0b000 ++ n); cases { w != 0b000 => t } }
      t { select(total) { 0x00 => accept _ => item } }
      item { consume(8); total := total - 0x01; goto t })";
  const std::string nested = R"(s { extract(w, 3); extract(n, 5); goto m }
      m { cases { w != 0b000 => t } }
      t { i := w; select(n) { 0b00000 => accept _ => item } }
      item { consume(8); i := i - 0b001; goto u }
      u { select(i) { 0b000 => row _ => item } }
      row { n := n - 0b00001; goto t })";
  const ParserResult result = compare(at_once, nested);
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.smt_calls == 0);
}

TEST_CASE("one side may check before a step what the other checks after it") {
  const std::string before = R"(s { extract(w, 3); extract(room, 6); goto m }
      m { cases { w != 0b000 => t } }
      t { cases { room == 0b000000 => accept (0b000 ++ w) <= room => item } }
      item { consume(8); room := room - (0b000 ++ w); goto t })";
  const std::string after = R"(s { extract(w, 3); extract(room, 6); n := 0b000000; goto m }
      m { cases { w != 0b000 => t } }
      t { cases { (0b000 ++ n) * (0b000000 ++ w) == 0b000 ++ room => accept
                  (0b000 ++ n) * (0b000000 ++ w) < 0b000 ++ room => item } }
      item { consume(8); n := n + 0b000001; goto t })";
  const ParserResult result = compare(before, after);
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.smt_calls == 0);
}

TEST_CASE("an implication in the claim is kept where its two cases meet") {
  const std::string head =
      R"(s { extract(kind, 8); seen := 0b0; select(kind) { 0x01 => n _ => rest } }
                              n { extract(x, 32); seen := 0b1; goto rest })";
  const ParserResult result =
      compare(head + "rest { consume(8); goto accept }",
              head + "rest { extract(y, 8); select(y) { 0x00 => accept _ => rest } }",
              {"--claim", "none", "--require", "!left.seen || (right.seen && left.x == right.x)"});
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.backward_conjuncts == 0);
}

TEST_CASE("a loop that peeks at several items stays in step with one that takes them singly") {
  const std::string single = R"(s { extract(n, 16); goto t }
      one { extract(k, 8); n := n - 0x0001; cases { k < 0x80 => t 1 => two } }
      two { consume(8); cases { n != 0x0000 => paid } }
      paid { n := n - 0x0001; goto t })";
  const ParserResult result =
      compare(single + "t { select(n) { 0x0000 => accept _ => one } }", single + R"(
      t { cases { n == 0x0000 => accept n < 0x0004 => one 1 => peek } }
      peek { lookahead(w, 32); cases { (w & 0x80808080) == 0x00000000 => four 1 => one } }
      four { consume(32); n := n - 0x0004; goto t })",
              {"--bytes"});
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.smt_calls == 0);
}

TEST_CASE("the backward pass instantiates wide fields with terms, not with each value") {
  const auto parser = [](const std::string& test) {
    return "a { extract(x, 64); goto b } b { extract(y, 64); cases { " + test + " => accept } }";
  };
  const std::pair<const char*, const char*> tests[] = {
      {"x == y", "y == x"},
      {"x < y", "!(y <= x)"},
      {"x + y == 0x0000000000000007", "0x0000000000000007 - x == y"}};
  for (const auto& [left, right] : tests) {
    const ParserResult result = compare(parser(left), parser(right), {"--engine", "wp"});
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.statistics.backward_conjuncts < 50);
  }
}

TEST_CASE("a wide value that is copied, or multiplied alike, adds nothing to the witnesses") {
  const ParserResult result =
      compare("q { extract(a, 4096); extract(b, 64); p := a[0:63] * b; goto accept }",
              "q { extract(a, 4096); goto r } r { extract(b, 64); p := a[0:63] * b; goto accept }",
              {"--require", "left.a == right.a && left.p == right.p"});
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.certificate.size() < 1500);
}

TEST_CASE("a difference that lies a hundred turns into a loop is found") {
  const ParserResult result = compare(
      "s { n := 0x00; goto q } q { extract(x, 1); n := n + 0x01; select(x, n) { (1, 0x64) => "
      "reject (1, _) => accept _ => q } }",
      "q { extract(x, 1); select(x) { 1 => accept _ => q } }");
  REQUIRE(result.counterexample);
  CHECK(result.counterexample.value_or(Explanation{}).packet == BitVector(100, 1));
}

TEST_CASE("a claim that holds only because nothing is accepted says so") {
  const std::string contradicts =
      "q { extract(x, 4); select(x) { 0x1 => r } } r { consume(4); select(x) { 0x2 => accept } }";
  for (const char* engine : {"auto", "wp"}) {
    const ParserResult result = compare(contradicts, "q { goto reject }", {"--engine", engine});
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.notes ==
          std::vector<std::string>{
              "the claim holds only because no packet is accepted by either parser"});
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
  const ParserResult result = prove_texts(".p4a", parser, parser, {"--timeout", "0"});
  CHECK(result.verdict == Verdict::unknown);
  CHECK(result.certificate.empty());
}

TEST_CASE("counters that reach one value by different sums are kept equal") {
  const std::string loop =
      "s { extract(room, 16); goto t } t { select(room) { 0x0000 => accept _ => o } } ";
  const ParserResult result =
      compare(loop + "o { consume(8); extract(n, 16); room := room - (n + 0x0003); goto t }",
              loop +
                  "o { consume(8); room := room - 0x0003; goto p } p { extract(n, 16); room := "
                  "room - n; goto t }");
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.smt_calls == 0);
}

TEST_CASE("a length that one side has branched on counts down as a constant on the other") {
  const ParserResult result = compare(
      "s { extract(n, 8); select(n) { 0x01 => a 0x03 => b } } a { consume(8); goto s } b { "
      "consume(24); goto accept }",
      "s { extract(n, 8); k := n; cases { n == 0x01 || n == 0x03 => t } } t { select(k, n) { "
      "(0x00, 0x01) => s (0x00, _) => accept _ => u } }"
      "u { consume(8); k := k - 0x01; goto t }");
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.statistics.smt_calls == 0);
}

TEST_CASE("the certificate's bytes do not depend on the number of threads") {
  Sided<std::string> chains;
  for (int link = 0; link < 300; ++link) {
    const std::string next = link < 299 ? fmt::format("q{}", link + 1) : "accept";
    chains.left += fmt::format("q{} {{ extract(x, 16); cases {{ x < 0x{:04x} => {} }} }}", link,
                               link + 1, next);
    chains.right +=
        fmt::format("q{} {{ extract(x, 16); cases {{ x <= 0x{:04x} => {} }} }}", link, link, next);
  }
  const ScratchDir scratch;
  const auto with_threads = [&](const char* count) {
    return prove_checked({scratch.write("l.p4a", chains.left), scratch.write("r.p4a", chains.right),
                          "-j", count})
        .parsers[0];
  };
  const ParserResult single = with_threads("1");
  CHECK(single.verdict == Verdict::proved);
  CHECK(single.certificate == with_threads("4").certificate);
}

}  // namespace leapcert::testing
