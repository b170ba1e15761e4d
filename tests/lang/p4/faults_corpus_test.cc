// Pairs that have misled a front end, and claims that real compiler output must meet.
#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

TEST_SUITE("corpus") {
  TEST_CASE("no pair of faults gets a wrong verdict, and only one is refused") {
    Sources sources;
    for (const ManifestRow& row : read_manifest(sources, corpus_dir() / "faults/p4/pairs.tsv")) {
      CAPTURE(row.name);
      if (row.name == "package_slot") {
        CHECK(contains(input_error_of([&] { prove_checked(command_of(row)); }),
                       "fill different parameters of package"));
      } else {
        CHECK(prove_checked(command_of(row)).verdict() == row.expected);
      }
    }
  }

  TEST_CASE("what p4c makes of a parser that acts on an undefined value refines it") {
    for (const char* name : {"issue314", "issue692-bmv2"}) {
      const std::string stem = corpus_dir() / "p4c/p4_16" / name;
      CHECK(prove_checked({stem + ".p4", stem + "-midend.p4", "--claim", "refines", "-I",
                           corpus_dir() / "p4c/include"})
                .verdict() == Verdict::proved);
    }
  }
}

}  // namespace
}  // namespace leapcert::testing
