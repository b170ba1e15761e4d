// Holds the stack of reference parsers to the requirements of a transit device.
#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"

namespace leapcert::testing {
namespace {

// The stack follows one tunnel, so only a row inside a tunnel may be absent.
void check_stack_conforms(const std::vector<std::string>& requirements) {
  std::vector<std::string> arguments = {
      "leapcert", "conform", project_dir() / "certs/rfc/stack/reference.p4#StackParser", "--json"};
  for (const std::string& requirement : requirements) {
    arguments.insert(arguments.end(), {"--only", requirement});
  }
  const Finished finished = run_program(arguments);
  CAPTURE(finished.err);
  REQUIRE(finished.code == 0);
  const nlohmann::json rows = nlohmann::json::parse(finished.out)["rows"];
  CHECK(rows.size() >= requirements.size());
  for (const nlohmann::json& row : rows) {
    CAPTURE(row.dump());
    const bool is_absent_inside = row["verdict"] == "absent" && !row["within"].is_null();
    CHECK((row["verdict"] == "conforms" || is_absent_inside));
  }
}

}  // namespace

// The whole table takes minutes. These rows are where an endpoint's rules or padding would show.
TEST_CASE("the reference stack conforms as a transit device") {
  check_stack_conforms({"geneve.unknown-version", "geneve.version-in-transit",
                        "gtpu.extension-header", "ipv6.no-next-header", "udp.empty-datagram"});
}

}  // namespace leapcert::testing
