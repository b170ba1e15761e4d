#include "prover/engine/search/known_bits.h"

#include <algorithm>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

struct Known {
  Term leaf;
  Term value;
};

std::optional<Known> known_from(const Terms& terms, Term condition) {
  const Node& node = terms[condition];
  if (node.op == Op::leaf) {
    return Known{condition, kTrue};
  }
  if (node.op == Op::bit_not && terms[node.operands[0]].op == Op::leaf) {
    return Known{node.operands[0], kFalse};
  }
  if (node.op == Op::equal && terms[node.operands[0]].op == Op::leaf &&
      terms.is_constant(node.operands[1])) {
    return Known{node.operands[0], node.operands[1]};
  }
  return std::nullopt;
}

Substitution substitution_of(Terms& terms, const std::vector<Known>& known) {
  return {terms, [&terms, &known](Term leaf) {
            const Node& node = terms[leaf];
            Term result = leaf;
            for (const auto& [fixed, value] : known) {
              result = overwrite(terms, result, node, terms[fixed], value);
            }
            return result;
          }};
}

void unify_compared(std::span<const SharedPair> compared, Substitution& with_known,
                    Bindings& values) {
  for (Binding& left : values) {
    const auto pair =
        std::ranges::lower_bound(compared, left.location.index, {}, &SharedPair::left);
    if (pair == compared.end() || left.location != Symbol::variable(Side::left, pair->left)) {
      continue;
    }
    const Symbol partner = Symbol::variable(Side::right, pair->right);
    const auto right = std::ranges::lower_bound(values, partner, {}, &Binding::location);
    if (right != values.end() && right->location == partner && right->value != left.value &&
        with_known(left.value) == with_known(right->value)) {
      left.value = right->value = with_known(left.value);
    }
  }
}

}  // namespace

void apply_known_bits(const Product& product, std::span<const SharedPair> compared,
                      Arrival& arrival) {
  constexpr size_t kMaxKnown = 256;  // each is held against each leaf
  Terms& terms = product.terms();
  std::vector<Known> known;
  std::vector<Term> others;
  for (const Term condition : arrival.conditions) {
    if (const std::optional<Known> found = known_from(terms, condition);
        found && known.size() < kMaxKnown) {
      known.push_back(*found);
    } else {
      others.push_back(condition);
    }
  }
  if (known.empty()) {
    return;
  }
  Substitution with_all = substitution_of(terms, known);
  for (const Term condition : others) {
    if (const Term simpler = with_all(condition); simpler != condition) {
      std::ranges::copy(conjuncts_of(terms, simpler), std::back_inserter(arrival.conditions));
    }
  }
  unify_compared(compared, with_all, arrival.values);

  std::vector<Term> decided;
  for (const auto& [location, value] : arrival.values) {
    if (!terms.is_constant(value) && product.steers(location, arrival.pair) &&
        terms.is_constant(with_all(value))) {
      decided.push_back(value);
    }
  }
  const std::vector<Term> deciding = leaves_of(terms, decided);
  std::erase_if(known, [&](const Known& bits) {
    return std::ranges::none_of(
        deciding, [&](Term leaf) { return common_bits(terms[leaf], terms[bits.leaf]) > 0; });
  });
  if (!known.empty()) {
    Substitution with_deciding = substitution_of(terms, known);
    for (Binding& binding : arrival.values) {
      binding.value = with_deciding(binding.value);
    }
  }
}

}  // namespace leapcert
