#include <algorithm>
#include <unordered_set>

#include "prover/engine/search/hull.h"

namespace leapcert {
namespace {

// Each quantity costs a call of the solver, and a round of the loop that it is in.
constexpr size_t kMaxQuantities = 12;
constexpr uint32_t kMaxQuantityWidth = 32;
constexpr size_t kMaxProducts = 4;
// The solver takes about as long over a product as it would to try all values of its factors.
constexpr uint32_t kMaxProductWidth = 24;
constexpr uint32_t kBoundStep = 10;  // in bits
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

uint32_t varying_bits(const Terms& terms, Term term) {
  uint32_t bits = 0;
  for (const Term part : parts_of(terms, term)) {
    bits += terms.is_constant(part) ? 0 : terms.width(part);
  }
  return bits;
}

using AssignedValues = std::map<Symbol, std::vector<Term>>;

// Whether bits that no state assigns, such as a window's, can flow into the variable.
bool comes_from_packet(const Terms& terms, const AssignedValues& values, Symbol variable) {
  std::set<Symbol> seen = {variable};
  for (std::vector<Symbol> pending = {variable}; !pending.empty();) {
    const auto assigned = values.find(pending.back());
    pending.pop_back();
    if (assigned == values.end()) {
      return true;
    }
    for (const Symbol read : symbols_of(terms, assigned->second)) {
      if (seen.insert(read).second) {
        pending.push_back(read);
      }
    }
  }
  return false;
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
  AssignedValues values;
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
        values[Symbol::variable(side, assignment.variable)].push_back(assignment.value);
      }
    }
  }
  std::vector<Term> loads;
  for (const Term counter : std::span(leaves_).first(counters_)) {
    if (comes_from_packet(terms, values, terms[counter].symbol)) {
      mixed_.insert(terms[counter].symbol);
    }
    std::ranges::copy(values[terms[counter].symbol], std::back_inserter(loads));
  }
  note_loads(loads);
}

// A field that a counter will be loaded from is part of what remains to be counted. It cancels out
// if the other side loads a field of its width too.
void Quantities::note_loads(const std::vector<Term>& loads) {
  const Terms& terms = product_.terms();
  std::vector<Term> fields;
  Sided<std::set<uint32_t>> widths;
  for (const Term load : loads) {
    if (const std::optional<Term> field = padded_leaf(terms, load)) {
      fields.push_back(*field);
      widths[terms[*field].symbol.side].insert(terms.width(*field));
    }
  }
  for (const Term field : fields) {
    if (!widths[other(terms[field].symbol.side)].contains(terms.width(field)) &&
        std::ranges::count(leaves_, field) == 0) {
      leaves_.push_back(field);
    }
  }
}

void Quantities::note(const Node& node) {
  const Terms& terms = product_.terms();
  const bool compares = node.op == Op::equal || node.op == Op::less;
  if (!compares && node.op != Op::add && node.op != Op::subtract && node.op != Op::multiply) {
    return;
  }
  if (node.op == Op::multiply && !terms.is_constant(node.operands[1])) {
    for (const Term factor : node.operands) {
      factor_widths_.insert(varying_bits(terms, factor));
    }
  }
  if (!terms.is_constant(node.operands[0]) && !terms.is_constant(node.operands[1])) {
    mixed_.merge(symbols_of(terms, node.operands));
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
    if (node.op == Op::add && partner.op == Op::constant) {
      const auto zeros = static_cast<uint32_t>(mpz_scan1(partner.value.value().get_mpz_t(), 0));
      step_zeros_[*leaf].insert(zeros);
      (partner.value.bit(0) ? falling_ : rising_).insert(*leaf);
    } else if (node.op == Op::add || node.op == Op::subtract) {
      uneven_.insert(*leaf);
    }
    // What is only matched against constants is a tag, and no number.
    if ((node.op != Op::equal || partner.op != Op::constant) &&
        std::ranges::count(leaves_, *leaf) == 0) {
      leaves_.push_back(*leaf);
    }
  }
}

std::vector<Term> Quantities::alignments_in(const Pair& pair) const {
  Terms& terms = product_.terms();
  std::vector<Term> guesses;
  for (const Term counter : std::span(leaves_).first(counters_)) {
    const auto steps = step_zeros_.find(counter);
    if (steps == step_zeros_.end() || !product_.steers(terms[counter].symbol, pair)) {
      continue;
    }
    // The smallest step holds everywhere, and the largest in a loop that takes no other.
    for (const uint32_t zeros : std::set{*steps->second.begin(), *steps->second.rbegin()}) {
      if (zeros > 0 && zeros < terms.width(counter)) {
        guesses.push_back(terms.equal(terms.resize(counter, zeros), terms.constant(zeros, 0)));
      }
    }
  }
  return guesses.size() > 1 ? guesses : std::vector<Term>{};
}

