// Holds what `diff` reports to the checker and to plain runs of both versions.
#pragma once

#include "prover/tasks/diff/diff.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

// `arguments` are the two files and their options.
Request diff_request(std::vector<std::string> arguments);

// With a time limit far beyond any need, so that a search without end fails the test.
diff::DiffResult diff_or_give_up(const Request& request);

// One "WHERE | WHAT" for each change, of all parsers, with " (coarse)" after it if it is.
std::vector<std::string> lines_of(const diff::DiffResult& result);
std::string text_of(const diff::DiffResult& result);

// Whether a regular expression matches part of some line.
bool mentions(const diff::DiffResult& result, const std::string& pattern);

// Fails the test unless the list is complete, every certificate is valid and of its kind, and
// every change has a packet that shows it.
void check_evidence(const diff::DiffResult& result);

struct Sampled {
  size_t differing = 0;  // packets that took distinct paths or spoiled distinct outputs
  size_t states = 0;     // of the old version
  size_t states_reached = 0;
  std::string unexplained;  // a line for each packet with a difference that no change admits to
};

Sampled run_random_packets(const diff::DiffResult& result, Random& random,
                           size_t packets_per_state);

}  // namespace leapcert::testing
