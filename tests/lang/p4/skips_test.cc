// Skips that are lowered as a loop: held to the plain lowering, and chosen where they help.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <random>

#include "certchecker/check.h"
#include "prover/engine/certificate/certify.h"
#include "prover/lang/machine/other_side.h"
#include "prover/lang/registry.h"
#include "prover/tasks/claim/task.h"
#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

// The plain lowering of one text against that of another whose skips of over `threshold` lengths
// are loops.
class PlainAgainstLoops {
 public:
  PlainAgainstLoops(const std::string& plain, const std::string& looping, uint32_t threshold,
                    ClaimKind claim = ClaimKind::outputs) {
    task_.claim = claim;
    SharedCodes codes;
    for (const Side side : kSides) {
      programs_[side] = language_of({}, "p4").read(
          sources_, sources_.add("test.p4", side == Side::left ? plain : looping), "P", {});
      LowerContext context{task_.terms, codes, side, Undefined::arbitrary, claim};
      if (side == Side::right) {
        context.options[p4::kLoopThresholdOption] = threshold;
      }
      task_.parsers[side] = programs_[side]->lower(0, context);
    }
    Misfits misfits;
    state_claim(task_, {.unit = 1}, sources_, misfits);
  }

  bool lowerings_differ() const {
    return task_.parsers.left->automaton.states.size() !=
           task_.parsers.right->automaton.states.size();
  }

  // By a checked certificate.
  bool is_proved() {
    const Decision decision = decide(task_.terms, task_.problem, Engine::automatic, {});
    certify(task_.terms, task_.problem, decision, {}, {});
    return std::holds_alternative<ProofRelation>(decision.evidence);
  }

  // What the claim `outputs` does not compare, but a counterexample shows.
  BitVector error_on(Side side, const BitVector& packet) const {
    const Sided<Store> stores = {final_store(Side::left, packet), final_store(Side::right, packet)};
    return store_evaluator(task_.terms, stores.left, stores.right)
        .value(task_.parsers[side]->error->value);
  }

 private:
  Store final_store(Side side, const BitVector& packet) const {
    const Automaton& automaton = task_.parsers[side]->automaton;
    return run_automaton(task_.terms, automaton, packet, zero_store(automaton)).store;
  }

  Sources sources_;
  Sided<std::unique_ptr<Program>> programs_;
  Task task_;
};

// States that mostly skip, steered by the first byte, with now and then a look at the packet, a
// check, a write, or a way back to the start.
std::string random_skipper(std::mt19937& random) {
  const auto below = [&](size_t bound) { return random() % bound; };
  const size_t unit = size_t{1} << below(3);
  const size_t count = 3 + below(4);
  const auto statement = [&]() -> std::string {
    switch (below(12)) {
      case 0:
        return "h.x = h.x ^ (bit<8>) p.lookahead<bit<3>>();";
      case 1:
        return fmt::format("verify(h.a.v[5:3] != {}, error.HeaderTooShort);", below(8));
      case 2:
        return fmt::format("h.x = h.a.v ^ {};", below(256));
      case 3:
        return "p.extract(h.b);";
      case 4:
        return fmt::format("p.advance((bit<32>) h.a.v[7:6] * {});", unit);
      case 5:
        return fmt::format("p.advance({});", unit * (1 + below(3)));
      default:
        const size_t size = unit * (1 + below(3));
        return fmt::format("if (h.a.v[{0}:{0}] == 1) {{ p.advance({1}); }}", below(8), size);
    }
  };
  const auto after = [&](size_t state) -> std::string {
    const size_t next = state + 1 + below(3);
    constexpr const char* kEnds[] = {"accept", "last", "last", "start", "reject"};
    return next < count ? fmt::format("s{}", next) : kEnds[below(std::size(kEnds))];
  };
  std::string states =
      "state start { h.x = 0; p.extract(h.a); transition s0; }"
      "state last { p.extract(h.w); transition accept; }";
  for (size_t state = 0; state < count; ++state) {
    const std::string body = statement();
    const std::string taken = after(state);
    const std::string otherwise = state + 1 < count ? fmt::format("s{}", state + 1) : "last";
    states += fmt::format(
        "\nstate s{0} {{ {1} transition select(h.a.v[{2}:{2}]) {{ 1: {3}; default: {4}; }} }}",
        state, body, below(8), taken, otherwise);
  }
  return program(states);
}

