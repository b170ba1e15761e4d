// The limits on NetKAT, tried at the limit and past it.
#include <doctest/doctest.h>

#include "tests/tools/support/capped.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

// Nothing if the checks pass.
std::string complaint_about(const std::string& text, int code = 2) {
  const ScratchDir scratch;
  const Finished finished = run_capped({"leapcert", "check", scratch.write("x.nkpl", text)}, ".");
  CHECK((finished.code == 0 || finished.code == code));
  return finished.code == 0 ? "" : finished.err.substr(0, finished.err.find('\n')) + finished.out;
}

// Each `{}` is the count so far.
std::string numbered(size_t count, const char* part) {
  std::string text;
  for (size_t index = 0; index < count; ++index) {
    text += fmt::format(fmt::runtime(part), index);
  }
  return text;
}

}  // namespace

TEST_CASE("the limits on reading NKPL") {
  const auto bracketed = [](size_t depth) {
    return "check " + std::string(depth - 1, '(') + "dup" + std::string(depth - 1, ')') + " == dup";
  };
  CHECK(complaint_about(bracketed(1000)) == "");
  CHECK(contains(complaint_about(bracketed(1001)), "1000 levels of brackets"));

  const auto with_fields = [](size_t count) {
    return "check skip" + numbered(count, "; @f{}=1") + " !== drop";
  };
  CHECK(complaint_about(with_fields(1000)) == "");
  CHECK(contains(complaint_about(with_fields(1001)), "over the limit of 1000 fields"));

  const auto starred = [](size_t depth) {
    return "check (@a:=1)" + std::string(depth, '*') + " == skip + @a:=1";
  };
  CHECK(complaint_about(starred(3000)) == "");
  CHECK(contains(complaint_about(starred(3001)), "over the limit of 3000 levels"));

  const auto looped = [](size_t depth) {
    return numbered(depth - 1, "for i{} in 1..1 do ") + "check dup == dup";
  };
  CHECK(complaint_about(looped(200)) == "");
  CHECK(contains(complaint_about(looped(201)), "200 imports and loops"));

  CHECK(contains(complaint_about("for i in 0..2147483647 do n = 1"), "over the limit"));
  CHECK(contains(complaint_about("p = rangesum @a 0..2147483647"), "over the limit"));
}

TEST_CASE("past a limit on reasoning, a NetKAT check is undecided") {
  const auto doubled = [](size_t times, const char* start, const char* check) {
    return fmt::format("p = {}\nfor i in 1..{} do p = p; p\ncheck {}", start, times, check);
  };
  CHECK(complaint_about(doubled(8, "dup", "p == p; skip"), 3) == "");
  CHECK(contains(complaint_about(doubled(14, "dup", "p == p; skip"), 3), "10000 derivatives"));
  CHECK(complaint_about(doubled(12, "dup", "p !== drop"), 3) == "");
  CHECK(contains(complaint_about(doubled(17, "dup", "p !== drop"), 3), "65536 steps"));
  CHECK(contains(complaint_about(doubled(18, "dup", "p !== drop"), 3), "200000 states"));

  // In this order of fields, a diagram needs a node for each set of the pairs.
  const std::string pairs = "order = skip" + numbered(40, "; @a{}=1") + "\ncheck skip !== drop" +
                            numbered(40, " + @a{0}=1; @b{0}=1");
  CHECK(contains(complaint_about(pairs, 3), "steps on decision diagrams"));
}

}  // namespace leapcert::testing
