// Each limit in docs/limits.md, tried at the limit and one past it.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <functional>
#include <regex>

#include "tests/tools/support/capped.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr size_t kMebi = size_t{1} << 20U;

struct Limit {
  const char* refusal;  // a part of the message
  size_t most;
  std::function<std::string(size_t)> text_of_size;
};

// `pattern` for each number below `count`, with `{0}` as that number and `{1}` as the next.
std::string numbered(std::string_view pattern, size_t count) {
  std::string text;
  for (size_t number = 0; number < count; ++number) {
    text += fmt::format(fmt::runtime(pattern), number, number + 1);
  }
  return text;
}

std::string times(size_t count, std::string_view part) {
  std::string text(part);
  while (text.size() < count * part.size()) {
    text += text;
  }
  return text.substr(0, count * part.size());
}

std::string padded(std::string text, size_t size) {
  text.resize(size, ' ');
  return text;
}

std::string replaced(std::string text, std::string_view mark, const std::string& by) {
  return text.replace(text.find(mark), mark.size(), by);
}

Finished run_leapcert(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "leapcert");
  return run_capped(std::move(arguments), ".");
}

Finished lower(const std::string& ending, const std::string& text) {
  const ScratchDir scratch;
  scratch.write("empty.p4", "");
  return run_leapcert({"lower", scratch.write("input" + ending, text)});
}

void check_refused(const Finished& finished, const std::string& refusal) {
  static const std::regex place(R"(^\S+:\d+:\d+: error: )");
  const std::string line = finished.err.substr(0, std::min<size_t>(finished.err.find('\n'), 300));
  CAPTURE(refusal);
  CAPTURE(line);
  CHECK(finished.code == 2);
  CHECK(line.find(refusal) != std::string::npos);
  CHECK(std::regex_search(line, place));
}

void check_limits(const std::string& ending, const std::vector<Limit>& limits) {
  for (const Limit& limit : limits) {
    const Finished at = lower(ending, limit.text_of_size(limit.most));
    CHECK_MESSAGE(at.code == 0, std::string(limit.refusal), ": ", at.err.substr(0, 300));
    check_refused(lower(ending, limit.text_of_size(limit.most + 1)), limit.refusal);
  }
}

constexpr const char* kEmptyP4 = "parser P() { state start { transition accept; } }\n";
constexpr size_t kEmptyP4Tokens = 13;

std::string p4(const std::string& statements, const std::string& declarations = "") {
  return fmt::format(
      "#include <core.p4>\n{}\nparser P(packet_in p, inout bit<32> x, in bit<32> y) {{\n"
      "state start {{ {} transition accept; }} }}",
      declarations, statements);
}

std::string p4a(const std::string& statements) { return "q { " + statements + " goto accept }"; }

std::string bmv2(const std::string& sections, const std::string& operations = "",
                 const std::string& transitions = R"("transitions": [])") {
  return fmt::format(
      R"({{"header_types": [{{"name": "t", "fields": [["x", 8]]}}],
           "headers": [{{"name": "h", "id": 0, "header_type": "t"}}], {}
           "parsers": [{{"name": "p", "init_state": "s",
                         "parse_states": [{{"name": "s", "parser_ops": [{}], {}}}]}}]}})",
      sections, operations, transitions);
}
constexpr size_t kBmv2Values = 22;

std::string bmv2_assignment(const std::string& value) {
  return bmv2("", R"({"op": "set", "parameters": [{"type": "field", "value": ["h", "x"]}, )" +
                      value + "]}");
}

std::string tcam(const std::string& key, size_t advance = 1, const std::string& starts = "") {
  return fmt::format(
      "First-Lookup: [0]\nMatch: ([{0}], [{0}]) Next-State: 255/255 Adv: {1} Next-Lookup: [0] "
      "Hdr-Starts: [{2}] # [h-1 (l:1) 0:0]\n",
      key, advance, starts);
}

TEST_CASE("the size of a file") {
  CHECK(lower(".p4a", padded(p4a("") + "//", 64 * kMebi)).code == 0);
  const Finished endless = run_leapcert({"lower", "/dev/zero"});
  for (const Finished& over : {lower(".p4a", padded("", 64 * kMebi + 1)), endless}) {
    CHECK(over.code == 2);
    CHECK(over.err.ends_with("is over the limit of 64 MiB\n"));
  }
}