TEST_CASE("skips: random ones as loops are proved equal to their plain lowering, and fail alike") {
  constexpr unsigned kPrograms = 40;
  unsigned rewritten = 0;
  for (unsigned seed = 0; seed < kPrograms; ++seed) {
    std::mt19937 random(seed);
    const std::string text = random_skipper(random);
    CAPTURE(text);
    PlainAgainstLoops pair(text, text, 1 + seed % 4);
    rewritten += pair.lowerings_differ() ? 1U : 0U;
    CHECK(pair.is_proved());
    for (uint32_t length = 0; length < 64; ++length) {
      const BitVector packet(length, (mpz_class(random()) << 32) + random());
      CHECK(pair.error_on(Side::left, packet) == pair.error_on(Side::right, packet));
    }
  }
  CHECK(rewritten > kPrograms / 2);
}

// Skips `unit << n` bits for each of the last `rungs` bits `n` of `h.a.v` that is set. `in_rung_1`
// follows the skip for bit 1.
std::string ladder(int rungs, int unit, std::string_view in_rung_1 = "") {
  std::string statements;
  for (int bit = rungs - 1; bit >= 0; --bit) {
    statements += fmt::format("if (h.a.v[{0}:{0}] == 1) {{ p.advance({1}); {2} }}", bit,
                              unit << bit, bit == 1 ? in_rung_1 : "");
  }
  return statements;
}

std::string between_headers(std::string_view skips) {
  return program(fmt::format(
      "state start {{ h.x = 0; p.extract(h.a); transition skip; }}"
      "state skip {{ {} transition last; }} state last {{ p.extract(h.b); transition accept; }}",
      skips));
}

TEST_CASE("skips: a ladder as a loop equals the plain one, and none that differs from it") {
  const std::string plain = between_headers(ladder(4, 8));
  for (const char* extra :
       {"h.x = 1;", "verify(h.a.v != 0x5a, error.NoMatch);", "p.advance(3);",
        "h.x = p.lookahead<bit<8>>();", "p.lookahead<bit<64>>();", "p.extract(h.w);"}) {
    CAPTURE(extra);
    const std::string changed = between_headers(ladder(4, 8, extra));
    PlainAgainstLoops same(changed, changed, 2);
    CHECK(same.lowerings_differ());
    CHECK(same.is_proved());
    CHECK(!PlainAgainstLoops(plain, changed, 2).is_proved());
  }
}

TEST_CASE("skips: a ladder as a loop leaves the packet's length as it is") {
  const auto needing = [](const std::string& skips, int bytes) {
    return between_headers(
        fmt::format("{} verify(p.length() >= {}, error.NoMatch);", skips, bytes));
  };
  const std::string at_once = needing("p.advance((bit<32>) h.a.v * 8);", 9);
  CHECK(prove_texts(".p4", at_once, needing(ladder(8, 8), 9)).verdict == Verdict::proved);
  CHECK(prove_texts(".p4", at_once, needing(ladder(8, 8), 10)).verdict == Verdict::refuted);
}

TEST_CASE("skips: a trace gives the bits of a ladder to no state that did not run") {
  const ScratchDir scratch;
  const Finished finished =
      run_program({"leapcert", "prove",
                   scratch.write("left.p4", between_headers("p.advance((bit<32>) h.a.v * 8);")),
                   scratch.write("right.p4", between_headers(ladder(8, 8, "h.x = 1;")))});
  CHECK(finished.code == 1);
  CHECK(contains(finished.out, "(pending skips)"));
}

TEST_CASE("skips: under errors a ladder stays, and fails where its skip does") {
  const std::string text = between_headers(ladder(4, 8));
  CHECK(!PlainAgainstLoops(text, text, 2, ClaimKind::errors).lowerings_differ());
  const std::string at_once = between_headers("p.advance((bit<32>) h.a.v * 8);");
  CHECK(prove_texts(".p4", at_once, between_headers(ladder(8, 8)), {"--claim", "errors"}).verdict ==
        Verdict::refuted);
}

TEST_CASE("skips: a loop that consumes only in a ladder still consumes") {
  const auto looping = [](const char* rungs) {
    return program(
        fmt::format("state start {{ h.x = p.lookahead<bit<8>>();"
                    "  transition select(h.x) {{ 255: accept; 254: side; default: rungs; }} }}"
                    "state side {{ p.extract(h.b); transition again; }}"
                    "state rungs {{ {} transition again; }}"
                    "state again {{ if (h.x[1:1] == 1) {{ p.advance(4); }} transition start; }}",
                    rungs));
  };
  // The way through `side` owes nothing at `again`, so there the debt has to be tested.
  const std::string text = looping("if (h.x[0:0] == 1) { p.advance(8); } else { p.advance(16); }");
  CHECK(PlainAgainstLoops(text, text, 1).is_proved());
}

