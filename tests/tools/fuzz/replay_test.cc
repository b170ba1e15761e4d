#include <doctest/doctest.h>

#include "prover/base/files.h"
#include "prover/lang/registry.h"
#include "tests/tools/fuzz/targets.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> entries_of(const fs::path& folder) {
  const fs::path path = project_dir() / "tests/tools/fuzz" / folder;
  return fs::exists(path) ? std::vector<fs::path>(fs::directory_iterator(path), {})
                          : std::vector<fs::path>();
}

TEST_CASE("every target has seeds, accepts each of them, and survives its past findings") {
  for (const auto& target : fuzz::all_targets()) {
    const std::vector<fs::path> seeds = entries_of("seeds/" + target.first);
    CHECK_MESSAGE(!seeds.empty(), "tests/tools/fuzz/seeds/", target.first, " needs a seed");
    for (const fs::path& seed : seeds) {
      CHECK_MESSAGE(target.second(read_file(seed)), seed);
    }
    for (const fs::path& finding : entries_of("findings/" + target.first)) {
      CAPTURE(finding);
      CHECK_NOTHROW(target.second(read_file(finding)));
    }
  }
}

TEST_CASE("a program that is being fuzzed includes nothing from the disk") {
  const std::string program = "parser P() { state start { transition accept; } }\n";
  const ScratchDir scratch;
  const std::string path = scratch.write("program.p4", program);
  const std::string includer = "#include \"" + path + "\"\n";
  CHECK(fuzz::fuzz_reader(language_of({}, "p4"), includer + "\f" + path + "\n" + program));
  CHECK_FALSE(fuzz::fuzz_reader(language_of({}, "p4"), includer));
}

}  // namespace
}  // namespace leapcert::testing
