// The constants with which an automaton compares the bits that each of its states reads.
#pragma once

#include <map>

#include "prover/core/automaton.h"

namespace leapcert {

struct WindowValue {
  uint32_t offset = 0;  // in the window
  BitVector value;
};

// A guard may test the bits at once, or later through a variable. These are hints: they may lack
// some values, and have some that nothing tests.
struct WindowConstants {
  // For each guard, the values that it tests for equality.
  std::vector<std::vector<WindowValue>> keys;
  // By offset and width: the fields that are ordered or computed with, and the constants met.
  std::map<std::pair<uint32_t, uint32_t>, std::vector<BitVector>> numbers;
};

// One for each state. The work is at most proportional to the size of the guards.
std::vector<WindowConstants> window_constants(const Terms& terms, const Automaton& automaton);

}  // namespace leapcert
