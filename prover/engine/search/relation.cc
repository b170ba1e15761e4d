#include <algorithm>
#include <set>

#include "prover/engine/search/graph.h"

namespace leapcert {
namespace {

// A location that holds no representative becomes a definition. In any other, the bits that are not
// their own representatives need a conjunct. A copy of such a location is defined as all of it, so
// that what the two sides compute from it becomes the same gates.
void add_equality(Terms& terms, const Binding& equality, std::map<Term, Term>& partly_fixed,
                  RelationEntry& entry) {
  const std::span<const Term> parts = parts_of(terms, equality.value);
  const auto is_own = [&](Term part) {
    return terms[part].op == Op::leaf && terms[part].symbol == equality.location;
  };
  if (std::ranges::none_of(parts, is_own)) {
    const auto original = partly_fixed.find(equality.value);
    entry.definitions.push_back(
        {equality.location, original != partly_fixed.end() ? original->second : equality.value});
    return;
  }
  if (parts.size() > 1) {
    partly_fixed.emplace(equality.value,
                         terms.leaf(equality.location, 0, terms.width(equality.value)));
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
    std::map<Term, Term> partly_fixed;
    for (const Binding& equality : graph.entries[index].equalities) {
      add_equality(product.terms(), equality, partly_fixed, entry);
    }
  }
  return relation;
}

}  // namespace leapcert
