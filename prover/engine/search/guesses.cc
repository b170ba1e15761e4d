#include "prover/engine/search/guesses.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

// Every guess costs a check at each arrival.
constexpr size_t kMaxCounterGuesses = 32;
constexpr size_t kMaxImplications = 128;

// Whether `value` can be `variable` plus or minus something, under whatever choices.
bool counts(const Terms& terms, Term value, Term variable) {
  std::unordered_set<Term, TermHash> seen;
  std::vector<Term> pending = {value};
  while (!pending.empty()) {
    const Node& node = terms[pending.back()];
    const bool is_new = seen.insert(pending.back()).second;
    pending.pop_back();
    if (node.op == Op::add || node.op == Op::subtract) {
      if (std::ranges::count(node.operands, variable) > 0) {
        return true;
      }
    } else if (node.op != Op::choice) {
      continue;
    }
    if (is_new) {
      pending.insert(pending.end(), node.operands.end() - 2, node.operands.end());
    }
  }
  return false;
}

// A term as `base + offset`, where the offset is a constant and the base of a constant is zero.
struct Sum {
  Term base;
  Term offset;
};

Sum as_sum(Terms& terms, Term term) {
  const Node& node = terms[term];
  if (node.op == Op::add && terms.is_constant(node.operands[1])) {
    return {node.operands[0], node.operands[1]};
  }
  const Term zero = terms.constant(node.width, 0);
  return terms.is_constant(term) ? Sum{zero, term} : Sum{term, zero};
}

}  // namespace

std::vector<Term> steering_conditions(const Product& product, const Arrival& arrival,
                                      Naming& naming) {
  Terms& terms = product.terms();
  std::vector<Piece> steering;
  for (const auto& [location, value] : naming.equalities()) {
    if (product.steers(location, arrival.pair)) {
      for (const Term part : parts_of(terms, value)) {
        steering.push_back(piece_of(terms, part));
      }
    }
  }
  const auto steers = [&](Term leaf) {
    const Piece read = piece_of(terms, leaf);
    return std::ranges::any_of(steering, [&](const Piece& piece) {
      return piece.base == read.base && piece.offset < read.offset + read.width &&
             read.offset < piece.offset + piece.width;
    });
  };
  std::vector<Term> kept;
  if (steering.empty()) {
    return kept;
  }
  for (const Term condition : arrival.conditions) {
    const std::optional<Term> named = naming.express(condition);
    if (named && std::ranges::count(arrival.inherited, condition) == 0 &&
        std::ranges::any_of(leaves_of(terms, {&*named, 1}), steers)) {
      kept.push_back(*named);
    }
  }
  return kept;
}

std::optional<Term> computed_value(Terms& terms, Term part, Naming& naming) {
  const Node& node = terms[part];
  std::vector<Term> operands;
  for (const Term operand : node.operands) {
    if (const std::optional<Term> named = naming.express(operand)) {
      operands.push_back(*named);
    }
  }
  if (operands.empty() || operands.size() < node.operands.size()) {
    return std::nullopt;
  }
  const std::optional<Term> holder = naming.express(part);
  return holder ? std::optional(terms.equal(*holder, terms.rebuild(node, operands))) : std::nullopt;
}

std::vector<Term> computed_values(const Product& product, const Arrival& arrival, Naming& naming) {
  Terms& terms = product.terms();
  std::vector<Term> guesses;
  std::set<Term> seen;
  for (const auto& [location, value] : arrival.values) {
    for (const Term part : parts_of(terms, value)) {
      if (terms[part].operands.empty() || !product.steers(location, arrival.pair) ||
          !seen.insert(part).second) {
        continue;
      }
      if (const std::optional<Term> guess = computed_value(terms, part, naming)) {
        guesses.push_back(*guess);
      }
    }
  }
  return guesses;
}

std::vector<Term> claimed_implications(const Product& product) {
  Terms& terms = product.terms();
  std::vector<Term> implications;
  for (const Term part : conjuncts_of(terms, product.problem().claim.on_accept)) {
    std::vector<Term> clauses = {kFalse};
    const std::vector<Term> failures = conjuncts_of(terms, terms.bit_not(part));
    for (const Term failure : failures) {
      std::vector<Term> pieces = conjuncts_of(terms, terms.bit_not(failure));
      if (clauses.size() * pieces.size() > kMaxImplications) {
        pieces = {terms.bit_not(failure)};
      }
      std::vector<Term> longer;
      for (const Term clause : clauses) {
        for (const Term piece : pieces) {
          longer.push_back(terms.bit_or(clause, piece));
        }
      }
      clauses = std::move(longer);
    }
    if (failures.size() > 1) {
      std::ranges::copy(clauses, std::back_inserter(implications));
    }
  }
  return implications.size() <= kMaxImplications ? implications : std::vector<Term>{};
}

