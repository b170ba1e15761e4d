#include <doctest/doctest.h>

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

TEST_CASE("a page states a frame once, and says in which rows a pair may differ") {
  const ScratchDir scratch;
  const Finished reported =
      run_program({"leapcert", "report", project_dir() / "tests/format/v2/proofs", "-o", "pages"},
                  scratch.dir());
  REQUIRE_MESSAGE(reported.code == 0, reported.err);
  const std::string page = read_file(scratch.path("pages/late-write.cert.html"));
  for (const char* text : {"The same on both sides: x, y.", "May differ: x.", "suspended: x"}) {
    CAPTURE(text);
    CHECK(contains(page, text));
    CHECK(page.find(text) == page.rfind(text));
  }
  CHECK(page.find("<b>r</b>") < page.find("May differ"));
  CHECK(page.find("May differ") < page.find("<b>accept</b>"));
}

}  // namespace leapcert::testing
