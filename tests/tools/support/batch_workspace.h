// A scratch folder with a few parsers, in which `leapcert batch` is run as a user runs it.
#pragma once

#include <sys/stat.h>

#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"

namespace leapcert::testing {

// The last three cells of a row.
inline const std::string kPasses = "\twhole.p4a\tparts.p4a\tequivalent\n";
inline const std::string kFails = "\twhole.p4a\tother.p4a\tequivalent\n";
inline const std::string kIsBad = "\twhole.p4a\tbroken.p4a\tequivalent\n";
inline const std::string kHangs = "\twhole.p4a\tpipe.p4a\tequivalent\n";

struct BatchWorkspace : ScratchDir {
  BatchWorkspace() {
    write("whole.p4a", "q { extract(x, 8); select(x[0:3]) { 0x5 => accept } }");
    write("parts.p4a", "a { extract(x, 4); select(x) { 0x5 => b } } b { consume(4); goto accept }");
    write("other.p4a", "q { extract(x, 8); select(x) { 0x50 => accept } }");
    write("broken.p4a", "q { goto <nowhere> }");
    mkfifo(path("pipe.p4a").c_str(), 0600);  // its reader waits until someone writes to it
  }

  void list(const std::string& rows) const {
    write("pairs.tsv", "name\tleft\tright\texpect\tflags\n" + rows);
  }

  Finished batch(std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"leapcert", "batch", "pairs.tsv"});
    return run_program(options, dir());
  }

  std::set<std::string> files_in(const std::string& folder) const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(dir() / folder)) {
      names.insert(entry.path().filename());
    }
    return names;
  }
};

inline std::vector<nlohmann::json> json_lines(const std::string& text) {
  std::vector<nlohmann::json> objects;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    objects.push_back(nlohmann::json::parse(line));
  }
  return objects;
}

// One field of every line, with spaces between.
inline std::string column(const std::string& text, const char* field) {
  std::string values;
  for (const nlohmann::json& object : json_lines(text)) {
    values += (values.empty() ? "" : " ") + object.at(field).get<std::string>();
  }
  return values;
}

}  // namespace leapcert::testing
