// A frame and the parser's run on it, for a reader.
#pragma once

#include "prover/tasks/conform/matching.h"

namespace leapcert::conform {

ShownFrame shown_frame(const Path& path, const Frame& frame, const Probe& probe,
                       const Device& device);

// Where the run last filled `header`, or else where it ended. Empty if that is not known.
std::string place_of(const Probe& probe, std::optional<size_t> header, const Device& device);

}  // namespace leapcert::conform
