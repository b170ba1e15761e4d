// Ties `length()` to the packet. A core automaton cannot know how long its packet is, so the length
// is made to come first: both sides start with the same number of bits left, read an endless
// stream, and fail as on a short packet where they would read more than that. A stream and a length
// are then the same as a packet of that length.
#pragma once

#include "prover/claim/task.h"
#include "prover/core/interpreter.h"

namespace leapcert {

// Restates the task's problem, if either parser asks for the length.
void tie_packet_length(Task& task);

// The length that a counterexample to a tied problem stands for, in bits.
uint64_t tied_length(const Task& task, const Counterexample& example);

// The tied problem, on packets of fewer than 2^`width` bits. Its counterexamples are the task's
// once they have been through `cut_to_length`.
Problem on_short_packets(Task& task, uint32_t width);

// The counterexample with only the low `width` bits of its length, and a packet of that length.
Counterexample cut_to_length(const Task& task, Counterexample example, uint32_t width);

// The same runs of the parsers as they were lowered, for any task.
Counterexample as_lowered(const Task& task, Counterexample example);

}  // namespace leapcert
