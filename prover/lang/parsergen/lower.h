// A TCAM table or a parse graph as a core automaton that reports headers.
#pragma once

#include "prover/lang/parsergen/graph.h"
#include "prover/lang/parsergen/header_log.h"
#include "prover/lang/parsergen/table.h"

namespace leapcert::parsergen {

// Distances between headers are exact up to `exact_bytes` at least. Throws `InputError`.
std::unique_ptr<ReportingParser> lower_table(const TcamTable& table, const HeaderNames& names,
                                             Terms& terms, uint64_t exact_bytes);

// With `regular`, the parser accepts only where the graph comes to its normal end, and not where a
// count runs out. Throws `InputError`.
std::unique_ptr<ReportingParser> lower_graph(const ParseGraph& graph, Terms& terms, bool regular);

}  // namespace leapcert::parsergen
