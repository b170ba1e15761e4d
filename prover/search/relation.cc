#include "prover/search/relation.h"

#include <algorithm>
#include <set>

namespace leapcert {
namespace {

// A location that holds no representative becomes a definition. In any other, the bits that are not
// their own representatives need a conjunct.
void add_equality(Terms& terms, const Binding& equality, RelationEntry& entry) {
  const std::span<const Term> parts = parts_of(terms, equality.value);
  const auto is_own = [&](Term part) {
    return terms[part].op == Op::leaf && terms[part].symbol == equality.location;
  };
  if (std::ranges::none_of(parts, is_own)) {
    entry.definitions.push_back(equality);
    return;
  }
  uint32_t offset = 0;
  for (const Term part : parts) {
    const Term bits = terms.leaf(equality.location, offset, terms.width(part));
    if (bits != part) {
      entry.conjuncts.push_back(terms.equal(bits, part));
    }
    offset += terms.width(part);
  }
}

}  // namespace

ProofRelation extract_relation(const Product& product, const Graph& graph) {
  const std::vector<EntryIndex> kept = graph.reachable();
  std::vector<std::optional<uint32_t>> numbers(graph.entries.size());
  for (uint32_t number = 0; number < kept.size(); ++number) {
    numbers[kept[number]] = number;
  }
  const auto successors_of = [&](EntryIndex index) {
    std::set<uint32_t> successors;
    for (const Edge& edge : graph.edges_from(index)) {
      if (const std::optional<uint32_t>& number = numbers[edge.to]) {
        successors.insert(*number);
      }
    }
    return std::vector(successors.begin(), successors.end());
  };

  ProofRelation relation{{}, successors_of(kStart)};
  for (const EntryIndex index : kept) {
    RelationEntry& entry = relation.entries.emplace_back(RelationEntry{
        graph.entries[index].pair, {}, graph.premises(product, index), successors_of(index)});
    for (const Binding& equality : graph.entries[index].equalities) {
      add_equality(product.terms(), equality, entry);
    }
  }
  return relation;
}

}  // namespace leapcert
