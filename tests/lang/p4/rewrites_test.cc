// Lowerings that make a rewrite easy to prove, each with a faulty twin that must still be refuted.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

Verdict verdict_on(const std::string& left, const std::string& right) {
  return prove_texts(".p4", left, right, {"--timeout", "60"}).verdict;
}

// Options that give their own length in `h.x`, until one of length 255. `check` ends the state that
// looks at the length, and may go on to `skip`.
std::string option_loop(std::string_view check, std::string_view length) {
  return program(
      fmt::format("state start {{ h.x = p.lookahead<bit<8>>();"
                  "  transition select(h.x) {{ 255: accept; default: check; }} }}"
                  "state check {{ {} }}"
                  "state skip {{ p.advance({}); transition start; }}",
                  check, length));
}

size_t count_hazards(const std::string& text, ClaimKind claim) {
  const ScratchDir scratch;
  return Runner(scratch.write("parser.p4", text), {.claim = claim}).parser().hazards.size();
}

TEST_CASE("a loop whose checks exclude a length of zero is not unrolled") {
  constexpr std::string_view kBytes = "(bit<32>) h.x * 8";
  for (const ClaimKind claim : {ClaimKind::outputs, ClaimKind::errors}) {
    for (const char* check : {"verify(h.x >= 2, error.NoMatch); transition skip;",
                              "verify(h.x != 0 && h.x < 99, error.NoMatch); transition skip;",
                              "transition select(h.x) { 0 .. 1: reject; default: skip; }"}) {
      CAPTURE(check);
      const std::string text = option_loop(check, kBytes);
      CHECK(count_hazards(text, claim) == 0);
      CHECK(run_text(text, "02 00 03 00 00 ff", {.claim = claim}).offset == 40);
      CHECK(run_text(text, "00", {.claim = claim}).end != "ParserTimeout");
    }
  }
}

TEST_CASE("a length of zero that the checks let through still times out") {
  const auto end_of = [](const char* check, const char* length, const char* packet) {
    return run_text(option_loop(check, length), packet).end;
  };
  constexpr const char* kAtLeastTwo = "verify(h.x >= 2, error.NoMatch); transition skip;";
  CHECK(end_of("verify(h.x != 1, error.NoMatch); transition skip;", "(bit<32>) h.x * 8", "00") ==
        "ParserTimeout");
  // The product wraps, the difference is zero, or the length changes after the check.
  CHECK(end_of(kAtLeastTwo, "(bit<32>) (h.x * 8)", "20") == "ParserTimeout");
  CHECK(end_of(kAtLeastTwo, "(bit<32>) (h.x - 2) * 8", "02") == "ParserTimeout");
  CHECK(end_of("verify(h.x >= 2, error.NoMatch); h.x = h.x & 1; transition skip;",
               "(bit<32>) h.x * 8", "02") == "ParserTimeout");
  // Only one of two ways into the skip has the check.
  CHECK(end_of("transition select(h.x) { 0: skip; default: strict; } }"
               "state strict { verify(h.x >= 2, error.NoMatch); transition skip;",
               "(bit<32>) h.x * 8", "00") == "ParserTimeout");
}

TEST_CASE("a check of one byte says nothing of the next") {
  const std::string text = program(
      "state start { p.extract(h.a); transition select(h.a.v) { 0: reject; default: peek; } }"
      "state peek { transition select(p.lookahead<bit<8>>()) { 0: spin; default: accept; } }"
      "state spin { transition select(p.lookahead<bit<8>>()) { 0: spin; default: accept; } }");
  CHECK(run_text(text, "01 00").end == "ParserTimeout");
  CHECK(run_text(text, "01 01").end == "accept");
}

TEST_CASE("option loops that exclude a length of zero in two ways are compared") {
  const auto loop = [](const char* check) { return option_loop(check, "(bit<32>) h.x * 8"); };
  const std::string verified = loop("verify(h.x >= 2, error.NoMatch); transition skip;");
  CHECK(verdict_on(verified, loop("transition select(h.x) { 0 .. 1: reject; default: skip; }")) ==
        Verdict::proved);
  CHECK(verdict_on(verified, loop("transition select(h.x) { 0: reject; default: skip; }")) ==
        Verdict::refuted);
}

// Extracts twelve words, and puts `sum` in `h.sum`, at once or in a later state.
std::string summing(std::string_view sum, bool later = false) {
  return program(
      fmt::format("state start {{ p.extract(h.w); {} h.sum = {}; transition accept; }}",
                  later ? "transition next; } state next {" : "", sum),
      "header Words { bit<16> a; bit<16> b; bit<16> c; bit<16> d; bit<16> e; bit<16> f; bit<16> g;"
      "  bit<16> i; bit<16> j; bit<16> k; bit<16> l; bit<16> m; } struct H { Words w; bit<16> sum; "
      "}");
}

