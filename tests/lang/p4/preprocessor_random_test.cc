// Seeded texts, of which the preprocessor must print just what cpp prints. One run of cpp takes
// many cases.
#include <doctest/doctest.h>

#include "prover/base/error.h"
#include "prover/lang/p4/syntax/preprocessor.h"
#include "tests/lang/p4/real_cpp.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

using Choices = std::vector<std::string>;

const Choices kMacroNames = {"A", "B", "F", "G", "V"};
const Choices kWordsAndNumbers = {"x", "L", "e", "AB", "1", "8w0xE", "0x1p", ".5", "1..", "$", "é"};
const Choices kSymbols = {"+",  "-",  "&", "&&", "|", "<",  ">", "=", ".", "...",  ":",   "%",
                          "<=", "->", "@", "{",  "}", "<<", "!", "^", ";", "\\ x", " / ", " * "};
const Choices kQuotesAndComments = {"\"A\\\"\"", "'A'",     "L\"B\"",
                                    "\"//\"",    "/* A */", "__COUNTER__"};

class CppCases {
 public:
  explicit CppCases(uint32_t seed) : random_(seed) {}

  std::string macros() {
    std::string text = "#line 1\n#undef A\n#undef B\n#undef F\n#undef G\n#undef V\n";
    text +=
        define("A", {}) + define("B", {}) + define("F(a)", {"a"}) + define("G(a, b)", {"a", "b"});
    text += random_.one_in(4) ? define("V(r...)", {"r"}, true)
                              : define("V(a, ...)", {"a", "__VA_ARGS__"}, true);
    for (int line = 0; line < 3; ++line) {
      text += pick({"", "", "", " ", "   ", "# ? ", "##define ", "#! ", "; #undef "});
      text += pieces({}, 2, true);
      text += pick({"\n", "\n", "\n", " // A\n", " it's A\n", " \"A\n", "\n#undef B\n", "\n#\n"});
    }
    return with_splices(text + ";\n");
  }

  std::string condition() {
    const std::string text = expression(3);
    return fmt::format("#if {0}\nyes {0}\n#elif ({0}) - 1 < 0\nsigned {0}\n#else\nno {0}\n#endif\n",
                       text);
  }

 private:
  std::string pick(const Choices& choices) { return choices[random_.below(choices.size())]; }

  std::string define(const std::string& head, const Choices& parameters, bool is_variadic = false) {
    std::string body = pieces(parameters, 1, false);
    if (is_variadic && random_.one_in(2)) {
      body += pick({" ", "+", " x ## ", " #", " a ## "}) + "__VA_OPT__(";
      body += pieces(parameters, 1, false) + ")";
      body += pick({"", " ", "&", "## x", "## a"});
    } else if (is_variadic && random_.one_in(2)) {
      body += pick({", ## ", ",##"}) + parameters.back();
    }
    return fmt::format("#define {} {}\n", head, body);
  }

  std::string pieces(const Choices& parameters, int depth, bool in_text) {
    std::string text;
    for (uint32_t count = random_.below(5); count > 0; --count) {
      text += piece(parameters, depth, in_text);
      if (count > 1) {
        text += !in_text && random_.one_in(4) ? pick({"##", " ## "}) : pick({"", " "});
      }
    }
    return text;
  }

  std::string piece(const Choices& parameters, int depth, bool in_text) {
    if (!parameters.empty() && random_.one_in(2)) {
      const std::string before = pick({"", "", "", " #"});
      return before + pick(parameters);
    }
    switch (random_.below(depth > 0 ? 11 : 7)) {
      case 0:
        return pick(kWordsAndNumbers);
      case 1:
      case 2:
      case 3:
        return pick(kSymbols);
      case 4:
        return random_.one_in(4) ? about_lines_ : pick(kQuotesAndComments);
      case 5:
      case 6:
        return pick(kMacroNames);
      default:
        return call(parameters, depth - 1, in_text);
    }
  }

  std::string call(const Choices& parameters, int depth, bool in_text) {
    const std::string name = pick({"F", "G", "V", ""});
    const auto gap = [&] {
      return in_text && random_.one_in(5) ? pick({"\n", " // /*/\n", "\n#undef A\n"}) : "";
    };
    std::string text = name + gap() + "(";
    for (uint32_t left = name == "G" ? 2 : name == "V" ? random_.between(1, 3) : 1; left > 0;) {
      text += gap();
      text += pieces(parameters, depth, in_text) + (--left > 0 ? "," : ")");
    }
    return text;
  }

  // cpp repeats some bytes in a comment that runs on from a line with a splice.
  std::string with_splices(std::string text) {
    const size_t place = random_.below(text.size());
    const bool is_near = text.substr(text.find('\n', place)).starts_with("\n */");
    const bool cuts_character = static_cast<unsigned char>(text[place]) > '~';
    return is_near || cuts_character ? text : text.insert(place, pick({"\\\n", "\\ \n"}));
  }