// Each way to skip `h.a.v` words, of which only the last `bits` bits count.
std::vector<std::string> ways_to_skip(int bits) {
  const std::string length = fmt::format("h.a.v[{}:0]", bits - 1);
  std::string table;
  std::string rows;
  for (int words = 1; words < 1 << bits; ++words) {
    table += fmt::format("{0}: row{0};", words);
    rows += fmt::format("state row{} {{ p.advance({}); transition skipped; }}", words, 32 * words);
  }
  return {between_headers(fmt::format("p.advance((bit<32>) {} * 32);", length)),
          between_headers(ladder(bits, 32)),
          between_headers(
              fmt::format("transition select({}) {{ 0: skipped; {} }} }} {} state skipped {{",
                          length, table, rows))};
}

std::string word_loop(int bits) {
  return program(
      fmt::format("bit<{}> left;"
                  "state start {{ h.x = 0; p.extract(h.a); left = h.a.v[{}:0]; transition test; }}"
                  "state test {{ transition select(left) {{ 0: last; default: word; }} }}"
                  "state word {{ p.advance(32); left = left - 1; transition test; }}"
                  "state last {{ p.extract(h.b); transition accept; }}",
                  bits, bits - 1));
}

size_t entries_of(const ParserResult& result) {
  format::Certificate certificate;
  REQUIRE(certificate.ParseFromString(result.certificate));
  ProofSize size;
  add_size(certificate, size);
  return size.entries;
}

void check_small_proofs(const std::string& one, const std::string& another) {
  for (const ParserResult& result : {prove_texts(".p4", one, another, {"--timeout", "60"}),
                                     prove_texts(".p4", another, one, {"--timeout", "60"})}) {
    CHECK(result.verdict == Verdict::proved);
    CHECK(entries_of(result) < 20);
  }
}

TEST_CASE("skips: an advance, a ladder and a table each meet a loop in a small proof") {
  for (const int bits : {6, 7}) {
    for (const std::string& way : ways_to_skip(bits)) {
      CAPTURE(way);
      check_small_proofs(way, word_loop(bits));
      CHECK(prove_texts(".p4", way, word_loop(bits + 1)).verdict == Verdict::refuted);
    }
  }
  const std::vector<std::string> ways = ways_to_skip(8);
  check_small_proofs(ways[0], ways[1]);
}

TEST_CASE("skips: a refinement compares a packet that is too short to get to an undefined value") {
  const std::string headers = "struct H { B a; B b; }";
  const std::string accepts_early = program(
      "state start { p.extract(h.a); transition select(h.a.v[6:6]) { 1: accept; default: skip; } }"
      "state skip { p.advance((bit<32>) h.a.v[6:0] * 8); transition accept; }",
      headers);
  for (const char* key : {"h.b.v", "copy"}) {
    CAPTURE(key);
    const std::string undefined_last =
        program(fmt::format("bit<8> copy; state start {{ p.extract(h.a); copy = h.b.v; {}"
                            "  transition select(h.a.v[6:6]) {{ 1: last; default: accept; }} }}"
                            "state last {{ p.advance(512); transition select({}) {{ 0: reject; "
                            "default: accept; }} }}",
                            ladder(6, 8), key),
                headers);
    CHECK(prove_texts(".p4", undefined_last, accepts_early, {"--claim", "refines"}).verdict ==
          Verdict::refuted);
  }
}

TEST_CASE("skips: a ladder stays against one that reads the same sizes, though both have loops") {
  std::string headers;
  std::string members;
  std::string reads;
  for (int bit = 7; bit >= 0; --bit) {
    headers += fmt::format("header S{} {{ bit<{}> v; }}", bit, 8 << bit);
    members += fmt::format("S{0} s{0};", bit);
    reads += fmt::format("if (h.a.v[{0}:{0}] == 1) {{ p.extract(h.s{0}); }}", bit);
  }
  const auto parser = [&](const std::string& skips) {
    return program(fmt::format("state start {{ p.extract(h.a); {} p.extract(h.b);"
                               "  p.advance((bit<32>) h.b.v * 8); transition accept; }}",
                               skips),
                   fmt::format("{} struct H {{ B a; B b; {} }}", headers, members));
  };
  const ParserResult result =
      prove_texts(".p4", parser(ladder(8, 8)), parser(reads), {"--claim", "language"});
  CHECK(result.verdict == Verdict::proved);
  CHECK(entries_of(result) < 20);
}

}  // namespace
}  // namespace leapcert::testing
