#include "prover/engine/search/lead.h"

#include <algorithm>

#include "prover/core/rewrite.h"
#include "prover/engine/search/graph.h"

namespace leapcert {
namespace {

// Names terms after some locations. One that holds `x + 1` also gives `x` a name.
class Rewinding {
 public:
  Rewinding(Terms& terms, Bindings held) : terms_(terms) {
    for (size_t index = 0, size = held.size(); index < size; ++index) {
      const Node& sum = terms[held[index].value];
      if (sum.op == Op::add && terms.is_constant(sum.operands[1])) {
        const Term moved = terms.leaf(held[index].location, 0, sum.width);
        held.push_back(
            {{kRewound, Side::left, static_cast<uint32_t>(rewound_.size())}, sum.operands[0]});
        rewound_.push_back(terms.subtract(moved, sum.operands[1]));
      }
    }
    naming_ = std::make_unique<Naming>(terms, held);
  }

  std::optional<Term> express(Term term) {
    const std::optional<Term> named = naming_->express(term);
    if (!named || rewound_.empty()) {
      return named;
    }
    return Substitution(terms_, [this](Term leaf) {
      const Node& node = terms_[leaf];
      return node.symbol.kind == kRewound
                 ? terms_.slice(rewound_[node.symbol.index], node.offset, node.width)
                 : leaf;
    })(*named);
  }

 private:
  // The search's terms hold no state's noise, so its symbols are free.
  static constexpr Symbol::Kind kRewound = Symbol::Kind::noise;

  Terms& terms_;
  std::vector<Term> rewound_;
  std::unique_ptr<Naming> naming_;
};

}  // namespace

Lead lead_of(const Product& product, const Arrival& arrival) {
  Terms& terms = product.terms();
  const Pair& pair = arrival.pair;
  const auto waits = [&](Side side) {
    return pair[side].has_buffer() &&
           (is_finished(pair[other(side)].place) || pair[side].count > pair[other(side)].count);
  };
  if (!waits(Side::left) && !waits(Side::right)) {
    return {};
  }
  const Side waiting = waits(Side::left) ? Side::left : Side::right;
  Bindings held;
  std::ranges::copy_if(arrival.values, std::back_inserter(held), [&](const Binding& value) {
    return value.location.side == waiting && product.steers(value.location, pair);
  });
  Rewinding naming(terms, held);

  Lead lead;
  for (const Term condition : arrival.conditions) {
    const std::optional<Term> named = naming.express(condition);
    for (const Term fact : conjuncts_of(terms, named.value_or(kTrue))) {
      lead.conditions.push_back(fact);
      if (symbols_of(terms, {&fact, 1}).contains(Symbol::buffer(waiting))) {
        lead.key.push_back(fact);
      }
    }
  }
  for (const auto& [location, value] : arrival.values) {
    if (location.side == waiting || location.kind != Symbol::Kind::variable ||
        terms.is_constant(value) || !product.steers(location, pair)) {
      continue;
    }
    if (const std::optional<Term> named = naming.express(value);
        named && terms[*named].op != Op::leaf) {
      lead.computed.push_back({location, *named});
      lead.conditions.push_back(terms.equal(product.location(location, pair), *named));
      lead.key.push_back(lead.conditions.back());
    }
  }
  std::ranges::sort(lead.key);
  lead.key.erase(std::unique(lead.key.begin(), lead.key.end()), lead.key.end());
  return lead;
}

void apply_lead(Terms& terms, const Bindings& computed, const Valuation& before, Arrival& arrival) {
  if (computed.empty()) {
    return;
  }
  Substitution rewrite(terms, [&](Term leaf) {
    const Node& node = terms[leaf];
    const Binding* known = find_binding(computed, node.symbol);
    return known == nullptr
               ? leaf
               : terms.slice(instantiate(terms, known->value, before), node.offset, node.width);
  });
  for (Binding& binding : arrival.values) {
    binding.value = rewrite(binding.value);
  }
  arrival.conditions = conjuncts_of(terms, rewrite(terms.all_of(arrival.conditions)));
}

}  // namespace leapcert
