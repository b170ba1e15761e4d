#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

// open.tsv, beside this manifest, has the pairs that the search decides slowly, or not at all.
TEST_CASE("rewrites of many kinds get their verdicts") {
  CHECK(check_manifest(project_dir() / "tests/engine/rewrites/pairs.tsv") >= 14);
}

}  // namespace leapcert::testing
