#include "tests/tools/support/frames.h"

#include <algorithm>

#include "prover/core/frame.h"
#include "prover/core/rewrite.h"

namespace leapcert::testing {
namespace {

bool names_pair(const Terms& terms, const Binding& definition, SharedPair pair) {
  std::set<Symbol> named = symbols_of(terms, std::array{definition.value});
  named.insert(definition.location);
  return named.contains(Symbol::variable(Side::left, pair.left)) ||
         named.contains(Symbol::variable(Side::right, pair.right));
}

bool is_only_equated(Terms& terms, const Problem& problem, const RelationEntry& entry,
                     SharedPair pair) {
  const Term left = problem.automata.left.read(terms, pair.left);
  const Term right = problem.automata.right.read(terms, pair.right);
  std::vector<Binding> naming = entry.definitions;
  std::erase_if(naming, [&](const Binding& other) { return !names_pair(terms, other, pair); });
  return naming.size() == 1 && (naming[0] == Binding{terms[right].symbol, left} ||
                                naming[0] == Binding{terms[left].symbol, right});
}

}  // namespace

std::vector<SharedPair> random_frame(Random& random, const Problem& problem) {
  std::vector<SharedPair> frame;
  const auto offer = [&](SharedPair pair) {
    const auto overlaps = [&](SharedPair other) {
      return other.left == pair.left || other.right == pair.right;
    };
    if (std::ranges::none_of(frame, overlaps) &&
        problem.automata.left.variables[pair.left].width ==
            problem.automata.right.variables[pair.right].width) {
      frame.insert(frame.begin() + random.below(frame.size() + 1), pair);
    }
  };
  if (!random.one_in(5)) {
    std::ranges::for_each(problem.claim.shared, offer);
  }
  for (uint32_t left = 0; left < problem.automata.left.variables.size(); ++left) {
    const size_t count = problem.automata.right.variables.size();
    const uint32_t first = random.one_in(3) ? random.below(count + 1) : left;
    for (size_t step = 0; step < count; ++step) {
      offer({left, static_cast<uint32_t>((first + step) % count)});
    }
  }
  return frame;
}

ProofRelation with_frame(Random& random, Terms& terms, const Problem& problem,
                         ProofRelation relation) {
  relation = without_frame(terms, problem, std::move(relation));
  relation.frame = random_frame(random, problem);
  for (uint32_t entry = 0; entry < relation.entries.size(); ++entry) {
    for (uint32_t pair = 0; pair < relation.frame.size(); ++pair) {
      relation.entries[entry].suspended.push_back(pair);
      if (is_only_equated(terms, problem, relation.entries[entry], relation.frame[pair])) {
        put_in_force(terms, relation, entry, pair);
      }
    }
  }
  return relation;
}

void put_in_force(const Terms& terms, ProofRelation& relation, uint32_t entry, uint32_t pair) {
  std::erase(relation.entries[entry].suspended, pair);
  std::erase_if(relation.entries[entry].definitions, [&](const Binding& definition) {
    return names_pair(terms, definition, relation.frame[pair]);
  });
}

void toggle_pair(Random& random, const Terms& terms, ProofRelation& relation, uint32_t entry) {
  if (relation.frame.empty()) {
    return;
  }
  const uint32_t pair = random.below(relation.frame.size());
  std::vector<uint32_t>& suspended = relation.entries[entry].suspended;
  if (std::ranges::binary_search(suspended, pair)) {
    put_in_force(terms, relation, entry, pair);
  } else {
    suspended.insert(std::ranges::lower_bound(suspended, pair), pair);
  }
}

}  // namespace leapcert::testing
