// Changes a Protobuf message field by field, so that the lengths around the change stay right.
// Changing bytes alone seldom gives a certificate that still parses.
#pragma once

#include <string>

namespace leapcert::fuzz {

// Needs no schema: whatever parses as a message is taken for one.
std::string mutate_message(const std::string& bytes, unsigned seed);

}  // namespace leapcert::fuzz
