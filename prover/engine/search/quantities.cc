#include <algorithm>
#include <unordered_set>

#include "prover/engine/search/hull.h"

namespace leapcert {
namespace {

// Each quantity costs a call of the solver, and a round of the loop that it is in.
constexpr size_t kMaxQuantities = 12;
constexpr uint32_t kMaxQuantityWidth = 32;
// Of the constants that a quantity is compared with, this many at each end give bounds.
constexpr size_t kOuterConstants = 2;

// The variable bits that `term` pads with constants, if it does no more.
std::optional<Term> padded_leaf(const Terms& terms, Term term) {
  std::optional<Term> found;
  for (const Term part : parts_of(terms, term)) {
    if (terms.is_constant(part)) {
      continue;
    }
    if (found || terms[part].op != Op::leaf || terms[part].symbol.kind != Symbol::Kind::variable) {
      return std::nullopt;
    }
    found = part;
  }
  return found;
}

std::vector<mpz_class> limits_from(const std::set<mpz_class>& constants, uint32_t width) {
  const mpz_class sign = mpz_class(1) << (width - 1);
  std::set<mpz_class> limits = {1, sign};
  size_t index = 0;
  for (const mpz_class& constant : constants) {
    if (index < kOuterConstants || index + kOuterConstants >= constants.size()) {
      limits.insert({constant, constant + 1});
    }
    ++index;
  }
  std::erase_if(limits, [&](const mpz_class& limit) { return limit == 0 || limit >= 2 * sign; });
  return {limits.begin(), limits.end()};
}

}  // namespace

Quantities::Quantities(const Product& product, const CounterGuesses& counters) : product_(product) {
  Terms& terms = product.terms();
  for (const Side side : kSides) {
    for (const uint32_t variable : counters.of(side)) {
      leaves_.push_back(product.problem().automata[side].read(terms, variable));
    }
  }
  counters_ = leaves_.size();
  std::unordered_set<Term, TermHash> seen;
  const auto visit = [&](Term root) {
    visit_operands_first(
        terms, root, [&](Term term) { return seen.contains(term); },
        [&](Term term) {
          seen.insert(term);
          note(terms[term]);
        });
  };
  for (const Side side : kSides) {
    for (const State& state : product.problem().automata[side].states) {
      for (const Case& option : state.cases) {
        visit(option.guard);
      }
      for (const Assignment& assignment : state.assignments) {
        visit(assignment.value);
      }
    }
  }
}

void Quantities::note(const Node& node) {
  const Terms& terms = product_.terms();
  const bool compares = node.op == Op::equal || node.op == Op::less;
  if (!compares && node.op != Op::add && node.op != Op::subtract && node.op != Op::multiply) {
    return;
  }
  for (size_t index = 0; index < 2; ++index) {
    const std::optional<Term> leaf = padded_leaf(terms, node.operands[index]);
    if (!leaf) {
      continue;
    }
    const Node& partner = terms[node.operands[1 - index]];
    if (compares && partner.op == Op::constant) {
      compared_with_[*leaf].insert(partner.value.value());
    }
    // What is only matched against constants is a tag, and no number.
    if ((node.op != Op::equal || partner.op != Op::constant) &&
        std::ranges::count(leaves_, *leaf) == 0) {
      leaves_.push_back(*leaf);
    }
  }
}

std::vector<Quantity> Quantities::in(const Pair& pair) const {
  const Terms& terms = product_.terms();
  std::vector<Quantity> quantities;
  for (size_t index = 0; index < leaves_.size() && quantities.size() < kMaxQuantities; ++index) {
    const Node& leaf = terms[leaves_[index]];
    if (leaf.width > 1 && leaf.width <= kMaxQuantityWidth && product_.steers(leaf.symbol, pair)) {
      const auto constants = compared_with_.find(leaves_[index]);
      quantities.push_back({leaves_[index], index < counters_,
                            limits_from(constants != compared_with_.end() ? constants->second
                                                                          : std::set<mpz_class>{},
                                        leaf.width)});
    }
  }
  if (quantities.empty() || !quantities[0].counts) {
    return {};
  }
  return quantities;
}

}  // namespace leapcert
