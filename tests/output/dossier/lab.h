// A folder with a parser that reads UDP from later fragments, and one that does not.
#pragma once

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/output/report/hostile.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

using Json = nlohmann::ordered_json;
using Words = std::vector<std::string>;

inline const std::string kFault = "ipv4.later-fragment";

struct Lab : ScratchDir {
  Lab() {
    for (const std::string name : {"headers.p4", "reference.p4", "faulty.p4"}) {
      write("src/" + name, example(name));
    }
  }

  Finished leapcert(Words arguments, const std::string& folder = "") const {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(arguments, path(folder));
  }

  // Four requirements keep the tests quick. With the six tunnels, they give 28 rows.
  Finished conform(Words options, const std::string& file = "src/faulty.p4") const {
    options.insert(options.begin(), {"conform", file, "--only", kFault, "--only", "ipv4.layout",
                                     "--only", "ipv4.options", "--only", "ipv6.layout"});
    return leapcert(options);
  }

  std::string read(const std::string& name) const { return read_file(path(name)); }

  void edit(const std::string& name, const std::string& old, const std::string& with) const {
    REQUIRE(contains(read(name), old));
    write(name, replaced(read(name), old, with));
  }

  std::map<std::string, std::string> files_in(const std::string& folder) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path(folder))) {
      if (entry.is_regular_file()) {
        files[entry.path().lexically_relative(path(folder))] = read_file(entry.path());
      }
    }
    return files;
  }
};

inline Json row_of(const Json& table, const std::string& requirement) {
  for (const Json& row : table.at("rows")) {
    if (row["requirement"] == requirement && row["within"].is_null()) {
      return row;
    }
  }
  throw std::out_of_range("no row " + requirement);
}

}  // namespace leapcert::testing
