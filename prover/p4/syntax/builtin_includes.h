// Stand-ins for the architecture files of p4c, for a machine that has none. They declare all that
// those do, without the annotations that only a compiler or a control plane reads.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace leapcert::p4 {

// The text for `#include <name>`, if there is one.
std::optional<std::string> builtin_include(std::string_view name);

}  // namespace leapcert::p4
