// Lowers a TCAM table: a state that looks ahead for each way of coming to a table state, and a
// state that consumes for each row taken from there.
#pragma once

#include "prover/parsergen/header_log.h"
#include "prover/parsergen/table.h"

namespace leapcert::parsergen {

// Distances between headers are exact up to `exact_bytes` at least. Throws `InputError`.
std::unique_ptr<ReportingParser> lower_table(const TcamTable& table, const HeaderNames& names,
                                             Terms& terms, uint64_t exact_bytes);

}  // namespace leapcert::parsergen
