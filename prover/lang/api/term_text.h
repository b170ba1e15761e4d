// Terms as short text for people. Unlike core text, it is not meant to be read back.
#pragma once

#include <optional>
#include <string>

#include "prover/lang/api/lowered.h"

namespace leapcert {

// Gives a term's name if it has one. It must name every leaf.
using TermNamer = std::function<std::optional<std::string>(Term)>;

// Cut off with an ellipsis after `longest` characters. The time is in proportion to that.
std::string term_text(const Terms& terms, Term term, const TermNamer& namer, size_t longest);

// Decimal up to 8 bits, and otherwise hex.
std::string number_text(const BitVector& value);

// `name`, or "name[bits 4-7]" for a part of its `whole` bits. Bit 0 is the first on the wire.
std::string part_text(const std::string& name, uint32_t offset, uint32_t width, uint32_t whole);

// `text` made `printable`, and cut off with an ellipsis after `longest` characters.
std::string shortened(std::string_view text, size_t longest);

// Up to `most` items, and then how many more there are.
std::string list_text(const std::vector<std::string>& items, std::string_view separator = ", ",
                      size_t most = SIZE_MAX);

// For each variable, the field that is exactly that variable, or null.
std::vector<const Field*> fields_by_variable(const Terms& terms, const LoweredParser& parser);

// For each variable, the name of its field, or else its core name.
std::vector<std::string> variable_names(const Terms& terms, const LoweredParser& parser);

}  // namespace leapcert
