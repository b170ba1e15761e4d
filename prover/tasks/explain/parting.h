// Where two traces of one packet go different ways.
#pragma once

#include "prover/tasks/explain/trace.h"

namespace leapcert {

struct Parting {
  Sided<size_t> step{};  // each side's first step after they part; past the last for its ending
  std::string sentence;
};

// Two parsers need not have states in common, so this is a pointer for the reader and no theorem.
// It is the last state that both run at one offset, if both know the states that come next; and
// otherwise the last offset at which both are between states. Nothing if they go the same way to
// the end.
std::optional<Parting> find_parting(const Sided<Trace>& traces, const LoweredParser& left,
                                    const LoweredParser& right);

}  // namespace leapcert
