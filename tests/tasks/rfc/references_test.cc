// Holds the parsers of certs/rfc to Scapy's packets and tshark's reading of them.
#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"

namespace leapcert::testing {

TEST_CASE("the reference parsers give the RFCs' verdicts, and tshark's fields") {
  // Debian installs Scapy for this Python, which need not be the first on the PATH.
  const bool has_debian_scapy = std::filesystem::exists("/usr/lib/python3/dist-packages/scapy");
  const ScratchDir scratch;
  const Finished finished =
      run_program({has_debian_scapy ? "/usr/bin/python3" : "python3", "-B",
                   project_dir() / "tests/tasks/rfc/compare.py", programs_dir() / "leapcert",
                   project_dir() / "certs/rfc", scratch.dir()});
  CAPTURE(finished.out);
  CAPTURE(finished.err);
  CHECK(finished.code == 0);
}

}  // namespace leapcert::testing