TEST_CASE("the limits of .p4a") {
  check_limits(".p4a",
               {{"over the limit of 2097152 tokens", 2 * kMebi,
                 [](size_t n) {
                   return p4a(times(n / 5 - 1, "need(0);") + times(n % 5, "accepts_at_end "));
                 }},
                {"name is over the limit of 1024 bytes", 1024,
                 [](size_t n) { return p4a(times(n, "x") + " := 1"); }},
                {"1048577 is over the limit of 1048576 bits", kMebi,
                 [](size_t n) { return p4a(fmt::format("extract(x, {})", n)); }},
                {"constant is over the limit of 1048576 bits", kMebi,
                 [](size_t n) { return p4a("x := " + times(n, "1")); }},
                {"result is over the limit of 1048576 bits", kMebi,
                 [](size_t n) { return p4a(fmt::format("extract(x, {}) y := x ++ 1", n - 1)); }},
                {"state is over the limit of 1048576 bits", kMebi,
                 [](size_t n) { return p4a(fmt::format("consume({}) need(1)", n - 1)); }},
                {"nesting is over the limit of 200 levels", 200,
                 [](size_t n) { return p4a("x := " + times(n, "(") + "1" + times(n, ")")); }},
                {"over the limit of 10000 operations deep", 10'000,
                 [](size_t n) { return p4a("extract(x, 8) x := x" + times(n, " + x")); }}});
}

TEST_CASE("the limits of the P4 preprocessor") {
  check_limits(
      ".p4",
      {{"or 32 MiB", 32 * kMebi, [](size_t n) { return padded(kEmptyP4, n); }},
       {"over the limit of 10000 includes", 10'000,
        [](size_t n) { return times(n, "#include \"empty.p4\"\n") + kEmptyP4; }},
       {"includes are nested more than 200 deep", 200,
        [](size_t n) {
          return "#ifndef D0\n#define D0\n" + std::string(kEmptyP4) + "#include \"input.p4\"\n" +
                 numbered("#elif !defined D{1}\n#define D{1}\n#include \"input.p4\"\n", n - 1) +
                 "#endif\n";
        }},
       {"program has more than 2097152 tokens", 2 * kMebi,
        [](size_t n) { return times(n - kEmptyP4Tokens, ";") + kEmptyP4; }},
       {"macros expand to more than 2097152 tokens", 2 * kMebi,
        [](size_t n) {
          // The definition is 1,002 tokens, and each use is one that makes 1,000.
          const size_t left = n - kEmptyP4Tokens - 1002;
          return "#define M " + times(1000, ";") + "\n" + kEmptyP4 + times(left % 1001, ";") +
                 times(left / 1001, " M");
        }},
       {"nested more than 1000 deep", 1000,
        [](size_t n) {
          return numbered("#define M{1} M{0}\n", n - 1) + fmt::format("#define M0\nM{} ", n - 1) +
                 kEmptyP4;
        }},
       {"nested more than 1000 deep", 1000,
        [](size_t n) { return "#define F(x) x\n" + times(n, "F(") + times(n, ")") + kEmptyP4; }},
       {"nested more than 1000 deep", 1000,
        [](size_t n) { return "#if " + times(n - 2, "!") + "1\n#endif\n" + kEmptyP4; }},
       {"word that is over the limit of 4096 bytes", 4096,
        [](size_t n) { return "#define M x ## " + times(n - 1, "y") + "\n@a(M) " + kEmptyP4; }},
       {"over the limit of 1000 #warning lines", 1000,
        [](size_t n) { return times(n, "#warning w\n") + kEmptyP4; }}});
}

// The parser and its statement take the first levels.
TEST_CASE("every way of nesting in P4 is limited") {
  constexpr const char* kRefusal = "nested more than 1000 deep";
  check_limits(
      ".p4",
      {{kRefusal, 999, [](size_t n) { return p4(times(n, "{") + times(n, "}")); }},
       {kRefusal, 997,
        [](size_t n) { return p4("x = " + times(n, "(") + "y" + times(n, ")") + ";"); }},
       {kRefusal, 997, [](size_t n) { return p4("x = y" + times(n, " + y") + ";"); }},
       {kRefusal, 997,
        [](size_t n) { return p4(numbered("if (y == {0}) x = {1}; else ", n) + ";"); }},
       {kRefusal, 997,
        [](size_t n) { return p4("switch (y) {" + numbered("{0}: {{}} ", n) + "}"); }},
       {kRefusal, 498,
        [](size_t n) {
          return p4("T0 t;", numbered("typedef T{1} T{0};", n) + fmt::format("enum T{} {{A}}", n));
        }},
       {kRefusal, 497,
        [](size_t n) {
          return p4("x = C0;",
                    numbered("const int C{0} = C{1};", n) + fmt::format("const int C{} = 1;", n));
        }},
       {kRefusal, 331, [](size_t n) {
          return p4("S0.apply();",
                    numbered("parser S{0}() {{ state start {{ S{1}.apply(); }} }}", n) +
                        fmt::format("parser S{}() {{ state start {{}} }}", n)) +
                 "package Top(P p); Top(P()) main;";
        }}});
}

