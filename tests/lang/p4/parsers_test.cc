#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

// "end@offset", as in "accept@16".
std::string ending(const std::string& text, std::string_view hex, const RunOptions& options = {}) {
  const Outcome outcome = run_text(text, hex, options);
  return fmt::format("{}@{}", outcome.end, outcome.offset);
}

RunOptions with(Undefined undefined) {
  RunOptions options;
  options.undefined = undefined;
  return options;
}

TEST_CASE("a select takes the first label that matches") {
  const std::string text = program(R"(
      state start { p.extract(h.a); p.extract(h.b);
        transition select(h.a.v, (int<8>) h.b.v) {
          (1, 2): exact; (0x1f &&& 0xf0, _): mask; (2, -3 .. 3): range; (3, 5 .. 4): exact;
          ((1 + 1) * 2, default): reject; (5, (int<8>) h.a.v): exact; } }
      state exact { transition accept; } state mask { transition accept; } state range { })");
  CHECK(run_text(text, "0102").trace == "start exact");
  CHECK(run_text(text, "1200").trace == "start mask");
  CHECK(run_text(text, "02fe").trace == "start range");
  CHECK(run_text(text, "0505").trace == "start exact");
  CHECK(ending(text, "02fe") == "NoError@16");
  CHECK(ending(text, "0400") == "NoError@16");
  CHECK(ending(text, "0204") == "NoMatch@16");
  CHECK(ending(text, "0304") == "NoMatch@16");
}

TEST_CASE("a failure keeps what came before it, and does nothing of what follows") {
  const std::string text = straight(
      "p.extract(h.a); h.x = 1; verify(h.a.v != 0, error.Odd); h.x = 2; p.extract(h.w);"
      "verify(h.w.v != 0, h.a.v == 1 ? error.Odd : error.NoMatch); h.x = 3;",
      "error { Odd }");
  CHECK(ending(text, "") == "PacketTooShort@0");
  CHECK(ending(text, "00") == "Odd@8");
  CHECK(run_text(text, "00").fields["h.x"] == "0x01");
  CHECK(ending(text, "0100") == "PacketTooShort@8");
  CHECK(run_text(text, "0100").fields["h.x"] == "0x02");
  CHECK(run_text(text, "0100").fields["h.w"] == "invalid");
  CHECK(ending(text, "010000") == "Odd@24");
  CHECK(ending(text, "020000") == "NoMatch@24");
  CHECK(run_text(straight("h.x = 1; h.x = h.s.last.v;"), "").fields["h.x"] == "0x01");
}

TEST_CASE("lookahead needs its bits and leaves them, and advance and `_` skip them") {
  const std::string text = straight("h.w = p.lookahead<W>(); p.advance(4); p.extract<B>(_);");
  CHECK(ending(text, "12") == "PacketTooShort@0");
  CHECK(ending(text, "1234") == "accept@12");
  CHECK(run_text(text, "1234").fields["h.w.v"] == "0x1234");
}

TEST_CASE("a variable-length read is the same whether it is split into cases or is a loop") {
  // A length of four bits has few values, and one of sixteen has many.
  for (const char* length : {"h.w.v[3:0]", "h.w.v"}) {
    for (const int capacity : {24, 2400}) {
      CAPTURE(std::string(length));
      CAPTURE(capacity);
      const std::string text = straight(
          fmt::format("p.extract(h.w); p.extract(h.o, (bit<32>) {} * 8);", length),
          fmt::format("header O {{ bit<8> a; varbit<{}> v; bit<8> z; }} struct H {{ W w; O o; }}",
                      capacity));
      for (const ClaimKind claim : {ClaimKind::errors, ClaimKind::outputs}) {
        RunOptions options;
        options.claim = claim;
        Outcome outcome = run_text(text, "0002 aa 1234 bb ff", options);
        CHECK(outcome.offset == 48);
        CHECK(outcome.fields["h.o.a"] + outcome.fields["h.o.z"] == "0xaa0xbb");
        CHECK(outcome.fields["h.o.v"] == "16:1234");
        CHECK(run_text(text, "0000 aa bb", options).fields["h.o.v"] == "0:");
      }
      CHECK(ending(text, "0003 aa 123456") == "PacketTooShort@16");
      CHECK(run_text(text, "0003 aa 123456").fields["h.o"] == "invalid");
      CHECK(ending(text, "0004 aa 123456") == "PacketTooShort@16");
      CHECK(ending(text, "0004 aa 12345678 bb") ==
            (capacity == 24 ? "HeaderTooShort@16" : "accept@64"));
    }
  }
}

TEST_CASE("under v1model a length must be whole bytes, and that is checked first") {
  const char* body = "p.extract(h.a); p.advance((bit<32>) h.a.v);";
  CHECK(ending(straight(body), "0400") == "accept@12");
  CHECK(ending(straight(body, "#include <v1model.p4>"), "0400") == "ParserInvalidArgument@8");
  CHECK(ending(straight(body, "#include <v1model.p4>"), "ff") == "ParserInvalidArgument@8");
  CHECK(ending(straight(body, "#include <v1model.p4>"), "0800") == "accept@16");
}

