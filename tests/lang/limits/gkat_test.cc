// The limits of the GKAT reader, tried at the limit and one past it.
#include <doctest/doctest.h>

#include "tests/tools/support/capped.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

// Nothing if the text is lowered.
std::string refusal_of(const std::string& text) {
  const ScratchDir scratch;
  const Finished finished = run_capped({"leapcert", "lower", scratch.write("x.gkat", text)}, ".");
  CHECK((finished.code == 0 || finished.code == 2));
  return finished.err.substr(0, finished.err.find('\n'));
}

std::string repeated(size_t count, const std::string& part) {
  std::string text;
  while (count-- > 0) {
    text += part;
  }
  return text;
}

}  // namespace

TEST_CASE("the limits of GKAT") {
  const auto nested = [](size_t depth) {
    return repeated(depth, "(if a q ") + "p" + repeated(depth, ")");
  };
  CHECK(refusal_of(nested(2000)) == "");
  CHECK(contains(refusal_of(nested(2001)), "nested more than 2000 deep"));

  const auto with_parts = [](size_t count) {
    return "(test (or" + repeated(count - 2, " a") + "))";
  };
  CHECK(refusal_of(with_parts(1U << 22U)) == "");
  CHECK(contains(refusal_of(with_parts((1U << 22U) + 1)), "over the limit of 4194304 expressions"));

  CHECK(refusal_of(std::string(1024, 'p')) == "");
  CHECK(contains(refusal_of(std::string(1025, 'p')), "over the limit of 1024 bytes"));

  // Each action may be followed by any later one.
  CHECK(
      contains(refusal_of("(seq" + repeated(20000, " (if a p (test b))") + ")"), "over the limit"));
}

}  // namespace leapcert::testing
