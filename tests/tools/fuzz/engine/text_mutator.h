// Changes a text word by word, in ways that often leave it well-formed in any language. Changing
// bytes alone mostly gives syntax errors, and seldom reaches the lowering.
#pragma once

#include <string>

namespace leapcert::fuzz {

std::string mutate_text(std::string text, unsigned seed);

}  // namespace leapcert::fuzz
