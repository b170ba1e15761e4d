// The sequence of headers that a graph or a table reports, as variables that a claim can compare.
#pragma once

#include "prover/lang/api/language.h"
#include "prover/lang/api/work_limit.h"

namespace leapcert::parsergen {

// No run of some parser reports more headers than this, or one that starts further into the packet.
struct HeaderBound {
  uint64_t headers = 0;
  uint64_t bytes = 0;
};

struct Report {
  std::string name;
  // In bytes from the start of the header before. None if it is beyond the bound's `bytes`.
  std::optional<int64_t> distance;

  bool operator==(const Report& that) const = default;
  bool operator<(const Report& that) const {
    return std::tie(name, distance) < std::tie(that.name, that.distance);
  }
};

// An automaton without variables, in which each state reports a fixed list of headers.
struct ReportingParser : LoweredParser {
  explicit ReportingParser(const Terms& terms) : work(terms) {
    refusal_of_conditions = "a parse graph or table keeps no fields that a condition could name";
  }

  // Returns the index of a new state with no cases. Throws `InputError` past a limit.
  Target add_state(const std::string& name, StateNotes notes, uint32_t need, uint32_t consume,
                   std::vector<Report> reported = {});

  std::vector<std::vector<Report>> reports;  // per state
  CoreNames state_names;
  WorkLimit work;  // of the lowering
};

// Nothing if the parser has a cycle.
std::optional<HeaderBound> bound_of(const ReportingParser& parser);

// Adds a shift register with one slot more than the bound allows, and makes its slots the parser's
// fields. On the side that gave the bound the oldest slot stays empty. So if the two sides end with
// equal slots, the other has lost nothing either, and their sequences are equal.
void add_header_log(ReportingParser& parser, const HeaderBound& bound, const LowerContext& context);

}  // namespace leapcert::parsergen
