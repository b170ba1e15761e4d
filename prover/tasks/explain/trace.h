// A run of one parser, in the user's own state and field names.
#pragma once

#include "prover/core/interpreter.h"
#include "prover/lang/api/lowered.h"

namespace leapcert {

struct NamedValue {
  std::string name;
  std::string value;
};

// A stretch of the packet.
struct NamedBits {
  std::string name;
  uint32_t offset = 0;
  uint32_t width = 0;
};

// One run of one of the user's states.
struct TraceStep {
  std::string state;
  std::string place;  // file:line:column, if known
  uint32_t offset = 0;
  std::vector<NamedBits> reads;
  std::vector<NamedValue> keys;
  std::string branch;  // the label of the case taken, if the language has one
};

struct Trace {
  std::vector<TraceStep> steps;
  bool accepted = false;
  bool ran_out = false;  // the last step needed more bits than the packet has
  bool goes_on = false;  // the same, but the packet is only the start of an endless stream
  uint32_t offset = 0;
  std::string error;  // if it failed, and the language says why

  // "accept", "reject (NoMatch)", "packet too short".
  std::string ending() const;
};

struct TracedRun {
  Trace trace;
  Run run;
  std::vector<bool> visited;  // per core state
};

TracedRun trace_run(const Terms& terms, const LoweredParser& parser, const BitVector& packet,
                    const Store& store, const BitVector& noise = {});

// A number, the name of an error or enum member, "undefined", or "absent".
std::string show_field(const Field& field, Evaluator& evaluator);

}  // namespace leapcert
