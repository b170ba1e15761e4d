// The relation R, in the form in which a certificate holds it.
#pragma once

#include "prover/search/graph.h"

namespace leapcert {

struct RelationEntry {
  Pair pair;
  std::vector<Binding> definitions;  // each over locations that have none
  std::vector<Term> conjuncts;
  std::vector<uint32_t> successors;
};

struct ProofRelation {
  std::vector<RelationEntry> entries;
  std::vector<uint32_t> initial_entries;
};

// The reachable part of a graph whose facts prove the claim.
ProofRelation extract_relation(const Product& product, const Graph& graph);

}  // namespace leapcert
