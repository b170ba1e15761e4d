// Proving from tests. Every certificate is checked again here, from its bytes.
#pragma once

#include "prover/tasks/batch/manifest.h"

namespace leapcert::testing {

// `leapcert prove` with these arguments, in process. Fails the test if a certificate is not valid,
// or is of the other verdict. Lets `InputError` through.
ProveResult prove_checked(const std::vector<std::string>& arguments);
ProveResult prove_checked(const ProveCommand& command);

// The same for two texts, written to files with this ending. Gives the first parser's result.
ParserResult prove_texts(const std::string& ending, const std::string& left,
                         const std::string& right, std::vector<std::string> flags = {});

// Checks that every row gets its expected verdict, and returns how many rows there are.
size_t check_manifest(const std::string& path, const std::string& more_flags = "");

// The diagnostic of the `InputError` that `action` throws, or "no error".
std::string input_error_of(const std::function<void()>& action);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace leapcert::testing