std::vector<Term> Quantities::totals_in(const Pair& pair) const {
  if (pair.left.place != kReject && pair.right.place != kReject) {
    return {};
  }
  Terms& terms = product_.terms();
  const std::vector<Quantity> quantities = in(pair);
  std::vector<Term> guesses;
  for (const Quantity& up : quantities) {
    for (const Quantity& down : quantities) {
      if (!up.counts || !down.counts || up.term == down.term || !rising_.contains(up.term) ||
          !falling_.contains(down.term) || !compared_with_.contains(up.term) ||
          terms.width(down.term) > terms.width(up.term)) {
        continue;
      }
      const uint32_t width = terms.width(up.term) + 1;
      const Term total = terms.add(terms.resize(up.term, width), terms.resize(down.term, width));
      for (const mpz_class& limit : up.limits) {
        guesses.push_back(terms.bit_not(terms.less(total, terms.constant(width, limit))));
      }
    }
  }
  return guesses;
}

std::vector<Symbol> Quantities::round_counters_in(const Pair& pair) const {
  std::vector<Symbol> found;
  for (const Term counter : std::span(leaves_).first(counters_)) {
    const Symbol variable = product_.terms()[counter].symbol;
    if (!mixed_.contains(variable) && product_.steers(variable, pair)) {
      found.push_back(variable);
    }
  }
  return found;
}

bool Quantities::follow_packet_in(const Pair& pair) const {
  return std::ranges::any_of(std::span(leaves_).first(counters_), [&](Term counter) {
    const Symbol variable = product_.terms()[counter].symbol;
    return mixed_.contains(variable) && product_.steers(variable, pair);
  });
}

Quantity Quantities::quantity_of(Term leaf, bool counts) const {
  const auto constants = compared_with_.find(leaf);
  return {leaf, counts,
          limits_from(constants != compared_with_.end() ? constants->second : std::set<mpz_class>{},
                      product_.terms().width(leaf))};
}

std::vector<Quantity> Quantities::in(const Pair& pair) const {
  const Terms& terms = product_.terms();
  std::vector<Quantity> quantities;
  for (size_t index = 0; index < leaves_.size() && quantities.size() < kMaxQuantities; ++index) {
    const Node& leaf = terms[leaves_[index]];
    if (leaf.width > 1 && leaf.width <= kMaxQuantityWidth && product_.steers(leaf.symbol, pair)) {
      quantities.push_back(quantity_of(leaves_[index], index < counters_));
    }
  }
  if (quantities.empty() || !quantities[0].counts) {
    return {};
  }
  add_products(pair, quantities);
  return quantities;
}

// A product on one side is a repeated sum on the other, where a counter with constant steps stands
// for one factor. The other factor is a variable of that counter's side, which may be only a copy
// of what was multiplied, so it is known by its width.
void Quantities::add_products(const Pair& pair, std::vector<Quantity>& quantities) const {
  if (factor_widths_.empty()) {
    return;
  }
  Terms& terms = product_.terms();
  const std::span counters = std::span(leaves_).first(counters_);
  std::vector<Quantity> products;
  for (const Symbol location : product_.live_in(pair)) {
    const Term factor = product_.location(location, pair);
    if (location.kind != Symbol::Kind::variable || !product_.steers(location, pair) ||
        !factor_widths_.contains(terms.width(factor)) || std::ranges::count(counters, factor) > 0) {
      continue;
    }
    for (const Term counter : counters) {
      const uint32_t width = terms.width(counter) + terms.width(factor);
      if (terms[counter].symbol.side != location.side || width > kMaxProductWidth ||
          uneven_.contains(counter) || !product_.steers(terms[counter].symbol, pair) ||
          products.size() == kMaxProducts) {
        continue;
      }
      if (std::ranges::count(quantities, factor, &Quantity::term) == 0) {
        quantities.push_back(quantity_of(factor, false));
      }
      products.push_back({terms.multiply(terms.resize(counter, width), terms.resize(factor, width)),
                          false,
                          {},
                          counter});
    }
  }
  // A wide counter holds little more than the product, and sums of fewer bits are easier.
  for (Quantity& quantity : quantities) {
    for (uint32_t bits = kBoundStep;
         !products.empty() && bits + kBoundStep < terms.width(quantity.term); bits += kBoundStep) {
      quantity.limits.emplace_back(mpz_class(1) << bits);
    }
    std::ranges::sort(quantity.limits);
  }
  // The hull states the later quantities in terms of the earlier. Where the other factor is
  // constant, that keeps the product as the term that it is elsewhere.
  quantities.insert(quantities.begin(), products.begin(), products.end());
}

}  // namespace leapcert
