// Realistic frames of a path: with the examples' values, and with true lengths and checksums.
#pragma once

#include "prover/tasks/conform/path.h"

namespace leapcert::conform {

inline constexpr uint32_t kShortestFrame = 60;  // bytes, without the frame check sequence
// A parser may look this far past a header before it takes it.
inline constexpr uint32_t kRoomBytes = 64;

struct Frame {
  // Of layer `index`, or the end of the last one.
  uint32_t start_of(size_t index) const { return starts.at(index); }

  std::string bytes;
  std::vector<Values> values;     // of each layer
  std::vector<uint32_t> starts;   // in bytes
  std::vector<std::string> rest;  // of each layer, after its fixed part
  std::string payload;
  uint32_t depth = 0;  // on its ladder, or 0
};

// A frame of the path with `payload` bytes after its last header, at this depth if a ladder
// measures a layer. Nothing if no values were found that meet the conditions.
std::optional<Frame> example_frame(const Path& path, uint32_t payload, uint32_t depth = 1);

// The frame with these values, rests and payload, but with its lengths and checksums made true.
// Nothing if it is then not of the path.
std::optional<Frame> assemble(const Path& path, Frame frame, bool keeps_omitted_checksums = false);

// Takes `bytes` apart along the path. Nothing if they are not of it.
std::optional<Frame> dissect(const Path& path, const std::string& bytes);

std::string header_bytes(const Protocol& protocol, const Values& values);

// The fields that give the size of a header, or of all that it carries.
std::set<size_t> size_fields(const Protocol& protocol);

}  // namespace leapcert::conform
