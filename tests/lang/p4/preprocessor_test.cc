#include "prover/lang/p4/syntax/preprocessor.h"

#include <doctest/doctest.h>

#include "prover/base/error.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

// The tokens with spaces between, or "file:line:column: message".
std::string preprocessed_file(const std::string& path, const ReadOptions& options = {}) {
  Sources sources;
  std::string text;
  try {
    const p4::Preprocessed list = p4::preprocess(sources, sources.read(path), options);
    for (const p4::Token& token : list.tokens) {
      text.append(text.empty() || token.text.empty() ? "" : " ").append(token.text);
    }
  } catch (const InputError& error) {
    return fmt::format("{}:{}:{}: {}", error.file.substr(error.file.rfind('/') + 1), error.line,
                       error.column, error.message);
  }
  return text;
}

std::string preprocessed(const std::string& text, const ReadOptions& options = {}) {
  const ScratchDir scratch;
  return preprocessed_file(scratch.write("t.p4", text), options);
}

TEST_CASE("macros expand as in C") {
  const std::pair<const char*, const char*> cases[] = {
      {"#define N 8\nbit<N>", "bit < 8 >"},
      {"#define N 8\n#undef N\nN", "N"},
      {"#define F(a, b) b a\nF(1, (2, 3))", "( 2 , 3 ) 1"},
      {"#define F (a)\nF(1)", "( a ) ( 1 )"},
      {"#define F(a) a\nF + F\n(1)", "F + 1"},
      {"#define F() 1\nF()", "1"},
      {"#define A A B\n#define B A\nA", "A A"},
      {"#define F(a) a * G\n#define G(a) F(a)\nF(2)(9)", "2 * 9 * G"},
      {"#define F(a) a\nF(F(1))", "1"},
      {"#define ID(a) a\n#define A ID(A)\nID(A)", "A"},
      {"#define J(a, b) a ## b\n#define N 8\nJ(N, w) J(8, w1) J(, x) J(y, ) J(,)", "Nw 8w1 x y"},
      {"#define J(a, b) a ## b\n#define K(a, b) J(a, b)\n#define N 8\nK(N, w0)", "8w0"},
      {"#define J(a, b, c) a ## b ## c\nJ(x, , z)", "xz"},
      {"#define J(a) hdr. ## a\nJ(ip)", "hdr . ip"},
      {"#define S(a) #a\nS(x  +  \"y\")", R"("x + \"y\"")"},
      {"#define V(a, ...) a(__VA_ARGS__)\nV(f, 1, 2) V(g)", "f ( 1 , 2 ) g ( )"},
      {"#define V(a, rest...) f(a, ## rest)\nV(1) V(1, 2)", "f ( 1 ) f ( 1 , 2 )"},
      {"#define L 1 \\\n  + 2 /* a\nb */ + 3 // c\nL", "1 + 2 + 3"},
      {"// a \\\nstill a comment\nx", "x"},
      {"#define N 1\n\"N // N\" N", "\"N // N\" 1"},
      {"# 7 \"other.p4\"\n#line 9\n#pragma anything\n#\nx", "x"},
  };
  for (const auto& [text, tokens] : cases) {
    CHECK(preprocessed(text) == tokens);
  }
}

TEST_CASE("what cpp prints is read afresh, as p4c does") {
  const std::pair<const char*, const char*> cases[] = {
      {"# A remark, isn't it\n####\n  #! x\na", "a"},
      {"##define A 1\n##undef B\n##A\nA", "A"},
      {"#define HASH #\nHASH hidden\na HASH b", "a # b"},
      {"# remark /*\nshown */", "shown * /"},
      {"/* */ #define A 1\n/*\n*/ /**/ #if 0\nx\n/**/ #endif\nA", "1"},
      {"#if 0\n/* */ #else\nx\n#endif\ny /* */ #undef A", "y # undef A"},
      {"#define F(a) a\nF /* */ (1) F\n#undef G\n(2)", "F ( 1 ) F ( 2 )"},
      {"#def\\\nine A 1\\\n2\nA &\\\n&\\ \n& /* *\\\n/ \"a\\\nb\"", "12 &&& \"ab\""},
      {"#define N 2\n8w0xE+N 8w0xF+N 1..N 1 .. N", "8w0xE + N 8w0xF + 2 1 .. N 1 .. 2"},
      {"#define I(a) a\nI(&&)& I(&)&& I(|)I(+)| I(<)< I(8)w1", "&&& & && |+| < < 8 w1"},
      {"#define J(a, b) a##b\nJ(&&,&) J(/, /) J(a/**/, b)", "&&& / / a b"},
      {"#define N 2\n@a(N ' N\n) N$N", "@ a ( 2 ' N ) 2 $ 2"},
      {"#define N 2\n\"N\n  // it's N\n#ifdef X\nx\n#endif\nN\" N",
       "\"N\n  // it's N\n\n\n\n2\" N"},
      {"#define V(a, ...) f(a __VA_OPT__(,) __VA_ARGS__)\nV(1) V(1, 2)", "f ( 1 ) f ( 1 , 2 )"},
      {"#define V(a, ...) f(a, ## __VA_ARGS__)\nV(1,)", "f ( 1 , )"},
      {"__COUNTER__ __LINE__\n#line 9\n__COUNTER__ __LINE__ __FILE_NAME__", "0 1 1 9 \"t.p4\""},
      {"@pragmatic", "@ pragma tic"},
  };
  for (const auto& [text, tokens] : cases) {
    CHECK(preprocessed(text) == tokens);
  }
}

