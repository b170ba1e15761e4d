// What every presentation of a conformance table shares.
#pragma once

#include "prover/tasks/conform/conformance.h"

namespace leapcert::conform {

// "ipv4.options", or "ipv4.options inside vxlan".
std::string row_name(const std::string& requirement, const std::string& within);

// "conforms", or "conforms up to 3".
std::string verdict_words(Outcome outcome, std::optional<uint32_t> up_to);

// "of 60 requirements, 2 deviate, 40 conform, 10 stop, 7 are absent and 1 is unchecked".
std::string counts_in_words(const Conformance& result);

// The tunnels that rows are in, in the order of their first rows. The empty name is for no tunnel.
std::vector<std::string> tunnels_of(const Conformance& result);

// Whether this is a tunnel in which every row is absent.
bool is_unread(const Conformance& result, const std::string& tunnel);

// In the order of the rows.
std::vector<std::string> deviating_frames(const Conformance& result);

// The text of the source line at the `place` of each row, where it is in a file that was read.
using QuotedLines = std::map<std::string, std::string>;
QuotedLines quote_lines(const Conformance& result);

std::string hex_of(std::string_view bytes);

}  // namespace leapcert::conform