TEST_CASE("the limits of P4") {
  check_limits(
      ".p4",
      {{"name is over the limit of 1024 bytes", 1024,
        [](size_t n) { return p4("bit " + times(n, "v") + ";"); }},
       {"bits is over the limit of 1048576", kMebi,
        [](size_t n) { return p4(fmt::format("bit<{}> v;", n)); }},
       {"bits, over the limit of 1048576", kMebi,
        [](size_t n) {
          return p4("H h; p.extract(h);", fmt::format("header H {{ bit<{}> a; bit b; }}", n - 1));
        }},
       {"reads over 1048576 undefined bits", kMebi,
        [](size_t n) {
          return p4(fmt::format("bit<{}> u; bit v; x = u == 0 && v == 0 ? y : x;", n - 1));
        }},
       {"shifted by more than 1048576", kMebi,
        [](size_t n) { return p4(fmt::format("const int i = 1 << {};", n)); }},
       {"number has more than 2097152 bits", 2 * kMebi,
        [](size_t n) {
          return p4(fmt::format("const int i = 1 << 1048576 << {};", n - kMebi - 1));
        }},
       {"more than 65536 parts", 65'536,
        [](size_t n) { return p4(fmt::format("bit[{}] v;", n - 1)); }},
       {"nested more than 64 deep", 64,
        [](size_t n) { return p4("bit" + times(n - 1, "[1]") + " v;"); }},
       {"value set of over 4096 entries", 4096,
        [](size_t n) {
          return replaced(p4("", fmt::format("value_set<bit<32>>({}) s;", n)), "accept;",
                          "select(y) { s: accept; }");
        }},
       {"more than 65536 errors or enum members", 65'536,
        [](size_t n) {
          return "error {" + numbered("E{0},", n - 1) + "PacketTooShort}" + kEmptyP4;
        }},
       {"externs in more than 255 places", 255,
        [](size_t n) { return p4(times(n, "f();"), "extern void f();"); }},
       {"'main' has more than 2000 parts", 2000,
        [](size_t n) {
          return kEmptyP4 + ("package Top(" + numbered("int a{0}, ", n - 2)) + "P p); Top(" +
                 times(n - 2, "0, ") + "P()) main;";
        }},
       {"more than 100000 states", 100'000,
        [](size_t n) {
          // Setting up takes two states, and `start` and the last are two more.
          return "parser P() { state start { transition s0; }" +
                 numbered("state s{0} {{ transition s{1}; }}", n - 4) +
                 fmt::format("state s{} {{ transition accept; }} }}", n - 4);
        }},
       {"within 1024 steps", 1024 / 3,
        [](size_t n) { return p4(fmt::format("for (x = 0; x < {}; x += 1) {{}}", n)); }},
       {"consume nothing is over the limit of 8192 states", 8192 / 4, [](size_t n) {
          return p4(times(n, "p.advance(8); for (x = 0; x < 1; x += 1) {}") + "p.advance(8);");
        }}});
}

TEST_CASE("the lengths whose failures are compared") {
  const auto lower_errors = [](const std::string& length) {
    const ScratchDir scratch;
    const std::string path = scratch.write("input.p4", p4("p.advance(" + length + ");"));
    return run_leapcert({"lower", path, "--claim", "errors"});
  };
  CHECK(lower_errors("y & 1023").code == 0);
  check_refused(lower_errors("x == 0 ? 1024 : y & 1023"), "more than 1024 values");
}