TEST_CASE("a sum is the same in any order and grouping, and only with the same operands") {
  const std::string in_order = summing(
      "h.w.a + h.w.b + h.w.c + h.w.d + h.w.e + h.w.f + h.w.g + h.w.i + h.w.j + h.w.k + h.w.l + "
      "h.w.m + 7");
  const auto lanes = [](const char* last) {
    return fmt::format(
        "(h.w.m + 3 + h.w.k + h.w.i + h.w.f) + (h.w.d + (h.w.b + h.w.l)) + "
        "(h.w.j + h.w.g + 4 + h.w.e + h.w.c + {})",
        last);
  };
  CHECK(verdict_on(in_order, summing(lanes("h.w.a"))) == Verdict::proved);
  CHECK(verdict_on(in_order, summing(lanes("h.w.a"), true)) == Verdict::proved);
  for (const char* faulty : {"h.w.b", "h.w.a + 1", "h.w.a + h.w.a", "(h.w.a & 0x7fff)"}) {
    CAPTURE(faulty);
    CHECK(verdict_on(in_order, summing(lanes(faulty))) == Verdict::refuted);
  }
}

TEST_CASE(
    "a checksum's running total comes first, whether the words are in the packet or the store") {
  const auto parser = [](const char* between) {
    return fmt::format(
        "#include <core.p4>\n"
        "const bit<32> PORT_METADATA_SIZE = 32; extern T port_metadata_unpack<T>(packet_in pkt);\n"
        "extern Checksum {{ Checksum(); void add<T>(in T data); bool verify(); }}\n"
        "header W {{ bit<16> a; bit<16> b; }} struct H {{ W first; W second; bool bad; }}\n"
        "parser P(packet_in p, out H h) {{ Checksum() sum;\n"
        "  state start {{ p.extract(h.first); sum.add(h.first); transition next; }}\n"
        "  state next {{ p.extract(h.second); {} sum.add(h.second); h.bad = sum.verify();\n"
        "    transition accept; }} }}\n",
        between);
  };
  const ParserResult result =
      prove_texts(".p4", parser(""), parser("transition add; } state add {"));
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.certificate.size() < 5000);
}

TEST_CASE("ordering a sum keeps its value, with repeats, differences and narrower sums inside") {
  const auto sum_of = [](const char* statements) {
    return run_text(straight(fmt::format("p.extract(h.a); p.extract(h.b); p.extract(h.w); {}",
                                         statements)),
                    "f1 23 0145")
        .fields.at("h.x");
  };
  const auto number = [](int value) { return BitVector(8, value).to_number(); };
  CHECK(sum_of("h.x = h.b.v + 9 + (h.a.v + h.b.v) + (h.w.v[7:0] - (h.b.v + h.a.v + h.b.v));") ==
        number(9 + 0x45));
  CHECK(sum_of("h.x = h.b.v + (bit<8>) (h.w.v[3:0] + h.b.v[3:0] + h.a.v[7:4]) + h.a.v;") ==
        number((0x23 + (5 + 3 + 15) % 16 + 0xf1) % 256));
  // Written out, this has 3^40 operands.
  std::string tripling = "h.x = h.b.v;";
  int expected = 0x23;
  for (int round = 0; round < 40; ++round) {
    tripling += "h.x = h.x + h.x + h.x;";
    expected = expected * 3 % 256;
  }
  CHECK(sum_of(tripling.c_str()) == number(expected));
}

TEST_CASE("a wide varbit that one side fills at once adds little to a certificate") {
  const auto reading = [](const char* short_size) {
    return program(
        fmt::format("state start {{ p.extract(h.a);"
                    "  transition select(h.a.v) {{ {}: small; default: any; }} }}"
                    "state small {{ p.extract(h.v, 96); transition accept; }}"
                    "state any {{ p.extract(h.v, (bit<32>) h.a.v * 16); transition accept; }}",
                    short_size),
        "header V { varbit<4080> v; } struct H { B a; V v; }");
  };
  const std::string plain = program(
      "state start { p.extract(h.a); p.extract(h.v, (bit<32>) h.a.v * 16);"
      "  transition accept; }",
      "header V { varbit<4080> v; } struct H { B a; V v; }");
  const ParserResult result = prove_texts(".p4", plain, reading("6"));
  CHECK(result.verdict == Verdict::proved);
  CHECK(result.certificate.size() < 100'000);
  CHECK(verdict_on(plain, reading("5")) == Verdict::refuted);
}

}  // namespace
}  // namespace leapcert::testing
