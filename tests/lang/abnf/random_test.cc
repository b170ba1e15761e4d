// Holds the automata and the verdicts to the matcher, on seeded grammars and all short strings.
#include <doctest/doctest.h>

#include <random>

#include "prover/lang/abnf/matcher.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using abnf::Symbols;

constexpr size_t kLongest = 4;

std::vector<Symbols> strings_shortest_first() {
  std::vector<Symbols> strings = {{}};
  for (size_t next = 0; strings[next].size() < kLongest; ++next) {
    for (const uint32_t symbol : {0x2cU, 0x61U, 0x100U}) {
      strings.push_back(strings[next]);
      strings.back().push_back(symbol);
    }
  }
  return strings;
}

class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {}

  // With the rules `left` and `right`. Lists use its OWS, so that they stay within the alphabet.
  std::string grammar(bool is_recursive) {
    std::string text = "OWS = *%x100\npart = " + element(2, is_recursive) + "\n";
    const std::string left = element(3, true);
    const std::string other = element(2, true);
    const std::string right = pick({"{0} / {1}", "{1}", "({0}) / 1({0}) 0({1})", "[{0}]"});
    return text + "left = " + left + "\nright = " + fmt::format(fmt::runtime(right), left, other);
  }

 private:
  std::string pick(const std::vector<std::string>& options) {
    return options[random_() % options.size()];
  }

  std::string element(int depth, bool may_name) {
    if (depth == 0) {
      const char* name = may_name ? "part" : "%d97";
      return pick({"%s\"a\"", "\",\"", "%x100", "%x61.2C", "\"\"", name, name});
    }
    const std::string form =
        pick({"{0} {1}", "{0} {1}", "({0} / {1})", "({0} / {1})", "[{0}]", "*({0})", "1*({0})",
              "2({0})", "1*2({0})", "#2({0})", "1#({0})"});
    const std::string first = element(depth - 1, may_name);
    const std::string second = element(depth - 1, may_name);
    return fmt::format(fmt::runtime(form), first, second);
  }

  std::mt19937 random_;
};

struct Sample {
  Sample(unsigned seed, bool is_recursive)
      : text(Writer(seed).grammar(is_recursive)),
        path(scratch.write("sample.abnf", text)),
        grammar(abnf::read_grammar(sources, sources.read(path))) {
    request.files = {path + "#left", path + "#right"};
  }

  bool has(Side side, const Symbols& string) const {
    return abnf::match(grammar, grammar.find(name_of(side)).value_or(0), string).accepted();
  }

  ScratchDir scratch;
  Sources sources;
  std::string text;
  std::string path;
  abnf::Grammar grammar;
  Request request;
};

bool accepts(const Task& task, Side side, const Symbols& string) {
  const BitVector packet = abnf::pack(string, task.problem.claim.unit);
  return run_automaton(task.terms, task.problem.automata[side], packet, {}).accepted;
}

}  // namespace

TEST_CASE("automata and verdicts agree with the matcher") {
  const std::vector<Symbols> strings = strings_shortest_first();
  std::map<Verdict, unsigned> verdicts;
  for (unsigned seed = 0; seed < rounds(80); ++seed) {
    Sample sample(seed, false);
    CAPTURE(sample.text);
    const bool is_inclusion = seed % 3 == 0;
    sample.request.claim = is_inclusion ? ClaimKind::inclusion : ClaimKind::language;
    FilePair files(sample.request);
    const std::unique_ptr<Task> task = files.make_task(0, sample.request);
    const auto breaks_claim = [&](const Symbols& string) {
      const bool on_left = sample.has(Side::left, string);
      return on_left != sample.has(Side::right, string) && (on_left || !is_inclusion);
    };
    for (const Symbols& string : strings) {
      for (const Side side : kSides) {
        REQUIRE(accepts(*task, side, string) == sample.has(side, string));
      }
    }
    ProveCommand command;
    command.request = sample.request;
    const ParserResult result = prove_checked(command).parsers.at(0);
    ++verdicts[result.verdict];
    const auto first = std::ranges::find_if(strings, breaks_claim);
    if (!result.counterexample) {
      CHECK(first == strings.end());
      continue;
    }
    const Symbols shown = abnf::unpack(result.counterexample->packet, result.unit);
    CHECK(breaks_claim(shown));
    CHECK((first == strings.end() ? shown.size() > kLongest : shown.size() == first->size()));
  }
  CHECK(verdicts[Verdict::proved] >= 20);
  CHECK(verdicts[Verdict::refuted] >= 20);
  CHECK(verdicts[Verdict::unknown] == 0);
}

TEST_CASE("an unrolled rule has no string that the matcher lacks, and each whose tree is shallow") {
  const std::vector<Symbols> strings = strings_shortest_first();
  unsigned cut_off = 0;
  for (unsigned seed = 0; seed < rounds(80); ++seed) {
    Sample sample(seed, true);
    CAPTURE(sample.text);
    sample.request.files = {sample.path + "#part", sample.path + "#part"};
    sample.request.language_options["--depth"] = seed % 2;
    FilePair files(sample.request);
    const std::unique_ptr<Task> task = files.make_task(0, sample.request);
    const abnf::RuleIndex part = sample.grammar.find("part").value_or(0);
    for (const Symbols& string : strings) {
      const abnf::Match match = abnf::match(sample.grammar, part, string);
      const bool is_too_deep = std::ranges::any_of(match.tree, [&](const abnf::TreeNode& node) {
        return node.rule == part && node.depth > seed % 2;
      });
      const bool accepted = accepts(*task, Side::left, string);
      REQUIRE((accepted == match.accepted() || is_too_deep));
      cut_off += accepted != match.accepted() ? 1 : 0;
    }
  }
  CHECK(cut_off > 0);
}

}  // namespace leapcert::testing