TEST_CASE("a token keeps its place, and starts a line if it does so for p4c") {
  Sources sources;
  const SourceFile& file = sources.add(
      "t.p4", "#define E\n#define F(a) a +\nx \\\ny\nE z /*\n*/ 1..w F(\nv) u\n# remark\n t");
  std::string places;
  const p4::Preprocessed program = p4::preprocess(sources, file, {});
  for (const p4::Token& token : program.tokens) {
    places += fmt::format("{}{}@{}:{}", token.starts_line ? "\n" : " ", token.text,
                          token.position.line(), token.position.column());
  }
  CHECK(places == "\nx@3:1 y@4:1\nz@5:3\n1@6:4 ..@6:5 w@6:7 v@7:1 +@6:9 u@7:4\nt@9:2 @9:3");
}

TEST_CASE("a missing architecture file is told where it comes from") {
  CHECK(preprocessed("#include <t2na.p4>\n#include <b>\n#error no target") ==
        "t.p4:1:10: cannot find 't2na.p4', which comes with Intel's Tofino SDE, and with p4c in "
        "backends/tofino/bf-p4c/p4include: name its folder with -I, and give -D "
        "__TARGET_TOFINO__=2");
  CHECK(preprocessed("#include \"arch/tna.p4\"").ends_with("-D __TARGET_TOFINO__=1"));
  CHECK(preprocessed("#include <xsa.p4>").ends_with("part of Vivado: name its folder with -I"));
}

TEST_CASE("P4-14 is named, even if an include is missing, and P4-16 is not taken for it") {
  const auto is_old = [](const std::string& text) {
    return preprocessed(text).find("this is P4-14: translate it with p4c") != std::string::npos;
  };
  for (const char* text :
       {"#include \"none.p4\"\nparser start { return ingress; }", "header eth_t eth;",
        "#include \"none.p4\"\n@pragma a (\ntable t { }\n#error no", "metadata m_t m;",
        "action a() { }\ncontrol ingress { }", "#include <tofino/intrinsic_metadata.p4>"}) {
    CHECK_MESSAGE(is_old(text), std::string(text));
  }
  for (const char* text :
       {"typedef bit header_type; header_type f() { return 0; }", "@meter error { A }",
        "typedef bit<8> counter; enum counter E { A = 1 }", "control c() { table t { } apply { } }",
        "@a(; parser p { }) const bit b = 1;", "@pragma a ; table t {\nheader h { }",
        "struct metadata { } metadata f() { }", "#include <core.p4>\nparser P { }",
        "#if 0\nparser start { }\n#endif"}) {
    CHECK_MESSAGE(!is_old(text), std::string(text));
  }
}

TEST_CASE("conditions follow C's precedences and arithmetic") {
  const auto holds = [](const std::string& condition) {
    return preprocessed("#define ONE 1\n#define HAS defined(ONE)\n#if " + condition +
                        "\nyes\n#else\nno\n#endif");
  };
  for (const char* condition :
       {"ONE", "defined ONE && !defined(TWO)", "HAS", "TWO == 0", "1 & 2 == 2", "-1 < 0", "-1 > 0u",
        "010 == 8 && 0x10 == 16L", "-7 / 2 == -3 && -7 % 2 == -1", "-8 >> 1 == -4", "1 << 3 >= 8",
        "1 || 1 / 0", "0 ? 1 / 0 : 2", "(1 + 2) * 3 == 9", "~0 == -1", "(6 ^ 3 | 8) != 5"}) {
    CAPTURE(condition);
    CHECK(holds(condition) == "yes");
    CHECK(holds(fmt::format("!({})", condition)) == "no");
  }
}

TEST_CASE("one branch of a conditional is taken, and the others may hold anything") {
  CHECK(preprocessed("#if 0\n\" it's\n#bogus\n#if 1/0\n#else\na\n#endif\n#elif 1\nb\n#elif 1\nc\n"
                     "#else\nd\n#endif") == "b");
  CHECK(preprocessed("#ifdef X\na\n#endif\n#ifndef Y\nY\n#endif\nX Z", {{}, {"X", "Z=2 + 3"}}) ==
        "a Y 1 2 + 3");
}

