// What pairs with what, and what a proof says that it left out.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Flags = std::vector<std::string>;

bool has_note(const ParserResult& result, std::string_view part) {
  return std::ranges::any_of(result.notes, [&](const auto& note) { return contains(note, part); });
}

Verdict verdict_on(const std::string& left, const std::string& right, Flags flags = {}) {
  return prove_texts(".p4", left, right, std::move(flags)).verdict;
}

std::string optional_header(int changed) {
  return program(fmt::format(R"(
    state start {{ p.extract(h.a); transition select(h.a.v) {{ 1: more; {}: reject; default: accept; }} }}
    state more {{ p.extract(h.b); transition accept; }})",
                             changed));
}

// Two parsers, of which only the first has `port` and `m`.
std::string two_parsers(std::string_view members, std::string_view statements) {
  return fmt::format(R"(#include <core.p4>
    header B {{ bit<8> v; }} struct M {{ {} }}
    parser In(packet_in p, out B b, out M m, in bit<8> port) {{
      state start {{ p.extract(b); {} transition accept; }} }}
    parser Out(packet_in p, out B b) {{ state start {{ p.extract(b); transition accept; }} }}
    parser I(packet_in p, out B b, out M m, in bit<8> port); parser O(packet_in p, out B b);
    package Pipe(I i, O o); Pipe(In(), Out()) main;)",
                     members, statements);
}

TEST_CASE("the code of an error or of a plain enum is no number") {
  const auto setting = [](const char* type, const char* value) {
    return straight(fmt::format("h.e = {};", value),
                    fmt::format("enum K {{ a, b }} struct H {{ {} e; }}", type));
  };
  for (const char* number : {"0", "1", "2"}) {
    CHECK(verdict_on(setting("K", "K.a"), setting("bit<16>", number)) == Verdict::refuted);
    CHECK(verdict_on(setting("error", "error.PacketTooShort"), setting("bit<16>", number)) ==
          Verdict::refuted);
  }
  CHECK(verdict_on(setting("error", "error.PacketTooShort"), setting("K", "K.a")) ==
        Verdict::refuted);
  CHECK(verdict_on(setting("K", "K.a"), setting("K", "K.a")) == Verdict::proved);
}

TEST_CASE("two paths do not pair just because they flatten alike") {
  const auto nested = [](const char* outer, const char* inner) {
    return straight(fmt::format("h.{}.{} = 1;", outer, inner),
                    fmt::format("struct S {{ bit<8> {}; }} struct H {{ S {}; }}", inner, outer));
  };
  CHECK(verdict_on(nested("a_b", "c"), nested("a", "b_c")) == Verdict::refuted);
  CHECK(verdict_on(nested("a", "b"), straight("h.a_b = 1;", "struct H { bit<8> a_b; }")) ==
        Verdict::proved);
}

TEST_CASE("a proof names the header without which a filter drops a packet") {
  const auto filtered = [](const std::string& filter) {
    return prove_texts(".p4", optional_header(2), optional_header(3),
                       {"--left-filter", filter, "--right-filter", filter});
  };
  const ParserResult blind = filtered("h.b.v != 33");
  CHECK(blind.verdict == Verdict::proved);
  CHECK(has_note(blind, "reads 'h.b', so it also drops every packet without that header"));
  CHECK(filtered("!h.b.isValid() || h.b.v != 33").verdict == Verdict::refuted);

  const ParserResult always_there = filtered("h.a.v < 2");
  CHECK(always_there.verdict == Verdict::proved);
  CHECK_FALSE(has_note(always_there, "drops"));
  CHECK(has_note(filtered("h.a.v == 0 || h.b.v == 1"), "drops packets without"));
}

TEST_CASE("a proof says when fields agree only by position, under crossed names") {
  const auto with_fields = [](const char* first, const char* second) {
    return straight(
        "p.extract(h.u);",
        fmt::format("header U {{ bit<16> {}; bit<16> {}; }} struct H {{ U u; }}", first, second));
  };
  const auto is_crossed = [&](const char* first, const char* second) {
    const ParserResult result =
        prove_texts(".p4", with_fields("srcPort", "dstPort"), with_fields(first, second));
    REQUIRE(result.verdict == Verdict::proved);
    return has_note(result, "names are crossed");
  };
  CHECK(is_crossed("dst_port", "src_port"));
  CHECK(is_crossed("dport", "sport"));
  CHECK(is_crossed("destination", "source"));
  CHECK_FALSE(is_crossed("src_port", "dst_port"));
  CHECK_FALSE(is_crossed("one", "two"));
}

TEST_CASE("a proof says when a requirement never applies") {
  const auto requiring = [](const char* condition) {
    const ParserResult result =
        prove_texts(".p4", optional_header(2), optional_header(2), {"--require", condition});
    REQUIRE(result.verdict == Verdict::proved);
    return has_note(result, "never applies");
  };
  CHECK(requiring("!left.h.w.isValid() || left.h.w.v == 7"));
  CHECK(requiring("(left.h.a.v != 2 || (left.h.a.v == 7 || left.h.a.v == 8))"));
  CHECK_FALSE(requiring("!left.h.b.isValid() || left.h.a.v == 1"));
  CHECK_FALSE(requiring("left.h.a.v == right.h.a.v"));
}

TEST_CASE("an option applies to the parsers that it fits, and must fit one") {
  const std::string before = two_parsers("bit<8> x;", "m.x = 1;");
  const auto notes_of_second = [&](const std::string& after, const Flags& flags) {
    const ScratchDir scratch;
    Flags arguments = {scratch.write("a.p4", before), scratch.write("b.p4", after)};
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    const ProveResult result = prove_checked(arguments);
    CHECK(result.verdict() == Verdict::proved);
    CHECK_FALSE(has_note(result.parsers.at(0), "does not apply"));
    CHECK(has_note(result.parsers.at(1), "does not apply to this parser"));
    CHECK_FALSE(contains(result.parsers.at(1).claim_in_words, "port"));
  };
  notes_of_second(two_parsers("bit<8> x;", "m.x = 2;"), {"--ignore", "m.x"});
  notes_of_second(two_parsers("bit<8> y;", "m.y = 1;"), {"--map", "m.x=m.y"});
  notes_of_second(two_parsers("bit<8> x;", "m.x = port;"),
                  {"--left-filter", "port == 1", "--right-filter", "port == 1"});
  notes_of_second(before, {"--require", "left.port == right.port"});
  for (const Flags& flags : {Flags{"--ignore", "nothing"}, Flags{"--map", "nothing=m.x"},
                             Flags{"--left-filter", "nothing"}, Flags{"--require", "nothing"}}) {
    CHECK(contains(input_error_of([&] { prove_texts(".p4", before, before, flags); }), "nothing"));
  }
}

}  // namespace
}  // namespace leapcert::testing
