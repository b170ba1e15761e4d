#include <doctest/doctest.h>

#include <sstream>

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

TEST_SUITE("corpus") {
  TEST_CASE("every pair of rust-gkat gets its verdict") {
    const ScratchDir scratch;
    std::istringstream index(read_file(corpus_dir() / "gkat/index.tsv"));
    std::string row;
    std::getline(index, row);
    size_t pairs = 0;
    for (std::string name, expected; index >> name >> expected && std::getline(index, row);
         ++pairs) {
      CAPTURE(name);
      std::string path = corpus_dir() / "gkat" / name;
      if (name.ends_with(".xz")) {
        path = scratch.write("pair.txt", run_program({"xz", "--decompress", "--stdout", path}).out);
      }
      const ParserResult result =
          prove_checked({path + "#left", path + "#right", "-j1"}).parsers[0];
      CHECK(result.verdict == (expected == "equivalent" ? Verdict::proved : Verdict::refuted));
      if (row.ends_with("yes\tyes") || (row.ends_with("yes\tno") && expected == "equivalent")) {
        CHECK(result.vacuous == row.ends_with("\tyes"));
      }
    }
    CHECK(pairs == 398);
  }
}

}  // namespace leapcert::testing