TEST_CASE("the limits of BMv2 JSON") {
  check_limits(
      ".json",
      {{"nested more than 1000 deep", 1000,
        [](size_t n) { return bmv2("\"a\": " + times(n - 1, "[") + times(n - 1, "]") + ","); }},
       {"more than 2097152 values", 2 * kMebi,
        [](size_t n) { return bmv2("\"a\": [" + times(n - kBmv2Values - 2, "0,") + "0],"); }},
       {"1 to 1024 characters", 1024,
        [](size_t n) { return replaced(bmv2(""), "\"h\"", '"' + times(n, "h") + '"'); }},
       {"from 0 to 1048576", kMebi,
        [](size_t n) { return replaced(bmv2(""), "8]", fmt::format("{}]", n)); }},
       {"from 0 to 524288", kMebi / 2,
        [](size_t n) {
          return bmv2_assignment(fmt::format(R"({{"type": "lookahead", "value": [{}, 8]}})", n));
        }},
       {"1 to 16384 hex digits", 16'384,
        [](size_t n) {
          return bmv2_assignment(R"({"type": "hexstr", "value": "0x)" + times(n, "f") + "\"}");
        }},
       {"more than 65536 bits", 65'536,
        [](size_t n) {
          return replaced(bmv2_assignment(R"({"type": "expression", "value": {
                              "type": "expression", "value": {"op": ">>",
                              "left": {"type": "field", "value": ["h", "x"]},
                              "right": {"type": "hexstr", "value": "0x1"}}}})"),
                          "8]", fmt::format(R"({}], ["pad", {}])", n, 8 - n % 8));
        }},
       {"more than 4096 errors", 4096,
        [](size_t n) {
          return bmv2("\"errors\": [" + numbered("[\"E{1}\", {1}], ", n - 1) + "[\"E0\", 0]],");
        }},
       {"from 0 to 4096", 4096,
        [](size_t n) {
          return bmv2(
              fmt::format(
                  R"("parse_vsets": [{{"name": "v", "compressed_bitwidth": 8, "max_size": {}}}],)",
                  n),
              "",
              R"("transition_key": [{"type": "field", "value": ["h", "x"]}],
                 "transitions": [{"type": "parse_vset", "value": "v", "next_state": null}])");
        }},
       {"more than 65536 fields in all", 65'536 / 2, [](size_t n) {
          // A header's validity counts as a field.
          const std::string more =
              numbered(R"({{"name": "h{1}", "id": {1}, "header_type": "t"}},)", n - 1);
          return replaced(bmv2(""), R"("headers": [)", R"("headers": [)" + more);
        }}});
}

TEST_CASE("the limits of parse graphs") {
  const auto with = [](const char* pattern) {
    return [pattern](size_t n) { return fmt::format(fmt::runtime(pattern), n); };
  };
  check_limits(
      ".graph",
      {{"over the limit of 16 MiB", 16 * kMebi, [](size_t n) { return padded("a {} #", n); }},
       {"name is over the limit of 1024 bytes", 1024,
        [](size_t n) { return times(n, "a") + " {}"; }},
       {"over the limit of 524288", kMebi / 2, with("a {{ fields {{ x: {} }} }}")},
       {"over the limit of 1000", 1000, with("a {{ max = {} }}")},
       {"key is over the limit of 1024 bits", 1024,
        with("a {{ pseudo-fields {{ x: {} }} next_header = map(x) {{ 0: b }} }} b {{}}")},
       {"length are over the limit of 16 bits", 16,
        [](size_t n) {
          return fmt::format("a {{ fields {{ x: {}, y: {}, z: * }} length = x * 8 }}", n, 24 - n);
        }},
       {"over the limit of 1048576 assignments", 723,
        with("a {{ fields {{ x: 8 }} next_header = map(x) {{ 0: a }} max = {} }}")}});
}

