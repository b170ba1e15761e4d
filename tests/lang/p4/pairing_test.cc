// What a comparison takes for granted, and whether its verdict says so.
#include <doctest/doctest.h>

#include <algorithm>

#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

std::string parser_doing(const std::string& statements,
                         const std::string& extra = "struct extra_t { }") {
  return "#include <core.p4>\n"
         "header byte_t { bit<8> v; } struct headers_t { byte_t a; byte_t b; }"
         "struct meta_t { bit<8> x; bit<8> y; }" +
         extra +
         "parser P(packet_in p, out headers_t h, out meta_t m, inout extra_t e) { state start {"
         "bit<8> u; p.extract(h.a);" +
         statements + "transition accept; } }";
}

bool says(const std::vector<std::string>& lines, std::string_view part) {
  return std::ranges::any_of(lines, [&](const std::string& line) { return contains(line, part); });
}

bool refines(const std::string& left, const std::string& right) {
  return prove_texts(".p4", parser_doing("m.x = " + left + ";"),
                     parser_doing("m.x = " + right + ";"), {"--claim", "refines"})
             .verdict == Verdict::proved;
}

ParserResult filtered(const std::string& statements, const std::string& filter) {
  const std::string text = parser_doing(statements);
  return prove_texts(".p4", text, text, {"--left-filter", filter, "--right-filter", filter});
}

}  // namespace

TEST_CASE("pairing: a refinement keeps the bits that no undefined operand can reach") {
  CHECK(refines("(u & 1) + 2", "3"));
  CHECK_FALSE(refines("(u & 1) + 2", "0x82"));
  CHECK(refines("(u & 1) + 3", "4"));
  CHECK(refines("4 - (u & 1)", "3"));
  CHECK_FALSE(refines("4 - (u & 1)", "0x84"));
  CHECK(refines("u * h.a.v", "h.a.v * 3"));
  CHECK_FALSE(refines("u * h.a.v", "0x10"));
  CHECK(refines("h.a.v >> (u & 3)", "h.a.v >> 3"));
  CHECK_FALSE(refines("h.a.v >> (u & 3)", "0xff"));
  CHECK(refines("h.a.v << (u & 3)", "h.a.v << 3"));
  CHECK_FALSE(refines("h.a.v << (u & 3)", "1"));
}

TEST_CASE("pairing: a filter that drops what is undefined says so") {
  CHECK(says(filtered("if (h.a.v == 1) { m.x = 1; }", "m.x != 5").notes, "leave it undefined"));
  CHECK_FALSE(says(filtered("m.x = h.a.v;", "m.x != 5").notes, "leave it undefined"));
  const std::string optional = "if (h.a.v == 1) { p.extract(h.b); }";
  CHECK(says(filtered(optional, "h.b.v >= 0").notes, "without that header"));
  CHECK_FALSE(says(filtered(optional, "h.b.isValid()").notes, "without that header"));
  CHECK_FALSE(says(filtered(optional, "h.b.v == 1").notes, "leave it undefined"));
}

TEST_CASE("pairing: headers that are a union on one side only are assumed to start as one") {
  const auto with = [](const std::string& kind) {
    return parser_doing("", kind + " two_t { byte_t a; byte_t b; } struct extra_t { two_t t; }");
  };
  const std::string one = with("header_union");
  CHECK(says(prove_texts(".p4", one, with("struct")).assumptions, "at most one valid"));
  CHECK_FALSE(says(prove_texts(".p4", one, one).assumptions, "at most one valid"));
}

TEST_CASE("pairing: a verdict says that inputs which are cut differently are not shared") {
  const auto with = [](const std::string& fields) {
    return parser_doing("", "header cut_t {" + fields + "} struct extra_t { cut_t c; }");
  };
  CHECK(says(prove_texts(".p4", with("bit<8> tos;"), with("bit<6> dscp; bit<2> ecn;")).notes,
             "unrelated values"));
}

}  // namespace leapcert::testing
