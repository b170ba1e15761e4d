// Runs the statements of an NKPL file, and keeps what they define and ask. It decides nothing.
#pragma once

#include "prover/core/terms.h"
#include "prover/lang/netkat/syntax/expressions.h"

namespace leapcert::netkat {

// The name of the policy that a file's `table` statements make together.
inline constexpr std::string_view kTablesName = "tables";

struct Check {
  Position position;
  Sided<Policy> policies;
  bool equivalent = true;
  std::string counters;  // of the loops around it, as "i = 3, j = 0"
};

// What a `print`, `forward` or `backward` statement shows.
struct Printed {
  Position position;
  std::variant<Value, Policy> what;
};

// It points into the `Sources` that it was read from.
struct Script {
  Policies policies;
  Environment names;
  std::vector<std::string_view> policy_names;  // in the order in which they were first bound
  std::vector<Check> checks;
  std::vector<Printed> printed;
  std::vector<Position> drawings;  // its `graphviz` statements
};

// Reads `file` and what it imports into an empty script. Throws `InputError`.
void run_script(Sources& sources, const SourceFile& file, Script& script);

// The policy that follows the # of `FILE#...`: an expression over the script's names; `3.left` or
// `3.right`, of its third check; or `loops(FROM, HOP)`. Throws `InputError`, which names `origin`.
Policy select_policy(Script& script, const std::string& selector,
                     const std::string& origin = "the policy after #");

}  // namespace leapcert::netkat
