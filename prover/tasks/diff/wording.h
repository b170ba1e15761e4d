// A cause in the program's own names.
#pragma once

#include "prover/tasks/diff/cause.h"
#include "prover/tasks/diff/vocabulary.h"

namespace leapcert::diff {

// Which packets meet the condition. `trails` are of the scene that it was made from.
std::string where_text(const Trails& trails, const Condition& condition, const Deadline& deadline);

// How that starts, if the condition is only that a state is reached.
inline constexpr const char* kPacketsThatReach = "packets that reach ";

// The selects that lead to a state of the old version, in brackets, if they are few and plain.
std::string routes_text(const Versions& versions, Target anchor);

// What happens to `outputs` in the scene, and with `is_total` to the verdict and the offset.
std::string what_text(Trails& trails, const Condition& condition, const OutputSet& outputs,
                      bool is_total);

// "left is now left - 4, not left - 3". Empty for a value from the packet, which tells its own
// tale.
std::string steering_text(const Trails& trails, const Steering& steering);

// "now goes through sack", if the new run takes a detour on which it extracts nothing; else empty.
std::string detour_text(const Trails& trails);

// The lines of the cases that the condition rests on, and of the states that write `outputs`.
std::vector<std::string> places_of(const Trails& trails, const Condition& condition,
                                   const OutputSet& outputs);

// The source states from the anchor to where the two runs meet again.
Sided<std::vector<std::string>> states_of(const Trails& trails);

// "a", "a and b", "a, b, c and 4 more".
std::string names_text(const std::vector<std::string>& names);

// file:line, or nothing if the position is unknown.
std::string place_text(Position position);

}  // namespace leapcert::diff
