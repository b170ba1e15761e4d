#include <doctest/doctest.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <sstream>

#include "prover/base/error.h"
#include "prover/lang/p4/syntax/preprocessor.h"
#include "tests/lang/p4/real_cpp.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

// Passes over the annotations that have no bearing on what a program does.
std::vector<std::string_view> meaningful_words(std::span<const p4::Token> tokens) {
  std::vector<std::string_view> words;
  for (size_t index = 0; index + 1 < tokens.size(); ++index) {
    const p4::Token& name = tokens[index + 1];
    if (!tokens[index].is("@") || name.is("optional") || name.is("pure") ||
        name.is("noSideEffects")) {
      words.push_back(tokens[index].text);
    } else if (tokens[++index + 1].is("(")) {
      while (!tokens[index].is(")")) {
        ++index;
      }
    }
  }
  return words;
}

// The text of each top-level declaration.
std::multiset<std::string> declarations_of(const std::string& path, const ReadOptions& options) {
  Sources sources;
  const p4::Preprocessed program = p4::preprocess(sources, sources.read(path), options);
  std::multiset<std::string> declarations;
  std::string text;
  int open = 0;
  for (const std::string_view word : meaningful_words(program.tokens)) {
    text.append(word).append(" ");
    open += word == "{" ? 1 : word == "}" ? -1 : 0;
    if (open == 0 && (word == ";" || word == "}")) {
      declarations.insert(std::exchange(text, ""));
    }
  }
  declarations.erase("; ");
  return declarations;
}

std::string only_in(const std::multiset<std::string>& a, const std::multiset<std::string>& b) {
  std::ostringstream text;
  std::ranges::set_difference(a, b, std::ostream_iterator<std::string>(text, "\n"));
  return text.str();
}

// A constant for each macro that `file` defines, so that their values are compared too.
std::string uses_of_macros(const std::string& file) {
  Sources sources;
  std::istringstream words(sources.read(file).text);
  std::string uses;
  for (std::string word; words >> word;) {
    if (word == "#define" && words >> word) {
      uses += fmt::format("const int of_{0} = {0};\n", word);
    }
  }
  return uses;
}

TEST_SUITE("corpus") {
  TEST_CASE("every P4 file is preprocessed as cpp does it") {
    const ReadOptions options = {
        {corpus_dir() / "p4c/include", corpus_dir() / "p4c/include/bmv2",
         corpus_dir() / "production/include", corpus_dir() / "production/include/tofino"},
        {"__TARGET_TOFINO__=1"}};
    size_t compared = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(corpus_dir())) {
      if (entry.path().extension() != ".p4") {
        continue;
      }
      try {
        if (const Finished cpp = run_cpp(entry.path(), options); cpp.code == 0) {
          check_against_cpp(cpp, entry.path(), options);
          ++compared;
        } else {
          Sources sources;
          CHECK_THROWS_AS(p4::preprocess(sources, sources.read(entry.path()), options), InputError);
        }
      } catch (const InputError& error) {
        CHECK_MESSAGE(entry.path().filename() == "old_dialect.p4", std::string(error.what()));
      }
    }
    CHECK(compared > 1300);
  }

  TEST_CASE("the built-in architecture files declare just what p4c's do") {
    const std::string real = corpus_dir() / "p4c/include";
    const ScratchDir scratch;
    for (const std::string name : {"core", "v1model", "bmv2/psa", "dpdk/psa", "pna", "dpdk/pna",
                                   "ebpf_model", "ubpf_model", "xdp_model"}) {
      const std::string path =
          scratch.write("t.p4", fmt::format("#include <core.p4>\n#include <{}.p4>\n{}", name,
                                            uses_of_macros(fmt::format("{}/{}.p4", real, name))));
      for (const std::string version :
           {"NONE", "V1MODEL_VERSION=20200407", "V1MODEL_VERSION=20200408",
            "UBPF_MODEL_VERSION=20200514"}) {
        INFO(name, " with ", version);
        const auto ours = declarations_of(path, {{}, {version}});
        const auto theirs = declarations_of(path, {{real}, {version}});
        CHECK(theirs.size() > 7);
        CHECK(only_in(ours, theirs) == "");
        CHECK(only_in(theirs, ours) == "");
      }
    }
  }
}

}  // namespace
}  // namespace leapcert::testing
