// Prints the parts of a well-formed certificate as core text, which is valid `.p4a`.
#pragma once

#include "certchecker/format.h"

namespace certchecker {

std::string automaton_text(const Certificate& certificate, Side side);

// A condition of the claim: a line for each shared part, then the condition itself.
std::string condition_text(const Certificate& certificate, uint32_t condition);

// Hex digits with `0x` if the width is a multiple of 4, else binary digits.
std::string constant_text(const std::string& packed, uint32_t width);

// `accept`, `reject`, or the name of a state.
std::string place_name(const format::Automaton& automaton, int32_t place);

}  // namespace certchecker
