// Relations to try on a false claim: damaged ones, and ones that no search has had a hand in.
#pragma once

#include "prover/engine/search/graph.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {

struct RelationDraft {
  Random& random;
  Terms& terms;
  const Problem& problem;
  ProofRelation relation;
};

struct RelationEdit {
  const char* name;
  // Changes this entry, or something near it.
  void (*apply)(RelationDraft&, uint32_t entry);
};

const std::vector<RelationEdit>& relation_edits();

// One entry, with no condition, for every pair of templates that could ever be reached.
std::vector<RelationEntry> all_templates(const Problem& problem);

// Every entry is initial, and a successor of every other.
ProofRelation fully_connected(std::vector<RelationEntry> entries);

// Entries that together stand for the configurations of `entry`: one for each value of a variable
// or buffer that it leaves open. None if it leaves nothing open.
std::vector<RelationEntry> split_by_value(Terms& terms, const Problem& problem,
                                          const RelationEntry& entry);

// The two halves of `entry` under a random condition.
std::vector<RelationEntry> split_at_random(Random& random, Terms& terms, const Problem& problem,
                                           const RelationEntry& entry);

}  // namespace leapcert::testing
