// Pairs of problems that differ by one misreading, of which one holds and the other does not. A
// prover with that bug would search on one, and attach what it found to the other.
#pragma once

#include "prover/engine/search/decide.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

struct Misreading {
  const char* name;
  // Keeps the variables and the number of states.
  std::function<void(Random&, Terms&, Problem&)> apply;
};

const std::vector<Misreading>& misreadings();

// The checker has no say in which is which.
struct Twins {
  Terms terms;
  Problem holds;           // by the search, and by running all short packets
  ProofRelation relation;  // with no frame
  Problem fails;           // by the interpreter, on `example`
  Counterexample example;
};

// Draws problems until the misreading changes the answer to one.
Twins find_twins(Random& random, const Misreading& misreading);

using Evidence = std::variant<ProofRelation, Counterexample>;

// The search's answer, or nothing if it gives up. Fails the test if the interpreter does not
// confirm a counterexample.
std::optional<Evidence> settle(Terms& terms, const Problem& problem);

}  // namespace leapcert::testing
