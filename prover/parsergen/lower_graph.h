// Lowers a parse graph, with its counters unrolled into states.
#pragma once

#include "prover/parsergen/graph.h"
#include "prover/parsergen/header_log.h"

namespace leapcert::parsergen {

// With `regular`, the parser accepts only where the graph comes to its normal end, and not where a
// count runs out. Throws `InputError`.
std::unique_ptr<ReportingParser> lower_graph(const ParseGraph& graph, Terms& terms, bool regular);

}  // namespace leapcert::parsergen
