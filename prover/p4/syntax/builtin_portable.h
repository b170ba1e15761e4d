// The built-in declarations of PSA and PNA, which have much in common. The widths are those of
// p4c's own targets.
#pragma once

#include <cstdint>
#include <string>

namespace leapcert::p4 {

enum class PortableTarget : uint8_t { plain, dpdk };

std::string psa_declarations(PortableTarget target);
std::string pna_declarations(PortableTarget target);

}  // namespace leapcert::p4
