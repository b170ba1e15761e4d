#include <doctest/doctest.h>

#include <sstream>

#include "prover/support/files.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"

namespace leapcert::testing {

TEST_CASE("the output that the README shows is real") {
  const ScratchDir scratch;
  std::filesystem::create_directory(scratch.dir() / "build");
  std::filesystem::create_directory_symlink(programs_dir(), scratch.dir() / "build/bin");
  std::filesystem::create_directory_symlink(project_dir() / "certs", scratch.dir() / "certs");

  std::vector<std::pair<std::string, std::string>> examples;  // a command and its output
  std::istringstream readme(read_file(project_dir() / "README.md"));
  bool in_console = false;
  for (std::string line; std::getline(readme, line);) {
    if (line.starts_with("```")) {
      in_console = line == "```console";
    } else if (in_console && line.starts_with("$ ")) {
      examples.emplace_back(line.substr(2), "");
    } else if (in_console) {
      examples.back().second += line + "\n";
    }
  }
  REQUIRE(examples.size() == 3);
  for (const auto& [command, output] : examples) {
    CHECK(run_program({"sh", "-c", command}, scratch.dir()).out == output);
  }
}

}  // namespace leapcert::testing
