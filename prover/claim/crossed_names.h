// Tells when two things that were paired by position have names that say otherwise.
#pragma once

#include <string_view>

namespace leapcert {

// Whether the last parts of two paths are one name, but for case and underscores.
bool are_spelt_alike(std::string_view left, std::string_view right);

// Whether the last part of one path speaks of a source, and that of the other of a destination.
bool name_opposite_ends(std::string_view left, std::string_view right);

}  // namespace leapcert