  std::string expression(int depth) {
    if (depth == 0 || random_.one_in(6)) {
      return pick({"0",
                   "1",
                   "2",
                   "3u",
                   "63",
                   "64",
                   "017",
                   "0b11",
                   "0xffffffffffffffff",
                   "5LL",
                   "N",
                   "9223372036854775807",
                   "'a'",
                   "'\\n'",
                   "'\\101'",
                   "'\\x7f'",
                   "defined N",
                   "defined(__STDC__)",
                   "__ASSEMBLER__",
                   "true"});
    }
    const std::string left = expression(depth - 1);
    const std::string right = expression(depth - 1);
    switch (random_.below(8)) {
      case 0:
        return pick({"- ", "+ ", "~", "!"}) + left;
      case 1:
        return fmt::format("({}, {})", left, right);
      case 2:
        return fmt::format("{} ? {} : {}", left, right, expression(depth - 1));
      default:
        return fmt::format("{} {} {}", random_.one_in(2) ? left : "(" + left + ")",
                           pick({"+", "-", "*", "/", "%", "<<", ">>", "<", ">",
                                 "<=", ">=", "==", "!=", "&", "|", "^", "&&", "||"}),
                           right);
    }
  }

  Random random_;
  // Never both, since cpp counts the lines of a comment again if `##` meets it.
  std::string about_lines_ = pick({"__LINE__", " /* ' \n */"});
};

bool is_preprocessed(const std::string& text) {
  Sources sources;
  try {
    p4::preprocess(sources, sources.add("case.p4", text), {});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// The cases that we read must come out as from cpp, and cpp must refuse the others.
void check_cases(const std::function<std::string(CppCases&)>& make, unsigned count) {
  const ScratchDir scratch;
  std::string read;
  std::string refused;
  std::vector<std::string> refused_names;
  for (uint32_t seed = 0; seed < count; ++seed) {
    CppCases cases(seed);
    const std::string text = make(cases);
    if (is_preprocessed(text)) {
      read += fmt::format("seed {}\n{}", seed, text);
    } else {
      refused_names.push_back(scratch.write(fmt::format("{}.p4", seed), text));
      refused += fmt::format("#include \"{}\"\n", refused_names.back());
    }
  }
  const std::string path = scratch.write("read.p4", read);
  CHECK(check_against_cpp(run_cpp(path), path) > count);
  CHECK(refused_names.size() < count / 4);
  const std::string errors = run_cpp(scratch.write("refused.p4", refused)).err;
  for (const std::string& name : refused_names) {
    CHECK_MESSAGE(errors.find(name + ":") != std::string::npos, name);
  }
}

TEST_CASE("random macros, remarks, quotes and splices are printed as cpp prints them") {
  check_cases(&CppCases::macros, rounds(1500));
}

TEST_CASE("random conditions have the values that cpp gives them") {
  check_cases(&CppCases::condition, rounds(1000));
}

TEST_CASE("includes are found, numbered and named as cpp does it") {
  const ScratchDir scratch;
  const std::string place = "__FILE__ __LINE__ __INCLUDE_LEVEL__ __BASE_FILE__\n";
  const std::string next =
      place + "#if __has_include_next(<a.p4>)\n#include_next \"a.p4\"\n#endif\n";
  for (const char* name : {"src/a.p4", "one/a.p4", "two/a.p4"}) {
    scratch.write(name, next);
  }
  scratch.write("two/it's  b.p4", place + "F");
  scratch.write("two/sub/c.p4", "#pragma once\n#include \"d.p4\"\n");
  scratch.write("two/sub/d.p4", place);
  scratch.write("one/sub/c.p4/folder", "");
  const std::string main = scratch.write("src/main.p4", R"(#define F(x) #x
#include "a.p4"
#include <a.p4> // remark
#include_next <a.p4>
#include <it's  b.p4>
(1)
#include <sub//c.p4>
#define PATH(name) <sub/name.p4>
#include PATH(c)
#include PATH(d)
#include F(sub/d.p4)
#import <sub/d.p4>
#if __has_include(<none.p4>) || !__has_include(PATH(d)) || !defined __has_include
wrong
#endif
#line 70 "else/where.p4"
__FILE__ __LINE__
# 7 "marker.p4"
#line WIDTH
__FILE__ __LINE__
#pragma push_macro("WIDTH")
#undef WIDTH
WIDTH
#pragma pop_macro("WIDTH")
WIDTH
#if 0
/* hidden */ #else
it's /*
#endif
)");
  const ReadOptions options = {
      {scratch.path("one"), scratch.path("one/."), scratch.path("two"), scratch.path("")},
      {"WIDTH=8"}};
  CHECK(check_against_cpp(run_cpp(main, options), main, options) == 18);
}

}  // namespace
}  // namespace leapcert::testing
