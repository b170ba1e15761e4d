// The limits of the ABNF reader and matcher, tried at the limit and past it.
#include <doctest/doctest.h>

#include "tests/tools/support/capped.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

// Nothing if the command takes the rule `r`.
std::string refusal_of(const std::string& grammar, std::vector<std::string> arguments = {"lower"},
                       const std::string& text = "") {
  const ScratchDir scratch;
  scratch.write("text", text);
  arguments.insert(arguments.begin(), "leapcert");
  arguments.push_back(scratch.write("x.abnf", grammar) + "#r");
  const Finished finished = run_capped(arguments, scratch.dir());
  CHECK((finished.code == 0 || finished.code == 2));
  return finished.err.substr(0, finished.err.find('\n'));
}

}  // namespace

TEST_CASE("the limits of ABNF") {
  const auto check_limit = [](size_t most, const char* refusal, const auto& grammar_of_size) {
    CHECK(refusal_of(grammar_of_size(most)) == "");
    CHECK(contains(refusal_of(grammar_of_size(most + 1)), refusal));
  };
  check_limit(1U << 20U, "limit of 1 MiB", [](size_t bytes) {
    std::string text = "r = SP\ns = ";
    while (text.size() + 2 <= bytes) {
      text += "#r";
    }
    return text.append(bytes - text.size(), ' ');
  });
  check_limit(1024, "limit of 1024 bytes",
              [](size_t bytes) { return "r = 0" + std::string(bytes, 'n'); });
  check_limit(200, "limit of 200 inside each other", [](size_t depth) {
    return "r = " + std::string(depth, '[') + "SP" + std::string(depth, ']');
  });
  check_limit(0x7fff'ffff, "limit of 2147483647",
              [](size_t value) { return fmt::format("r = %d{}", value); });
  check_limit(100'000, "limit of 100000 states",
              [](size_t states) { return fmt::format("r = {}SP", states - 1); });
  check_limit(2'000, "limit of 4000 levels", [](size_t rules) {
    std::string text = "r = ";
    for (size_t rule = 1; rule < rules; ++rule) {
      text += fmt::format("r{0}\nr{0} = ", rule);
    }
    return text + "%x20";
  });

  CHECK(refusal_of("r = SP [r]", {"lower", "--depth=1000"}).ends_with("4000 levels"));
  CHECK(refusal_of("r = SP", {"lower", "--depth=1000"}) == "");
  CHECK(contains(refusal_of("r = SP", {"lower", "--depth=1001"}), "--depth"));
  CHECK(contains(refusal_of("r = 2000000000[SP]"), "steps of work"));
  CHECK(contains(refusal_of(R"(r = *BIT "1" 40BIT)"), "over the limit"));
  CHECK(contains(refusal_of("r = r r / CR r LF / SP", {"lower", "--depth=99"}), "the limit"));
}

TEST_CASE("the limit of matching against ABNF") {
  const std::vector<std::string> run = {"run", "--text-file=text"};
  const std::string nested = std::string(50'000, '(') + std::string(50'000, ')');
  CHECK(refusal_of(R"-(r = "(" [r] ")")-", run, nested) == "");
  CHECK(refusal_of("r = r r / SP", run, std::string(200, ' ')) == "");
  CHECK(contains(refusal_of("r = r r / SP", run, std::string(2'000, ' ')), "67108864 steps"));
  CHECK(contains(refusal_of("r = 2000000000[SP]", run), "67108864 steps"));
}

}  // namespace leapcert::testing