CounterGuesses::CounterGuesses(const Product& product) : product_(product) {
  for (const Side side : kSides) {
    const Automaton& automaton = product.problem().automata[side];
    std::set<uint32_t> found;
    for (const State& state : automaton.states) {
      for (const auto& [variable, value] : state.assignments) {
        if (!product.terms()[value].operands.empty() &&
            counts(product.terms(), value, automaton.read(product.terms(), variable))) {
          found.insert(variable);
        }
      }
    }
    counters_[side].assign(found.begin(), found.end());
  }
}

// The total itself if it is constant, and otherwise the variables that hold it, other than the two
// counters, which will move.
std::vector<Term> CounterGuesses::names_of_total(Term total, const Arrival& arrival, Symbol x,
                                                 Symbol y) const {
  if (product_.terms().is_constant(total)) {
    return {total};
  }
  std::vector<Term> names;
  for (const auto& [location, value] : arrival.values) {
    if (value == total && location != x && location != y) {
      names.push_back(product_.location(location, arrival.pair));
    }
  }
  return names;
}

Sided<std::vector<const Binding*>> CounterGuesses::live_counters(const Arrival& arrival) const {
  Sided<std::vector<const Binding*>> live;
  for (const Side side : kSides) {
    for (const uint32_t variable : counters_[side]) {
      if (const Binding* binding = find_binding(arrival.values, Symbol::variable(side, variable))) {
        live[side].push_back(binding);
      }
    }
  }
  return live;
}

void CounterGuesses::unify(Arrival& arrival, const std::function<bool(Term)>& holds) const {
  Terms& terms = product_.terms();
  const Sided<std::vector<const Binding*>> live = live_counters(arrival);
  size_t tried = 0;
  for (const Binding* right : live.right) {
    const Term value = right->value;
    const auto is_equal = [&](const Binding* left) {
      // Sums on one base, and two plain reads, are equal only if they are the same term or by
      // accident.
      return terms.width(left->value) == terms.width(value) &&
             as_sum(terms, left->value).base != as_sum(terms, value).base &&
             terms[left->value].operands.size() + terms[value].operands.size() > 0 &&
             ++tried <= kMaxCounterGuesses && holds(terms.equal(left->value, value));
    };
    if (std::ranges::count(live.left, value, &Binding::value) > 0) {
      continue;
    }
    if (const auto left = std::ranges::find_if(live.left, is_equal); left != live.left.end()) {
      for (Binding& binding : arrival.values) {
        binding.value = binding.value == value ? (*left)->value : binding.value;
      }
    }
  }
}

std::vector<Term> CounterGuesses::guess(const Arrival& arrival, Naming& naming) const {
  Terms& terms = product_.terms();
  const Sided<std::vector<const Binding*>> live = live_counters(arrival);
  std::vector<Term> guesses;
  for (const Binding* left : live.left) {
    for (const Binding* right : live.right) {
      if (terms.width(left->value) != terms.width(right->value) ||
          guesses.size() >= kMaxCounterGuesses) {
        continue;
      }
      const Term x = product_.location(left->location, arrival.pair);
      const Term y = product_.location(right->location, arrival.pair);
      const Sum a = as_sum(terms, left->value);
      const Sum b = as_sum(terms, right->value);
      if (a.base == b.base && a.offset != b.offset) {
        guesses.push_back(terms.equal(x, terms.add(y, terms.subtract(a.offset, b.offset))));
      }
      if (terms.is_constant(a.base) || terms.is_constant(b.base)) {
        const Term total = terms.add(terms.add(a.base, b.base), terms.add(a.offset, b.offset));
        for (const Term name : names_of_total(total, arrival, left->location, right->location)) {
          guesses.push_back(terms.equal(terms.add(x, y), name));
        }
      }
    }
  }
  std::vector<const Binding*> counters = live.left;
  counters.insert(counters.end(), live.right.begin(), live.right.end());
  std::ranges::copy(carried_facts(product_, arrival, naming, counters),
                    std::back_inserter(guesses));
  return guesses;
}

}  // namespace leapcert
