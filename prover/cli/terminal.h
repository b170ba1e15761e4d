// The standard output and error streams.
#pragma once

#include <string_view>

namespace leapcert {

// Throws `InputError` if the text cannot be written, so that a full disk does not pass for success.
void print(std::string_view text);

// Writes a line to standard error.
void print_diagnostic(std::string_view text);

}  // namespace leapcert
