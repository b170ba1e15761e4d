// Traces as tables, a row per step and a column per parser.
#pragma once

#include "prover/tasks/explain/parting.h"

namespace leapcert {

struct TraceColumn {
  std::string heading;
  const Trace* trace = nullptr;
  std::optional<size_t> marked_step;  // gets a `>`; past the last step, it is the ending
};

// Rows are in the order of their offsets. The middle of a long table is left out.
std::string trace_table(const std::vector<TraceColumn>& columns);

}  // namespace leapcert
