// Differences that a list could pass over, or name by too narrow a condition.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/tasks/diff/checking.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

// `body` has a {} for each of `parts`, which differ between the versions.
diff::DiffResult diff_of_bodies(const std::string& body,
                                const Sided<std::array<std::string, 2>>& parts) {
  const ScratchDir scratch;
  std::vector<std::string> files;
  for (const Side side : kSides) {
    std::string text = body;
    for (const std::string& part : parts[side]) {
      if (const size_t place = text.find("{}"); place != std::string::npos) {
        text.replace(place, 2, part);
      }
    }
    files.push_back(
        scratch.write(fmt::format("{}.p4", name_of(side)),
                      fmt::format("#include <core.p4>\n"
                                  "header Two {{ bit<8> t; bit<8> u; }}\n"
                                  "extern Sum {{ Sum(); void add(in bit<8> d); bit<16> get(); }}\n"
                                  "struct H {{ Two a; Two b; }}\n"
                                  "struct M {{ bool flag; bit<8> count; }}\n"
                                  "parser P(packet_in p, out H h, inout M m) {{ {}\n"
                                  "  state more {{ p.extract(h.b); transition accept; }} }}\n",
                                  text)));
  }
  diff::DiffResult result = diff_or_give_up(diff_request(files));
  check_evidence(result);
  return result;
}

}  // namespace

TEST_CASE("no condition rests on the result of a call that the versions make differently") {
  const diff::DiffResult result = diff_of_bodies(
      "Sum() s; state start { p.extract(h.a); s.add({}); transition select(s.get()) { 0: zero; } }"
      "state zero { transition {}; }",
      {{"h.a.t", "accept"}, {"h.a.u", "more"}});
  INFO(text_of(result));
  // The old version fails on this packet if its sum is 1, while the new one's may be 0.
  const diff::ParserDiff& parser = result.parsers.at(0);
  Store store = zero_store(parser.task->problem.automata.left);
  for (const Input& input : parser.task->parsers.left->inputs) {
    store[input.variable] = {store[input.variable].width(), 1};
  }
  CHECK(std::ranges::any_of(parser.changes, [&](const diff::Change& change) {
    return change.is_total && change.is_met_by(BitVector(32, 0x01020000), store);
  }));
}

TEST_CASE(
    "a value that is undefined on one more route is a change, and on the same routes is none") {
  const std::string body =
      "bit<8> z; state start { p.extract(h.a); transition select(h.a.t) { 1: set; default: use; } }"
      "state set { {} transition use; } state use { transition select(z) { 0: accept; } }";
  CHECK(diff_of_bodies(body, {{"z = 0;"}, {""}}).verdict() == Verdict::refuted);
  CHECK(diff_of_bodies(body, {{"z = 0;"}, {"z = 0;"}}).verdict() == Verdict::proved);
}

TEST_CASE("a test of later bits covers short packets, and takes no name from one route") {
  const diff::DiffResult result = diff_of_bodies(
      "state start { p.extract(h.a); transition pick; }"
      "state pick { {} transition select(h.a.t) { 9: accept; default: more; } }",
      {{""}, {"verify(p.lookahead<bit<8>>() != 255, error.NoMatch);"}});
  INFO(text_of(result));
  CHECK(mentions(result, R"(lookahead<bit<8>>\(\) == 255 \(or the packet ends first\))"));
  CHECK_FALSE(mentions(result, R"(h\.b\.t ==)"));
}

TEST_CASE("a lookup in a value set keeps the tests beside it") {
  const diff::DiffResult result = diff_of_bodies(
      "value_set<bit<8>>(2) known;"
      "state start { p.extract(h.a); transition select(h.a.t, h.a.u) { (known, 3): accept; _: {}; "
      "} }",
      {{"more"}, {"reject"}});
  INFO(text_of(result));
  CHECK(mentions(result, R"(h\.a\.u != 3 \|\| h\.a\.t not in value set known)"));
}

TEST_CASE("a condition on a variable that the state assigns says which value it means") {
  const diff::DiffResult result = diff_of_bodies(
      "state start { p.extract(h.a); transition count; }"
      "state count { m.count = m.count + 1; transition select(m.count) { 2: {}; _: accept; } }",
      {{"accept"}, {"reject"}});
  INFO(text_of(result));
  CHECK(mentions(result, R"(on entering count, m\.count == 1)"));
}

TEST_CASE("a negated flag that some packets leave alone is not called negated on those") {
  const diff::DiffResult result = diff_of_bodies(
      "state start { p.extract(h.a); transition select(h.a.t) { 1: one; 2: two; _: accept; } }"
      "state one { m.flag = {}; transition accept; } state two { m.flag = {}; transition accept; }",
      {{"true", "false"}, {"false", "true"}});
  INFO(text_of(result));
  CHECK(mentions(result, "is negated where it is set, but not on packets that leave it alone"));
}

}  // namespace leapcert::testing
