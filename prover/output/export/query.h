// A question for an SMT solver: can all of these assertions hold?
#pragma once

#include <map>

#include "prover/core/automaton.h"
#include "prover/engine/search/equalities.h"

namespace leapcert {

// Comments are printable ASCII, one line each.
struct Query {
  struct Assertion {
    std::string comment;
    Term condition;
  };

  std::vector<std::string> description;
  std::map<Symbol, Variable> symbols;  // the name and width of each, but for the variables
  std::vector<Binding> definitions;    // each over symbols that have none
  std::vector<Assertion> assertions;
};

// A script in the logic QF_BV, of a size linear in the DAG of the terms. It leaves out the symbols
// and definitions that no assertion reads.
std::string smtlib_text(const Terms& terms, const Problem& problem, const Query& query);

}  // namespace leapcert
