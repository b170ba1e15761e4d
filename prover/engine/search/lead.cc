#include "prover/engine/search/lead.h"

#include <algorithm>

#include "prover/core/rewrite.h"
#include "prover/engine/search/graph.h"
#include "prover/engine/search/offsets.h"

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

std::optional<Side> waiting_side(const Product& product, const Pair& pair) {
  const auto reach = [&](Side side) {
    const Template& own = pair[side];
    if (is_finished(own.place)) {
      return std::pair(0U, 0U);
    }
    const State& state = product.problem().automata[side].states[own.place];
    return std::pair(own.count, state.need > state.consume ? state.need : 0);
  };
  for (const Side side : kSides) {
    if (reach(side) > reach(other(side))) {
      return side;
    }
  }
  return std::nullopt;
}

// `own` as a narrower counter of the other side; if that side `waits`, as any plus a constant.
std::optional<Term> as_other_counter(const Product& product, const Arrival& arrival,
                                     const Bindings& open, const Binding& own, bool waits,
                                     SatSolver& solver) {
  Terms& terms = product.terms();
  const uint32_t width = terms.width(own.value);
  if (find_binding(open, own.location) == nullptr ||
      std::ranges::count(open, own.value, &Binding::value) > 1) {
    return std::nullopt;
  }
  for (const auto& [location, value] : open) {
    if (location.side == own.location.side || (!waits && terms.width(value) >= width)) {
      continue;
    }
    const std::optional<Term> offset =
        fixed_offset(terms, own.value, terms.resize(value, width), arrival.conditions, solver);
    if (offset && (waits || *offset == terms.constant(width, 0))) {
      return terms.add(terms.resize(product.location(location, arrival.pair), width), *offset);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Side> peeking_side(const Product& product, const Pair& pair) {
  const std::optional<Side> side = waiting_side(product, pair);
  if (side &&
      pair[*side].count >= product.problem().automata[*side].states[pair[*side].place].consume) {
    return side;
  }
  return std::nullopt;
}

Lead lead_of(const Product& product, const CounterGuesses& counters, const Arrival& arrival,
             SatSolver& solver) {
  Terms& terms = product.terms();
  const Pair& pair = arrival.pair;
  const Bindings open = open_counters(product, counters, arrival);
  Lead lead;
  const auto add_computed = [&](Symbol location, Term named) {
    lead.computed.push_back({location, named});
    lead.conditions.push_back(terms.equal(product.location(location, pair), named));
    lead.key.push_back(lead.conditions.back());
  };
  const std::optional<Side> waits = waiting_side(product, pair);
  if (!waits || !pair[*waits].has_buffer()) {
    for (const Binding& own : open) {
      if (const std::optional<Term> named =
              as_other_counter(product, arrival, open, own, false, solver)) {
        add_computed(own.location, *named);
      }
    }
    return lead;
  }
  const Side waiting = *waits;
  Bindings held;
  std::ranges::copy_if(arrival.values, std::back_inserter(held), [&](const Binding& value) {
    return value.location.side == waiting && product.steers(value.location, pair);
  });
  Rewinding naming(terms, held);

  // A condition that fixes bits of the buffer may have been put into its value.
  uint32_t offset = 0;
  for (const Term part : parts_of(terms, find_binding(held, Symbol::buffer(waiting))->value)) {
    const Term bits = terms.leaf(Symbol::buffer(waiting), offset, terms.width(part));
    if (terms.is_constant(part)) {
      lead.conditions.push_back(terms.equal(bits, part));
      lead.key.push_back(lead.conditions.back());
    }
    offset += terms.width(part);
  }
  for (const Term condition : arrival.conditions) {
    if (std::ranges::count(arrival.inherited, condition) > 0) {
      continue;
    }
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
    if (const std::optional<Term> moved =
            as_other_counter(product, arrival, open, {location, value}, true, solver)) {
      add_computed(location, *moved);
    } else if (const std::optional<Term> named = naming.express(value);
               named && terms[*named].op != Op::leaf) {
      add_computed(location, *named);
    }
  }
  std::ranges::sort(lead.key);
  lead.key.erase(std::unique(lead.key.begin(), lead.key.end()), lead.key.end());
  return lead;
}

void settle_steps(const Product& product, const CounterGuesses& counters, const Valuation& before,
                  Arrival& arrival, SatSolver& solver) {
  Terms& terms = product.terms();
  for (const auto& [location, value] : open_counters(product, counters, arrival)) {
    const Term old = before(location);
    if (const std::optional<Term> step =
            fixed_offset(terms, value, old, arrival.conditions, solver)) {
      for (Binding& binding : arrival.values) {
        binding.value = binding.value == value ? terms.add(old, *step) : binding.value;
      }
    }
  }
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
