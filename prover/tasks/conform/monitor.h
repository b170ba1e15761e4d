// The automaton that accepts the frames of a class, and keeps the bits of their last header.
#pragma once

#include "prover/core/automaton.h"
#include "prover/tasks/conform/frame.h"

namespace leapcert::conform {

// Each is a part of the one before. A class allows more than is well-formed, since no automaton of
// modest size ties lengths and checksums to a frame. A parser that checks those needs a narrower
// one.
enum class Narrowing {
  none,
  assigned,  // what follows the last header is a known protocol, or else as in the example
  sizes,     // the lengths and the options are those of an example frame
  headers,   // so is all of each header before the last
};

// One path of a class.
struct Member {
  Path path;
  std::vector<Frame> examples;  // by rising depth; never empty
  size_t layers = 0;            // how many of the path's the class speaks of
};

struct FrameClass {
  std::vector<Member> members;
  std::optional<uint32_t> deepest = {};  // on their ladder
  uint32_t room = 0;                     // bytes that must follow the last header
  bool is_padded = false;                // the frame is at least as long as its example
  bool pins_selector = false;            // what follows the last header is as in the example
};

struct Prefix {
  uint32_t bits = 0;
  bool is_zero = false;  // or else anything
};

struct Monitor {
  Automaton automaton;
  std::optional<Term> last_header;  // its fixed part
  std::optional<uint32_t> length;   // the variable that holds `length()`
};

struct MonitorOptions {
  Narrowing narrowing = Narrowing::none;
  Prefix prefix;
  bool keeps_last_header = false;
  bool has_length = false;
};

// It is the right side of a problem. Where paths overlap, a frame belongs to the first.
Monitor build_monitor(Terms& terms, const FrameClass& frames, const MonitorOptions& options);

}  // namespace leapcert::conform
