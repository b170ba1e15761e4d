// The grammars of RFCs.
#include <doctest/doctest.h>

#include <regex>

#include "prover/base/files.h"
#include "prover/lang/abnf/grammar.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

std::filesystem::path folder() { return corpus_dir() / "abnf"; }

std::string shape_of(const abnf::Grammar& grammar, abnf::ElementIndex index) {
  const abnf::Element& element = grammar.elements[index];
  std::string shape = fmt::format("({} {} {} {}", static_cast<int>(element.kind), element.least,
                                  element.most, element.text);
  for (const auto [first, last] : element.values) {
    shape += fmt::format(" {}-{}", first, last);
  }
  for (const abnf::ElementIndex part : element.parts) {
    shape += shape_of(grammar, part);
  }
  return shape + ")";
}

std::map<std::string, std::string> rules_of(const std::string& path) {
  Sources sources;
  const abnf::Grammar grammar = abnf::read_grammar(sources, sources.read(path));
  std::map<std::string, std::string> rules;
  for (const auto& [name, index] : grammar.by_name) {
    rules[name] = shape_of(grammar, grammar.rules[index].body);
  }
  return rules;
}

// As the note of a pair ends, with the sizes of its minimal automata.
std::string sizes_of(const ManifestRow& row) {
  const Request request = command_of(row).request;
  FilePair files(request);
  const Sided<Automaton> automata = files.make_task(0, request)->problem.automata;
  return fmt::format("states {}/{}\n", automata.left.states.size(), automata.right.states.size());
}

// The note of a pair gives a shortest string first, in quotes or as %x values.
size_t shortest_in(const std::string& note) {
  std::smatch found;
  REQUIRE(std::regex_search(note, found, std::regex(R"re(only: (?:"([^"]*)"|%x([0-9A-F.]+)))re")));
  return static_cast<size_t>(found[1].matched ? found.length(1) : (found.length(2) + 1) / 3);
}

}  // namespace

TEST_SUITE("corpus") {
  TEST_CASE("each pair of rules gets its verdict, from minimal automata, with a shortest string") {
    size_t pairs = 0;
    for (const char* manifest : {"pairs.tsv", "pairs-lists.tsv"}) {
      const std::string text = read_file(folder() / manifest);
      Sources sources;
      for (const ManifestRow& row : read_manifest(sources, folder() / manifest)) {
        CAPTURE(row.name);
        const ParserResult result = prove_checked(command_of(row)).parsers.at(0);
        CHECK(result.verdict == row.expected);
        const std::string from_row = text.substr(text.find("\n" + row.name + "\t"));
        CHECK(contains(from_row.substr(0, from_row.find('\n', 1) + 1), sizes_of(row)));
        if (result.counterexample) {
          CHECK(result.counterexample->packet.width() == result.unit * shortest_in(from_row));
        }
        ++pairs;
      }
    }
    CHECK(pairs == 58);
  }

  TEST_CASE("every grammar loads, and one as printed has the rules of its clean file") {
    size_t clean = 0;
    size_t printed = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder())) {
      const std::filesystem::path& path = entry.path();
      CAPTURE(path);
      if (path.extension() == ".abnf") {
        CHECK(rules_of(path).size() > 16);
        ++clean;
      } else if (path.extension() == ".txt") {
        CHECK(rules_of(path) == rules_of(folder() / path.filename().replace_extension(".abnf")));
        ++printed;
      }
    }
    CHECK(clean == 26);
    CHECK(printed == 3);
  }

  TEST_CASE("the grammar of ABNF parses its own text") {
    std::vector<std::string> command = {"leapcert", "run", "rfc7405.abnf#rulelist", "--text-file",
                                        "rfc7405.abnf"};
    CHECK(run_program(command, folder()).out.starts_with("reject: rulelist stops after 68 of"));
    command.emplace_back("--crlf");
    CHECK(run_program(command, folder()).out.starts_with("accept: rulelist matches 2390 bytes"));
  }
}

}  // namespace leapcert::testing
