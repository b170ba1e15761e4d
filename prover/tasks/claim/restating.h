// Steps that restate a task, where the core cannot state its claim as it stands.
#pragma once

#include "prover/core/interpreter.h"
#include "prover/tasks/claim/task.h"
#include "prover/tasks/claim/undefined_bits.h"

namespace leapcert {

// Ties `length()` to the packet. A core automaton cannot know how long its packet is, so the length
// is made to come first: both sides start with the same number of bits left, read an endless
// stream, and fail as on a short packet where they would read more than that. A stream and a length
// are then the same as a packet of that length.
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

// A grammar against a parser. A grammar matches a whole string and a parser leaves payload, so the
// parser is taken to have the strings that it accepts with no payload.
bool is_grammar_against_parser(const Task& task);

// Makes the side that is no grammar accept only where the packet ends. Throws `InputError` if the
// task cannot be stated so, and otherwise changes nothing unless exactly one side is a grammar.
void compare_as_whole_strings(Task& task);

// Restates the task's problem, if some guard of the left may be undefined. No relation of a claim
// can excuse a run, so both sides then accept on every packet, with their true verdict and offset
// in variables that the claim compares. Only a run that is left out rejects. Throws `InputError`.
void leave_out_undefined_paths(Task& task, UndefinedBits& undefined);

}  // namespace leapcert
