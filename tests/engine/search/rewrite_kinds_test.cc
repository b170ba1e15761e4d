#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

// open.tsv, beside this manifest, has the pairs that the search does not decide.
TEST_CASE("rewrites of many kinds get their verdicts") {
  CHECK(check_manifest(project_dir() / "tests/engine/rewrites/pairs.tsv") >= 10);
}

}  // namespace leapcert::testing
