// What the fuzzers run, and what the tests replay. README.md, beside this file, says how to use
// them.
//
// Each target returns whether it accepted the input. A clean refusal returns false. Any exception
// is a finding.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "prover/lang/api/language.h"

namespace leapcert::fuzz {

using FuzzTarget = std::function<bool(std::string_view input)>;

// `checker`, `small`, and one for each language, under its name.
std::map<std::string, FuzzTarget> all_targets();

// Checks a certificate, and prints what it says.
bool fuzz_checker(std::string_view input);

// Reads a file and lowers it. Further texts follow the file's own, each after a form feed and a
// line with its name: an include, `input.hdrs`, or `filter`. Nothing is read from the disk.
bool fuzz_reader(const Language& language, std::string_view input);

// Reads the input as a batch manifest, as a capture, and as hex.
bool fuzz_small_readers(std::string_view input);

// A `.protocol` file that stands alone.
bool fuzz_protocols(std::string_view input);

}  // namespace leapcert::fuzz
