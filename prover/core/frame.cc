#include "prover/core/frame.h"

#include <algorithm>

namespace leapcert {

ProofRelation without_frame(Terms& terms, const Problem& problem, ProofRelation relation) {
  for (RelationEntry& entry : relation.entries) {
    for (uint32_t index = 0; index < relation.frame.size(); ++index) {
      if (!std::ranges::binary_search(entry.suspended, index)) {
        const SharedPair& pair = relation.frame[index];
        entry.definitions.push_back({Symbol::variable(Side::right, pair.right),
                                     problem.automata.left.read(terms, pair.left)});
      }
    }
    entry.suspended.clear();
  }
  relation.frame.clear();
  return relation;
}

}  // namespace leapcert
