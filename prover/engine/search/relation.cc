#include <algorithm>
#include <numeric>
#include <set>

#include "prover/core/rewrite.h"
#include "prover/engine/search/graph.h"
#include "prover/engine/search/solved_forms.h"

namespace leapcert {
namespace {

// Locations whose numbers of constant bits differ by less than about this keep their order.
constexpr uint32_t kManyConstantBits = 64;

bool is_own(const Terms& terms, const Binding& equality, Term part) {
  return terms[part].op == Op::leaf && terms[part].symbol == equality.location;
}

// How many bits `add_equality` would have to fix by conjuncts.
uint64_t bits_in_conjuncts(const Terms& terms, const Bindings& equalities) {
  uint64_t total = 0;
  for (const Binding& equality : equalities) {
    uint32_t own = 0;
    for (const Term part : parts_of(terms, equality.value)) {
      own += is_own(terms, equality, part) ? terms.width(part) : 0;
    }
    total += own > 0 ? terms.width(equality.value) - own : 0;
  }
  return total;
}

// The same facts, with the representatives moved out of mostly constant locations if that saves
// conjuncts. `varbit = 0 ++ buffer` costs a proof nothing, while a buffer that is defined from the
// varbit leaves it each of the zeros to prove.
Bindings with_fewer_conjuncts(Terms& terms, const Bindings& equalities) {
  const uint64_t cost = bits_in_conjuncts(terms, equalities);
  if (cost < kManyConstantBits) {
    return equalities;
  }
  Bindings reordered = equalities;
  std::ranges::stable_sort(reordered, {}, [&](const Binding& equality) {
    uint32_t constant = 0;
    for (const Term part : parts_of(terms, equality.value)) {
      constant += terms.is_constant(part) ? terms.width(part) : 0;
    }
    return constant / kManyConstantBits;
  });
  const Naming renamed(terms, reordered);
  return bits_in_conjuncts(terms, renamed.equalities()) < cost ? renamed.equalities() : equalities;
}

// A location that holds no representative becomes a definition. In any other, the bits that are not
// their own representatives need a conjunct. A copy of such a location is defined as all of it, so
// that what the two sides compute from it becomes the same gates.
void add_equality(Terms& terms, const Binding& equality, std::map<Term, Term>& partly_fixed,
                  RelationEntry& entry) {
  const std::span<const Term> parts = parts_of(terms, equality.value);
  if (std::ranges::none_of(parts, [&](Term part) { return is_own(terms, equality, part); })) {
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

bool multiplies_variables(const Terms& terms, Term root) {
  std::set<Term> seen;
  bool found = false;
  visit_operands_first(
      terms, root, [&](Term term) { return seen.contains(term); },
      [&](Term term) {
        seen.insert(term);
        const Node& node = terms[term];
        found = found || (node.op == Op::multiply && !terms.is_constant(node.operands[1]));
      });
  return found;
}

// An entry's conjuncts, over its representatives. One with a product is `as_written` instead if the
// entry fixes a factor: a leap from where it is not fixed then meets the gates that it had before.
std::vector<Term> conjuncts_in(const Product& product, const Graph& graph, EntryIndex index,
                               std::vector<Term>& as_written) {
  Terms& terms = product.terms();
  std::vector<Term> named;
  for (const Term conjunct : graph.entries[index].conjuncts) {
    named.push_back(instantiate(terms, conjunct, graph.valuation(product, index)));
    if (multiplies_variables(terms, conjunct) && !multiplies_variables(terms, named.back())) {
      as_written.push_back(conjunct);
      named.pop_back();
    }
  }
  return conjuncts_of(terms, terms.all_of(named));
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

  ProofRelation relation{{}, successors_of(kStart), graph.frame->pairs()};
  for (const EntryIndex index : kept) {
    std::vector<Term> as_written;
    RelationEntry& entry =
        relation.entries.emplace_back(RelationEntry{graph.entries[index].pair,
                                                    {},
                                                    conjuncts_in(product, graph, index, as_written),
                                                    successors_of(index)});
    entry.suspended = graph.entries[index].suspended;
    if (graph.frame->is_lifted(entry.pair)) {
      entry.suspended.resize(relation.frame.size());
      std::iota(entry.suspended.begin(), entry.suspended.end(), 0);
    }
    std::map<Term, Term> partly_fixed;
    for (const Binding& equality :
         with_fewer_conjuncts(product.terms(), graph.entries[index].equalities)) {
      add_equality(product.terms(), equality, partly_fixed, entry);
    }
    // Defined from a product, a variable would bring the multiplier into every sum that it is in.
    if (!multiplies_variables(product.terms(), product.terms().all_of(entry.conjuncts))) {
      define_solved_variables(product, entry);
    }
    std::ranges::copy(as_written, std::back_inserter(entry.conjuncts));
  }
  return relation;
}

}  // namespace leapcert
