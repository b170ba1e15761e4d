// The claims whose problem is restated before it is proved: refinement, and any with `length()`.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

ParserResult refinement(const std::string& left, const std::string& right) {
  return prove_texts(".p4", left, right, {"--claim", "refines"});
}

bool refines(const char* left, const char* right) {
  const Verdict verdict = refinement(straight(left), straight(right)).verdict;
  REQUIRE(verdict != Verdict::unknown);
  return verdict == Verdict::proved;
}

TEST_CASE("what is undefined on the left may be anything on the right, and not the reverse") {
  CHECK(refines("", "h.x = 7;"));
  CHECK_FALSE(refines("h.x = 7;", ""));
  CHECK_FALSE(refines("h.x = 7;", "h.x = 8;"));
  CHECK_FALSE(refines("h.x = 7;", "bit<8> y; h.x = y + 7;"));
  CHECK(refines("h.a.setValid();", "h.a = {3};"));
  CHECK_FALSE(refines("", "h.a = {3};"));
  CHECK_FALSE(refines("p.extract(h.a);", "p.extract(h.a); p.advance(8);"));
}

TEST_CASE("only the bits that rest on an undefined read are free") {
  CHECK(refines("bit<8> y; h.x = y + 1;", "h.x = 200;"));
  CHECK(refines("bit<8> y; h.x = y + 1;", ""));
  CHECK(refinement(straight("bit<8> y; h.x = y + 1;"), straight("")).not_compared ==
        std::vector<std::string>{"the bits of h.x that the left computes from an undefined value"});
  CHECK_FALSE(refines("bit<8> y; h.x = y + 1; h.a = {1};", "h.a = {2};"));
  CHECK(refines("bit<8> y; h.x = y & 0x0f;", "h.x = 9;"));
  CHECK_FALSE(refines("bit<8> y; h.x = y & 0x0f;", "h.x = 16;"));
  CHECK_FALSE(refines("bit<8> y; h.x = y & 0x0f;", ""));
  CHECK(refines("bit<8> y; h.x = (y << 4) + 3;", "h.x = 0x53;"));
  CHECK_FALSE(refines("bit<8> y; h.x = (y << 4) + 3;", "h.x = 0x54;"));
  CHECK_FALSE(refines("bit<8> y; h.x = (y & 3) < 4 ? 8w1 : 8w2;", "h.x = 2;"));
  CHECK_FALSE(
      refines("bit<8> y; h.x = y + 1; p.extract(h.a); h.x = 5;", "p.extract(h.a); h.x = 6;"));
}

TEST_CASE("runs whose path rests on an undefined value are left out, and no others") {
  const auto choosing = [](const char* on_zero, const char* on_one) {
    return program(fmt::format(R"(
      state start {{ p.extract(h.a); transition select(h.a.v) {{ 0: zero; 1: {}; default: accept; }} }}
      state more {{ p.advance(8); transition accept; }}
      state zero {{ transition {} }})",
                               on_one, on_zero));
  };
  const std::string source = choosing("select(h.b.v) { 1: accept; default: reject; }", "reject");
  const ParserResult kept = refinement(source, choosing("more;", "reject"));
  CHECK(kept.verdict == Verdict::proved);
  CHECK_FALSE(kept.vacuous);
  REQUIRE_FALSE(kept.not_compared.empty());
  CHECK(contains(kept.not_compared.back(), "path rests on an undefined value"));
  CHECK(std::ranges::any_of(kept.notes,
                            [](const auto& note) { return contains(note, "packet 00"); }));

  const ParserResult more_accepted = refinement(source, choosing("accept;", "accept"));
  REQUIRE(more_accepted.verdict == Verdict::refuted);
  CHECK(more_accepted.counterexample->packet.to_packet_hex() == "01");
  const char* undefined = "select(h.b.v) { 1: accept; default: reject; }";
  CHECK(refinement(choosing(undefined, "accept"), choosing("accept;", "more")).verdict ==
        Verdict::refuted);
  CHECK(refinement(choosing("accept;", "reject"), source).verdict == Verdict::refuted);

  const std::string always = straight("bit<8> y; verify(y == 1, error.NoMatch);");
  CHECK(refinement(always, straight("")).vacuous);
}

std::string guarded(int bytes, const char* then) {
  return straight(fmt::format("verify(p.length() >= {}, error.PacketTooShort); {}", bytes, then));
}

TEST_CASE("length() is the length of the packet in a proof") {
  const std::string plain = straight("p.extract(h.w);");
  for (const char* claim : {"outputs", "errors", "refines", "inclusion"}) {
    CHECK(prove_texts(".p4", plain, guarded(2, "p.extract(h.w);"), {"--claim", claim}).verdict ==
          Verdict::proved);
  }
  CHECK(prove_texts(".p4", plain, guarded(2, "p.extract(h.w);"), {"--bits"}).verdict ==
        Verdict::proved);
  // A test of the length makes a lookahead safe.
  CHECK(prove_texts(".p4", plain,
                    straight("if (p.length() >= 4) { bit<32> y = p.lookahead<bit<32>>(); } "
                             "p.extract(h.w);"))
            .verdict == Verdict::proved);
}

TEST_CASE("a counterexample has the length that length() gives") {
  const std::string plain = straight("p.extract(h.w);");
  const auto length_of_difference = [&](const std::string& other, const char* claim) {
    const ParserResult result = prove_texts(".p4", plain, other, {"--claim", claim});
    REQUIRE(result.verdict == Verdict::refuted);
    const std::string packet = result.counterexample->packet.to_packet_hex();
    const Outcome runs[] = {run_text(plain, packet), run_text(other, packet)};
    CHECK((runs[0].end != runs[1].end || runs[0].fields != runs[1].fields));
    return packet.size() / 2;
  };
  CHECK(length_of_difference(guarded(3, "p.extract(h.w);"), "outputs") == 2);
  CHECK(length_of_difference(straight("p.extract(h.w); if (p.length() == 1500) { h.x = 1; }"),
                             "outputs") == 1500);
  CHECK(length_of_difference(straight("verify(p.length() != 1, error.NoMatch); p.extract(h.w);"),
                             "errors") == 1);

  const ParserResult huge = prove_texts(
      ".p4", plain, straight("p.extract(h.w); verify(p.length() < 1000000, error.NoMatch);"));
  CHECK(huge.verdict == Verdict::unknown);
  CHECK(contains(huge.reason, "the parsers differ, but only on packets of 131072 bytes or more"));
}

}  // namespace
}  // namespace leapcert::testing
