// Ladders: runs of states that pass over bits in fixed sizes, and whose ways add up to many
// lengths.
#pragma once

#include <set>

#include "prover/lang/machine/flow.h"

namespace leapcert::p4 {

// Whether a state makes so little use of the packet that it may be in a ladder.
using IsBlind = std::function<bool(uint32_t state)>;

// The states of the ladders of over `few` lengths. All are blind, none is state 0, each comes
// before its targets among them in `reachable_states`, and no sum of their sizes along a way
// overflows 32 bits. The work is charged to `flow`.
std::set<uint32_t> find_ladders(const Flow& flow, const Automaton& automaton,
                                const IsBlind& is_blind, size_t few);

}  // namespace leapcert::p4
