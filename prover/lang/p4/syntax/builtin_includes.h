// Stand-ins for the architecture files of p4c, for a machine that has none. They declare all that
// those do, without the annotations that only a compiler or a control plane reads.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace leapcert::p4 {

// The text for `#include <name>`, if there is one.
std::optional<std::string> builtin_include(std::string_view name);

// The built-in declarations of PSA and PNA, which have much in common. The widths are those of
// p4c's own targets.
enum class PortableTarget : uint8_t { plain, dpdk };

std::string psa_declarations(PortableTarget target);
std::string pna_declarations(PortableTarget target);

}  // namespace leapcert::p4
