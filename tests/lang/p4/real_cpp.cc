#include "tests/lang/p4/real_cpp.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <sstream>

#include "prover/base/text.h"
#include "prover/lang/p4/syntax/preprocessor.h"

namespace leapcert::testing {

Finished run_cpp(const std::string& path, const ReadOptions& options) {
  std::vector<std::string> command = {"cpp",    "-C",
                                      "-undef", "-nostdinc",
                                      "-x",     "assembler-with-cpp",
                                      "-w",     "-fno-diagnostics-show-caret",
                                      path};
  for (const std::string& folder : options.include_dirs) {
    command.push_back("-I" + folder);
  }
  for (const std::string& definition : options.defines) {
    command.push_back("-D" + definition);
  }
  return run_program(command);
}

// Without blank lines, line markers and `#pragma` lines.
static std::vector<std::string> printed_lines(std::string_view text) {
  std::vector<std::string> lines;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);) {
    const bool is_marker = line.starts_with("# ") && is_digit(line[2]);
    if (line.find_first_not_of(' ') != std::string::npos && !is_marker &&
        !line.starts_with("#pragma")) {
      lines.push_back(line);
    }
  }
  return lines;
}

size_t check_against_cpp(const Finished& cpp, const std::string& path, const ReadOptions& options) {
  REQUIRE_MESSAGE(cpp.code == 0, cpp.err);
  Sources sources;
  const p4::Preprocessed program = p4::preprocess(sources, sources.read(path), options);
  const std::vector<std::string> ours = printed_lines(program.text);
  const std::vector<std::string> theirs = printed_lines(cpp.out);
  const auto [our_line, their_line] = std::ranges::mismatch(ours, theirs);
  const std::string before = our_line == ours.begin() ? "" : our_line[-1];
  INFO(path, ", after: ", before);
  CHECK((our_line == ours.end() ? "the end" : *our_line) ==
        (their_line == theirs.end() ? "the end" : *their_line));
  return static_cast<size_t>(our_line - ours.begin());
}

}  // namespace leapcert::testing
