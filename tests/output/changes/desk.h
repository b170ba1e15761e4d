// A scratch folder with versions of one parser, in which `leapcert diff` is run as a user runs it.
#pragma once

#include <doctest/doctest.h>

#include <map>
#include <nlohmann/json.hpp>

#include "tests/output/report/hostile.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

using Json = nlohmann::json;
using Words = std::vector<std::string>;

// The reference parser, with UDP read for these protocols too.
inline std::string with_udp_for(const std::string& cases) {
  return replaced(example("reference.p4"), "PROTOCOL_UDP: parse_udp;",
                  "PROTOCOL_UDP: parse_udp; " + cases + ": parse_udp;");
}

// Every file below a folder, with its content.
inline std::map<std::string, std::string> contents_of(const std::filesystem::path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) {
      files[entry.path().lexically_relative(folder)] = read_file(entry.path());
    }
  }
  return files;
}

struct Desk : ScratchDir {
  Desk() {
    write("headers.p4", example("headers.p4"));
    write("old.p4", example("reference.p4"));
    write("same.p4", example("optimised.p4"));
    write("new.p4", with_udp_for("136"));
  }

  Finished leapcert(Words arguments, const std::string& folder = ".") const {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(arguments, path(folder));
  }

  Json json(Words arguments, int code, const std::string& folder = ".") const {
    arguments.emplace_back("--json");
    const Finished finished = leapcert(arguments, folder);
    REQUIRE_MESSAGE(finished.code == code, finished.out, finished.err);
    return Json::parse(finished.out);
  }

  void check_refused(const Words& arguments, const std::string& reason,
                     const std::string& folder = ".") const {
    const Finished finished = leapcert(arguments, folder);
    CHECK(finished.code == 2);
    CHECK_MESSAGE(contains(finished.err, reason), finished.err);
  }

  // Two versions, with markup in the names of a file and of a state.
  Words hostile_pair() const {
    const std::string name = "``<img src=x>\\|@a [b](c)\x1b.json";
    write("old.json", with_hostile_state(example("bmv2/tunnel.json")));
    write(name, with_hostile_state(example("bmv2/tunnel-faulty.json")));
    return {"old.json", name};
  }
};

}  // namespace leapcert::testing
