// Stand-ins for the architecture files of p4c, for a machine that has none. They declare what a
// parser can reach. Controls are never type-checked, so they need nothing.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace leapcert::p4 {

// The text for `#include <name>`, if there is one.
std::optional<std::string> builtin_include(std::string_view name);

}  // namespace leapcert::p4
