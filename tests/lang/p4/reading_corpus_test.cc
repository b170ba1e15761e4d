#include <doctest/doctest.h>

#include <algorithm>

#include "prover/base/error.h"
#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

// The programs below `folder`, in order, without the fragments that they include.
std::vector<std::string> programs_in(const fs::path& folder) {
  std::vector<std::string> paths;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".p4" && entry.path().parent_path().filename() != "include") {
      paths.push_back(entry.path());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

TEST_SUITE("corpus") {
  TEST_CASE("every stage of p4c's output is read, and every parser in it is lowered") {
    RunOptions options;
    options.read.include_dirs = {corpus_dir() / "p4c/include"};
    size_t lowered = 0;
    for (const char* folder : {"octopus", "semantics", "p4c/p4_14", "p4c/p4_16"}) {
      for (const std::string& path : programs_in(corpus_dir() / folder)) {
        try {
          options.parser = 0;
          const size_t count = Runner(path, options).program().parsers().size();
          for (options.parser = 1; options.parser < count; ++options.parser) {
            const Runner later(path, options);
          }
          lowered += count;
        } catch (const InputError& error) {
          // Some files are only included, and p4c drops the parsers that `main` does not use.
          CHECK_MESSAGE(error.message == "this program has no parser", std::string(error.what()));
        }
      }
    }
    CHECK(lowered > 1000);
  }
}

}  // namespace
}  // namespace leapcert::testing