TEST_CASE("the limits of TCAM tables") {
  check_limits(".tcam",
               {{"over the limit of 16 MiB", 16 * kMebi,
                 [](size_t n) { return padded(tcam("0, 0") + "#", n); }},
                {"key is over the limit of 4096 bytes", 4096,
                 [](size_t n) { return tcam("0" + times(n - 1, ", ff")); }},
                {"over the limit of 65535", 65'535, [](size_t n) { return tcam("0, 0", n); }},
                {"name is over the limit of 1024 bytes", 1024, [](size_t n) {
                   return replaced(tcam("0, 0", 1, "(0, 1, 0)"), "[h", "[" + times(n, "h"));
                 }}});
}

TEST_CASE("the states that a graph unrolls to") {
  // One state starts, and each header takes two but the last.
  const auto lower_chain = [](size_t headers) {
    const ScratchDir scratch;
    const std::string text =
        numbered("h{0} {{ fields {{ x: 8 }} next_header = map(x) {{ 0: h{1} }} }}", headers - 1) +
        fmt::format("h{} {{}}", headers - 1);
    return run_leapcert({"lower", scratch.write("a.graph", text), "--claim", "language"});
  };
  CHECK(lower_chain(50'000).code == 0);
  check_refused(lower_chain(50'001), "over the limit of 100000 states");
}

TEST_CASE("the cells of a manifest") {
  const auto run_batch = [](size_t cells) {
    const ScratchDir scratch;
    scratch.write("a.p4a", p4a(""));
    const std::string table = "name\tleft\tright\texpect\nsame\ta.p4a\ta.p4a\tequivalent\n";
    return run_leapcert(
        {"batch", "--memory", "900", scratch.write("pairs.tsv", table + times(cells - 8, "\t"))});
  };
  CHECK(run_batch(kMebi).code == 0);
  check_refused(run_batch(kMebi + 1), "over the limit of 1048576 cells");
}

constexpr const char* kTooMuchWork = "over the limit of 268435456 steps of work";

TEST_CASE("the work of expanding a parser") {
  // Each sum of a million bits takes about 560,000 steps.
  const auto sums = [](size_t count) {
    return p4a("$x := 1" + times(20, " $x := $x ++ $x") + times(count, " $x := $x + $x"));
  };
  CHECK(lower(".p4a", sums(460)).code == 0);
  check_refused(lower(".p4a", sums(490)), kTooMuchWork);
}

TEST_CASE("a short text cannot multiply sizes that are each within their limits") {
  const std::string doubling = numbered("void f{0}() {{ f{1}(); f{1}(); }}", 30);
  const struct {
    const char* ending;
    std::string text;
    const char* refusal = kTooMuchWork;
  } cases[] = {
      {".p4", p4("f0();", doubling + "void f30() {" + times(1000, ";") + "}")},
      {".p4", p4("f0();", doubling + "void f30() { const int i = 1 << 1000000; }")},
      {".p4", p4("bit<1048576> v; v = v & (~1048576w0 / 3);")},
      {".p4", p4("S0 s;", numbered("struct S{0} {{ S{1} " + times(1000, "n") + "; }}", 40) +
                              "struct S40 { bit[30000] a; }")},
      {".p4",
       p4("S0 s;", numbered("struct S{0} {{ S{1}[0] a; S{1}[0] b; }}", 30) + "struct S30 {}"),
       "more than 65536 parts"},
      {".p4",
       p4("T0 t;", numbered("typedef E<T{1}, T{1}> T{0};", 40) + "extern E<A, B> {} struct T40 {}"),
       "more than 65536 parts"},
      {".p4",
       p4(times(200, " S") + times(200, "}}"),
          "#define S switch (y) {" + times(700, "1: {}") + "2: {"),
       "nested more than 1000 deep"},
      {".p4", p4("f(1);", "extern void f<T>(in bit" + times(200'000, "[1]") + " a);"),
       "nested more than 1000 deep"},
      {".p4", "#define F(a) " + times(3000, "a ") + "\n" + times(3000, "F()"), "2097152 tokens"},
      {".p4", "#if 0\n\"" + times(500'000, "\\\"") + "\n#endif\n", "has no parser"},
      {".p4a",
       p4a("extract(x, 1) $a := x" + times(19, " $a := $a ++ $a") + times(3000, " $b := $a ++ x"))},
      {".json",
       replaced(replaced(bmv2(""), R"(["x", 8])",
                         numbered("[\"{0}" + times(1000, "f") + "\", 8],", 250) + R"(["x", 8])"),
                R"("headers": [)",
                R"("headers": [)" +
                    numbered(R"({{"name": "{1}", "id": {1}, "header_type": "t"}},)", 250))},
      {".graph", "a { fields { x: 16, y: * } length = x" + times(5000, " * x") + " }"},
      {".graph", "a { fields { x: 16, y: * } next_header = map(x) {" + numbered("{0}: a,", 500) +
                     "} max = 1000 length = x * 8 max_length = 524288 }"},
      {".tcam", "First-Lookup: [0]\n" + numbered("Match: ([0, 1], [0, 1]) Next-State: 1/255 Adv: "
                                                 "{1} Next-Lookup: [{0}] Hdr-Starts: []\n",
                                                 3000)}};
  for (const auto& [ending, text, refusal] : cases) {
    check_refused(lower(ending, text), refusal);
  }
}

}  // namespace
}  // namespace leapcert::testing