TEST_CASE("length() is the packet's bytes") {
  CHECK(run_text(straight("p.extract(h.a); h.x = (bit<8>) p.length();"), "000000").fields["h.x"] ==
        "0x03");
}

TEST_CASE("a stack fills through next, and fails when it is full") {
  const std::string text = program(R"(
      state start { p.extract(h.s.next); h.x = (bit<8>) (h.s.lastIndex + h.s.size);
        transition select(h.s.last.v) { 0: accept; default: start; } })");
  Outcome outcome = run_text(text, "0700");
  CHECK(outcome.fields["h.s[0].v"] == "0x07");
  CHECK(outcome.fields["h.s[2]"] == "invalid");
  CHECK(outcome.fields["h.x"] == "0x04");
  CHECK(ending(text, "070700") == "accept@24");
  CHECK(ending(text, "070707") == "StackOutOfBounds@24");
  CHECK(run_text(straight("h.x = (bit<8>) h.s.lastIndex;"), "").fields["h.x"] == "0xff");
}

TEST_CASE("push_front and pop_front move the elements and the next index") {
  const auto stack_after = [](const char* shift) {
    const Outcome outcome =
        run_text(straight(fmt::format(
                     "p.extract(h.s.next); p.extract(h.s.next); {}; p.extract(h.s.next);", shift)),
                 "010203");
    std::string text = outcome.end;
    for (const auto& [name, digits] : outcome.headers) {
      text += fmt::format(" {}={}", name.substr(3), digits);
    }
    return text;
  };
  CHECK(stack_after("h.s.pop_front(1)") == "accept [0]=02 [1]=03");
  CHECK(stack_after("h.s.pop_front(7)") == "accept [0]=03");
  CHECK(stack_after("h.s.push_front(1)") == "StackOutOfBounds [1]=01 [2]=02");
  CHECK(stack_after("h.s.push_front(2); h.s.pop_front(1)") == "accept [1]=01 [2]=03");
}

TEST_CASE("a run-time index out of range writes nothing, and reads nothing defined") {
  const std::string text = straight("p.extract(h.a); p.extract(h.s[h.a.v]); h.x = h.s[h.a.v].v;");
  CHECK(run_text(text, "0255").fields["h.s[2].v"] == "0x55");
  CHECK(run_text(text, "0255").fields["h.x"] == "0x55");
  CHECK(run_text(text, "0355").headers.size() == 1);
  CHECK(run_text(text, "0355").fields["h.x"] == "undefined");
}

TEST_CASE("a union has at most one valid member") {
  const char* types = "header_union U { B a; W w; } struct H { U u; U[2] s; bool valid; }";
  const auto after = [&](const char* statements) {
    return run_text(straight(fmt::format("{} h.valid = h.u.isValid();", statements), types),
                    "010203")
        .fields;
  };
  CHECK(after("")["h.valid"] == "false");
  CHECK(after("p.extract(h.u.a); p.extract(h.u.w);")["h.u.a"] == "invalid");
  CHECK(after("p.extract(h.u.a); p.extract(h.u.w);")["h.valid"] == "true");
  CHECK(after("p.extract(h.u.a); h.u.w.setValid();")["h.u.a"] == "invalid");
  CHECK(after("p.extract(h.u.a); h.u.w.setInvalid();")["h.valid"] == "false");
  CHECK(after("p.extract(h.u.a); h.u.w.v = 1;")["h.u.a.v"] == "undefined");
  CHECK(after("p.extract(h.s.next.a); p.extract(h.s.next.w);")["h.s[1].w.v"] == "0x0203");
}

TEST_CASE("what an unwritten or invalid field holds depends on --undefined") {
  const std::string kept = straight("h.a.v = 5; h.a.setValid(); h.x = h.a.v;");
  CHECK(run_text(kept, "").fields["h.x"] == "undefined");
  CHECK(run_text(kept, "", with(Undefined::zero)).fields["h.x"] == "0x05");
  CHECK(run_text(kept, "", with(Undefined::initial)).fields["h.x"] == "0x05");
  // The tests' noise is all ones.
  const std::string used = straight("p.extract(h.a); h.a.setInvalid(); h.x = h.a.v - 1;");
  CHECK(run_text(used, "03").fields["h.x"] == "0xfe");
  CHECK(run_text(used, "03", with(Undefined::zero)).fields["h.x"] == "0x02");
}

