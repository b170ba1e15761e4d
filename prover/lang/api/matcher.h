// Running a text through a language that can do so without an automaton, and gives a tree.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prover/core/bit_vector.h"

namespace leapcert {

struct MatchInput {
  std::string text;
  std::optional<BitVector> bits;  // in place of the text
  std::optional<uint32_t> unit;   // of a symbol, if the user chose one
};

// Places count symbols.
struct MatchResult {
  struct Node {
    std::string rule;
    uint32_t depth = 0;
    uint32_t start = 0;
    uint32_t end = 0;  // not included
    std::string excerpt;
  };
  std::string rule;
  const char* symbol = "";  // "byte"
  size_t length = 0;
  std::vector<Node> tree = {};  // each node before its children; empty if there is no match

  // Where there is none.
  uint32_t reached = 0;
  size_t line = 1;
  size_t column = 1;
  std::string found = {};
  std::vector<std::string> expected = {};
};

class Matcher {
 public:
  virtual ~Matcher() = default;
  virtual MatchResult match(const MatchInput& input) const = 0;  // throws `InputError`
};

}  // namespace leapcert
