#include "prover/engine/search/frame.h"

#include <algorithm>
#include <unordered_set>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

bool is_whole_variable(const Problem& problem, const Node& node) {
  return node.op == Op::leaf && node.symbol.kind == Symbol::Kind::variable &&
         node.width == problem.automata[node.symbol.side].variables[node.symbol.index].width;
}

template <typename T>
void sort_and_dedupe(std::vector<T>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

std::vector<SharedPair> compared_variables(const Terms& terms, const Problem& problem) {
  std::vector<SharedPair> pairs;
  std::set<Symbol> taken;
  std::unordered_set<Term, TermHash> seen;
  const auto visit = [&](Term term) {
    seen.insert(term);
    const Node& node = terms[term];
    if (node.op != Op::equal && node.op != Op::bit_xor) {
      return;
    }
    const Node& first = terms[node.operands[0]];
    const Node& second = terms[node.operands[1]];
    if (is_whole_variable(problem, first) && is_whole_variable(problem, second) &&
        first.symbol.side != second.symbol.side && !taken.contains(first.symbol) &&
        !taken.contains(second.symbol)) {
      taken.insert({first.symbol, second.symbol});
      const auto [left, right] = std::minmax(first.symbol, second.symbol);
      pairs.push_back({left.index, right.index});
    }
  };
  visit_operands_first(
      terms, problem.claim.on_accept, [&](Term term) { return seen.contains(term); }, visit);
  std::ranges::sort(pairs, {}, &SharedPair::left);
  return pairs;
}

Frame::Frame(const Product& product, std::vector<SharedPair> pairs, std::set<uint32_t> watched)
    : product_(product), pairs_(std::move(pairs)), watched_(std::move(watched)) {
  if (pairs_.empty()) {
    return;
  }
  const Problem& problem = product.problem();
  for (const Side side : kSides) {
    const size_t count = problem.automata[side].variables.size();
    pair_of_[side].resize(count);
    for (uint32_t pair = 0; pair < pairs_.size(); ++pair) {
      pair_of_[side][variable(pair, side).index] = pair;
    }
    framed_[side] = unframed_[side] = VariableSet(count);
    for (uint32_t index = 0; index < count; ++index) {
      (pair_of_[side][index] ? framed_ : unframed_)[side].insert(index);
    }
  }
  on_accept_ = take_apart(problem.claim.on_accept);
  on_failure_ = take_apart(problem.claim.on_failure.value_or(kTrue));
  for (const Side side : kSides) {
    std::vector<VariableSet> used;
    used.reserve(problem.automata[side].states.size());
    for (uint32_t state = 0; state < problem.automata[side].states.size(); ++state) {
      used.push_back(used_by(side, state));
    }
    needed_.emplace_back(product.terms(), problem.automata[side], on_accept_.unsettled,
                         on_failure_.unsettled, used);
  }
}

VariableSet Frame::used_by(Side side, uint32_t state) const {
  const Automaton& automaton = product_.problem().automata[side];
  VariableSet used(automaton.variables.size());
  for (const auto& [variable, value] : automaton.states[state].assignments) {
    const std::optional<uint32_t> pair = pair_of_[side][variable];
    const bool is_used = used.contains(variable) || (pair && watched_.contains(*pair));
    if (!product_.terms().is_constant(value) &&
        product_.observed(side).is_live_after(state, variable)) {
      insert_reads(product_.terms(), {&value, 1}, side, used);
    }
    if (is_used) {
      used.insert(variable);
    } else {
      used.erase(variable);
    }
  }
  return used;
}

Frame::Parts Frame::take_apart(Term condition) const {
  Terms& terms = product_.terms();
  Substitution equate(terms, [&](Term leaf) {
    const Node& node = terms[leaf];
    const std::optional<uint32_t> pair = pair_of(node.symbol);
    return pair ? terms.leaf(variable(*pair, Side::left), node.offset, node.width) : leaf;
  });
  Parts parts;
  parts.by_pair.resize(pairs_.size());
  std::vector<Term> unsettled;
  for (const Term conjunct : conjuncts_of(terms, condition)) {
    if (equate(conjunct) != kTrue) {
      unsettled.push_back(conjunct);
      continue;
    }
    for (const Symbol symbol : symbols_of(terms, {&conjunct, 1})) {
      if (const std::optional<uint32_t> pair = pair_of(symbol)) {
        parts.by_pair[*pair].push_back(conjunct);
      }
    }
  }
  parts.unsettled = terms.all_of(unsettled);
  return parts;
}

std::optional<uint32_t> Frame::pair_of(Symbol location) const {
  return pairs_.empty() || location.kind != Symbol::Kind::variable
             ? std::nullopt
             : pair_of_[location.side][location.index];
}

Frame Frame::watching(std::set<uint32_t> doubted) const {
  for (uint32_t pair = 0; pair < pairs_.size() && !watched_.empty(); ++pair) {
    doubted.insert(pair);
  }
  return {product_, pairs_, std::move(doubted)};
}

Suspended Frame::needed_in(const Pair& pair) const {
  Suspended needed;
  for (const Side side : kSides) {
    const VariableSet& live = needed_[static_cast<size_t>(side)].live_at(pair[side].place);
    for (const uint32_t index : live.list_within(framed_[side])) {
      needed.push_back(pair_of_[side][index].value_or(0));
    }
  }
  sort_and_dedupe(needed);
  return needed;
}

std::vector<Symbol> Frame::tracked(const Pair& pair, const Suspended& suspended) const {
  if (is_lifted(pair)) {
    return product_.live_in(pair);
  }
  std::vector<Symbol> locations;
  for (const Side side : kSides) {
    const VariableSet& live = product_.observed(side).live_at(pair[side].place);
    for (const uint32_t index : live.list_within(unframed_[side])) {
      locations.push_back(Symbol::variable(side, index));
    }
    for (const uint32_t index : suspended) {
      if (live.contains(variable(index, side).index)) {
        locations.push_back(variable(index, side));
      }
    }
    if (pair[side].has_buffer()) {
      locations.push_back(Symbol::buffer(side));
    }
  }
  std::ranges::sort(locations);
  return locations;
}

Term Frame::claim_in(const Pair& pair, const Suspended& suspended) const {
  const Term claim = product_.claim_in(pair);
  if (is_lifted(pair) || claim == kTrue || claim == kFalse) {
    return claim;
  }
  const Parts& parts = claim == product_.problem().claim.on_accept ? on_accept_ : on_failure_;
  std::vector<Term> conjuncts = {parts.unsettled};
  for (const uint32_t index : suspended) {
    std::ranges::copy(parts.by_pair[index], std::back_inserter(conjuncts));
  }
  sort_and_dedupe(conjuncts);
  return product_.terms().all_of(conjuncts);
}

}  // namespace leapcert
