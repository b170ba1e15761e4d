// Text that must stay text, and sources that hold it.
#pragma once

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {

// Markup, quotes, Graphviz's escapes and entities, and a control character.
inline const std::string kHostileInJson = R"(<i>\"'\\N\\l&lt;&#65;</b>]]>\u001b{})";
inline const std::string kHostileShown = R"(<i>"'\N\l&lt;&#65;</b>]]>\x1b{})";

inline std::string replaced(std::string text, const std::string& old, const std::string& with) {
  for (size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size())) {
    text.replace(at, old.size(), with);
  }
  return text;
}

inline std::string example(const std::string& name) {
  return read_file(project_dir() / "certs/examples" / name);
}

// BMv2's format lets a state have any name.
inline std::string with_hostile_state(const std::string& json) {
  return replaced(json, "\"start\"", "\"" + kHostileInJson + "\"");
}

}  // namespace leapcert::testing