TEST_CASE("a field that was extracted on every path is read without noise or flags") {
  const ScratchDir scratch;
  const Runner runner(scratch.write("t.p4", program(R"(
      state start { p.extract(h.a); transition select(h.a.v) { 0: more; default: stack; } }
      state more { p.extract(h.b); transition stack; }
      state stack { p.extract(h.s.next); transition select(h.s.last.v, h.a.v) { (0, 0): stack; default: end; } }
      state end { if (h.b.isValid()) { p.advance((bit<32>) h.b.v[1:0]); } transition accept; })")));
  for (const State& state : runner.parser().automaton.states) {
    CHECK(state.noise == 0);
  }
  for (const Variable& variable : runner.parser().automaton.variables) {
    CHECK_FALSE(variable.name.ends_with("defined"));
  }
}

TEST_CASE("a sub-parser takes its arguments by copy, and its constructor's as constants") {
  const char* sub = R"(
      parser Add<T>(packet_in p, in bit<8> before, inout bit<8> sum, out T header_read)(bit<8> step) {
        state start { sum = sum + step; p.extract(header_read); sum = sum + before; transition accept; } })";
  const std::string text = program(R"(
      Add<B>(step = 16) add;
      state start { h.x = 1; add.apply(p, h.x, h.x, h.a); add.apply(p, 2, h.x, _); transition accept; })",
                                   sub);
  Outcome outcome = run_text(text, "0708");
  CHECK(outcome.fields["h.x"] == "0x24");
  CHECK(outcome.fields["h.a.v"] == "0x07");
  CHECK(outcome.trace == "start add.start start add.start start");
}

TEST_CASE("arguments that overlap are copied out from left to right") {
  const char* sub =
      "parser Two(inout bit<8> a, inout bit<8> b) { state start { b = 2; a = b + a; transition "
      "accept; } }";
  CHECK(run_text(straight("h.x = 5; Two.apply(h.x, h.x);", sub), "").fields["h.x"] == "0x02");
}

TEST_CASE("a sub-parser that fails still copies its arguments out") {
  const char* subs = R"(
      parser Inner(packet_in p, out B b) { state start {
        p.extract(b); verify(b.v != 0, error.NoMatch); b.v = 9; p.advance(8); transition reject; } }
      parser Outer(packet_in p, inout bit<8> v) { state start {
        B[2] local; Inner.apply(p, local[v]); v = 4; transition accept; } }
      parser Top(packet_in p, inout B[3] s, in bit<8> i) { state start {
        Inner.apply(p, s[i]); transition accept; } })";
  const std::string text = straight("Top.apply(p, h.s, 1);", subs);
  CHECK(run_text(text, "").fields["h.s[1]"] == "invalid");
  CHECK(run_text(text, "00").fields["h.s[1].v"] == "0x00");
  CHECK(run_text(text, "01").fields["h.s[1].v"] == "0x09");
  CHECK(ending(text, "0100") == "NoError@16");
  CHECK(run_text(straight("h.a = {1}; Outer.apply(p, h.a.v);", subs), "01").fields["h.a.v"] ==
        "0x01");
}

TEST_CASE("a loop that consumes nothing is unrolled if it ends, and times out if it repeats") {
  const std::string counted = program(R"(
      state start { h.x = 0; transition count; }
      state count { h.x = h.x + 2; transition select(h.x) { 10: accept; default: count; } })");
  CHECK(run_text(counted, "").fields["h.x"] == "0x0a");
  const std::string options = program(R"(
      state start { transition select(p.lookahead<bit<8>>()) { 0xff: accept; default: skip; } }
      state skip { p.advance((bit<32>) p.lookahead<bit<8>>()[1:0] * 8); transition start; })");
  CHECK(ending(options, "0200 01 ff") == "accept@24");
  CHECK(ending(options, "01 00 ff") == "ParserTimeout@8");
  const ScratchDir scratch;
  const Runner runner(scratch.write("t.p4", options));
  REQUIRE(runner.parser().hazards.size() >= 1);
  CHECK(runner.parser().hazards[0].warning.find("can repeat for ever") != std::string::npos);
}

TEST_CASE("a value set holds the entries that are in use, matched by their kinds") {
  const ScratchDir scratch;
  const Runner runner(scratch.write(
      "t.p4", program(R"(
      value_set<Entry>(2) set;
      state start { p.extract(h.a); p.extract(h.b);
        transition select(h.a.v, h.b.v) { set: accept; default: reject; } })",
                      "struct Entry { @match(ternary) bit<8> a; @match(range) bit<8> b; }")));
  Inputs entry = {
      {"set[1].value0", 0x10}, {"set[1].mask0", 0xf0}, {"set[1].value1", 3}, {"set[1].high1", 5}};
  CHECK(runner.run("1f04", entry).end == "NoError");
  entry["set[1].used"] = 1;
  CHECK(runner.run("1f04", entry).end == "accept");
  CHECK(runner.run("2f04", entry).end == "NoError");
  CHECK(runner.run("1f06", entry).end == "NoError");
}

}  // namespace
}  // namespace leapcert::testing