TEST_CASE("an include is sought beside its includer, then under -I, then among the built-ins") {
  const ScratchDir scratch;
  scratch.write("my src/a.p4", "beside");
  scratch.write("lib/a.p4", "library");
  scratch.write("lib/core.p4", "own_core");
  scratch.write("lib/once.p4", "#pragma once\nonce");
  const std::string main = scratch.write("my src/main.p4",
                                         "#include \"a.p4\"\n#include <a.p4>\n#include <core.p4>\n"
                                         "#define F <once.p4>\n#include F\n"
                                         "#include \"../lib/once.p4\"\n");
  CHECK(preprocessed_file(main, {{scratch.path("lib")}, {}}) == "beside library own_core once");
  CHECK(preprocessed("#include <core.p4>").find("extern packet_in") != std::string::npos);
}

TEST_CASE("an error in an included file names that file") {
  const ScratchDir scratch;
  scratch.write("inner.p4", "\n  #error no target");
  CHECK(preprocessed_file(scratch.write("t.p4", "#include \"inner.p4\"")) ==
        "inner.p4:2:4: #error no target");
}

TEST_CASE("bad directives are refused at their place") {
  const std::pair<const char*, const char*> cases[] = {
      {"#include <none.p4>", "1:10: cannot find 'none.p4': name its folder with -I"},
      {"#include none", "1:2: expected \"file\" or <file> after #include"},
      {"#include \"t.p4\"", "1:10: includes are nested more than 200 deep"},
      {"\n#if 1", "2:2: this conditional has no #endif"},
      {"#endif", "1:2: this #endif belongs to no #if"},
      {"#if 0\n#else\n#else\n#endif", "3:2: this #else belongs to no #if"},
      {"#if 1 +\n#endif", "1:2: expected a number or a name in this condition"},
      {"#if 1 / 0\n#endif", "1:7: '/' has no value for this right operand"},
      {"#if 8w1\n#endif", "1:5: '8w1' is no C integer of at most 64 bits"},
      {"#if defined\n#endif", "1:5: 'defined' takes the name of a macro"},
      {"#define 1", "1:9: expected the name of a macro"},
      {"#define F(a b)", "1:9: the parameters of macro 'F' are malformed"},
      {"#define F a ##", "1:9: the body of macro 'F' starts or ends with '##'"},
      {"#define F(a) a\nF(1, 2)", "2:1: macro 'F' takes 1 arguments, not 2"},
      {"#define F(a) a\n F(1", "2:2: the arguments of macro 'F' have no ')'"},
      {"@a(\n/**/ #undef A\n)",
       "2:6: p4c takes this directive for text, since a comment comes before it"},
      {"\"\n/**/ #undef A\n\"",
       "2:6: p4c takes this directive for text, since a comment comes before it"},
      {"#define F(a, a)", "1:9: the parameters of macro 'F' are malformed"},
      {"#define F(...) __VA_OPT__(x", "1:16: this '__VA_OPT__' is malformed"},
      {"#define F(...) __VA_OPT__(## x)", "1:16: this '__VA_OPT__' is malformed"},
      {"#pragma push_macro(A)", "1:2: expected (\"NAME\") after '#pragma push_macro'"},
      {"#pragma GCC error \"no\"", "1:2: #pragma GCC error \"no\""},
      {"# line up", "1:3: expected a number after #line, and then at most a \"file\""},
      {"#if '\\377'\n#endif", "1:5: '\\377' is not one ASCII character"},
      {"#define D __DATE__\n D", "2:2: '__DATE__' has no fixed value: give it one with -D"},
      {"__TIME__", "1:1: '__TIME__' has no fixed value: give it one with -D"},
      {"_Pragma(\"once\")", "1:1: '_Pragma' is not supported: write '#pragma'"},
      {"__has_include(<a>)", "1:1: '__has_include' belongs in an #if, with a file in brackets"},
      {"x /* y", "1:3: this comment never ends"},
      {"a\\\nb\\\n  /\\\n* y", "3:3: this comment never ends"},
  };
  for (const auto& [text, error] : cases) {
    CHECK(preprocessed(text) == std::string("t.p4:") + error);
  }
}

TEST_CASE("an expansion that doubles without end is cut off") {
  std::string text = "#define M0 x x x x x x x x x x x x x x x x\n";
  for (int level = 1; level < 40; ++level) {
    text += fmt::format("#define M{} M{} M{}\n", level, level - 1, level - 1);
  }
  CHECK(preprocessed(text + "M39") == "t.p4:41:1: macros expand to more than 2097152 tokens");
}

}  // namespace
}  // namespace leapcert::testing
