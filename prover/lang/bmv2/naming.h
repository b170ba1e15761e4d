// Undoes the back end's renaming: finds which parameter each cell of the JSON's storage stands for.
//
// The JSON has no parameters, and does not tell a parser's locals from its results. If the other
// side of the comparison has parameters, each cell takes the name that it has there. Otherwise they
// are `hdr`, `meta` and `standard_metadata`.
#pragma once

#include "prover/lang/api/lowered.h"
#include "prover/lang/bmv2/declarations.h"

namespace leapcert::bmv2 {

// A JSON parser. If the other side is one too, the second to be lowered says what the locals are.
struct CompiledParser : LoweredParser {
  std::map<std::string, std::string> private_results;  // as in `Naming`
  std::map<std::string, std::string> value_sets;  // the file's name, by the one that sides share
  std::set<Numbering> numberings;                 // of the errors and of each enum
  bool may_hold_symbols = false;  // it uses a field that is as wide as an error or an enum
};

struct NamedCell {
  std::string name;                  // "meta.fwd.port"
  std::vector<std::string> aliases;  // the JSON's own first: "scalars.metadata._fwd_port0"
  bool is_input = false;             // it starts with a value from outside the parser
  bool is_result = false;
  // The other side has nothing like it and the switch never reads it again, so it may be a local.
  bool is_private = false;
  const Field* partner = nullptr;  // among the other side's results
};

struct Naming {
  std::vector<Parameter> parameters;
  std::vector<std::vector<NamedCell>> cells;  // per root
  // What the parser uses and is private, though its name is no temporary's: by the name of each
  // result, the header or scalar that it is part of.
  std::map<std::string, std::string> private_results;
  // Those headers and scalars, of either side, that the other side is known to lack.
  std::set<std::string> presumed_locals;
};

// `counterpart` may be null. The result points into it.
Naming name_cells(const Declarations& declarations, const std::string& parser_name,
                  const LoweredParser* counterpart);

}  // namespace leapcert::bmv2
