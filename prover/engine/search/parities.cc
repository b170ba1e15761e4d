#include "prover/engine/search/parities.h"

#include <algorithm>

#include "prover/core/evaluate.h"
#include "prover/engine/search/equalities.h"
#include "prover/engine/search/feasible_pairs.h"

namespace leapcert {
namespace {

constexpr size_t kMaxLanes = 32;

bool is_summand(const Terms& terms, Term value, Term variable) {
  TermSet seen;
  for (std::vector<Term> pending = {value}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    const Node& node = terms[term];
    if (node.op == Op::bit_xor && std::ranges::count(node.operands, variable) > 0) {
      return true;
    }
    if ((node.op == Op::bit_xor || node.op == Op::choice) && seen.insert(term)) {
      pending.insert(pending.end(), node.operands.end() - 2, node.operands.end());
    }
  }
  return false;
}

}  // namespace

std::vector<Term> parity_sums(const Product& product) {
  Terms& terms = product.terms();
  std::set<Term> sums;
  for (const Side side : kSides) {
    const Automaton& automaton = product.problem().automata[side];
    for (const State& state : automaton.states) {
      for (const auto& [variable, value] : state.assignments) {
        if (!terms[value].operands.empty() &&
            is_summand(terms, value, automaton.read(terms, variable))) {
          sums.insert(automaton.read(terms, variable));
        }
      }
    }
  }
  return {sums.begin(), sums.end()};
}

Parities::Parities(const Product& product, std::span<const Term> sums, const Pair& pair,
                   const std::vector<Binding>& values)
    : terms_(product.terms()) {
  std::vector<Term> words;
  uint32_t width = kMaxWidth;
  for (const Term sum : sums) {
    if (find_binding(values, terms_[sum].symbol) != nullptr) {
      words.push_back(sum);
      width = std::min(width, terms_.width(sum));
    }
  }
  for (const Side side : kSides) {
    if (pair[side].has_buffer() && !words.empty()) {
      words.push_back(product.location(Symbol::buffer(side), pair));
    }
  }
  for (const Term word : words) {
    for (uint32_t at = 0; at + width <= terms_.width(word) && lanes_.size() < kMaxLanes;
         at += width) {
      lanes_.push_back(terms_.slice(word, at, width));
    }
  }
}

bool Parities::cover(const std::vector<Term>& conditions, Substitution& on_arrival,
                     SatSolver& solver) {
  bool grew = false;
  while (!lanes_.empty()) {
    std::vector<Term> outside = conditions;
    outside.push_back(terms_.bit_not(on_arrival(terms_.all_of(facts()))));
    const Answer answer = solver.solve(outside, kMaxConflicts);
    if (answer == Answer::unsatisfiable) {
      break;
    }
    grew = true;
    if (answer != Answer::satisfiable) {
      lanes_.clear();
      break;
    }
    Evaluator model(terms_, [&](const Node& leaf) {
      return solver.value(leaf.symbol, leaf.offset, leaf.width);
    });
    std::vector<mpz_class> point;
    point.reserve(lanes_.size());
    for (const Term lane : lanes_) {
      point.push_back(model.value(on_arrival(lane)).value());
    }
    add(point);
  }
  return grew;
}

void Parities::add(const std::vector<mpz_class>& point) {
  if (!rows_) {
    rows_.emplace();
    for (size_t lane = 0; lane < point.size(); ++lane) {
      rows_->push_back({uint64_t{1} << lane, point[lane]});
    }
  }
  std::vector<Row>& rows = *rows_;
  const auto error_of = [&](const Row& row) {
    mpz_class error = row.sum;
    for (size_t lane = 0; lane < point.size(); ++lane) {
      if ((row.lanes >> lane & 1U) != 0) {
        error ^= point[lane];
      }
    }
    return error;
  };
  const auto is_broken = [&](const Row& row) { return error_of(row) != 0; };
  for (auto broken = std::ranges::find_if(rows, is_broken); broken != rows.end();
       broken = std::ranges::find_if(rows, is_broken)) {
    const Row pivot = *broken;
    rows.erase(broken);
    const mp_bitcnt_t bit = mpz_scan1(error_of(pivot).get_mpz_t(), 0);
    for (Row& row : rows) {
      if (mpz_tstbit(error_of(row).get_mpz_t(), bit) != 0) {
        row = {row.lanes ^ pivot.lanes, row.sum ^ pivot.sum};
      }
    }
  }
}

std::vector<Term> Parities::facts() const {
  if (lanes_.empty() || !rows_) {
    return lanes_.empty() ? std::vector<Term>{} : std::vector{kFalse};
  }
  std::vector<Term> facts;
  for (const Row& row : *rows_) {
    // The first lane stands alone, so that it can become a definition.
    std::optional<Term> first;
    Term rest = terms_.constant(terms_.width(lanes_[0]), row.sum);
    for (size_t lane = 0; lane < lanes_.size(); ++lane) {
      if ((row.lanes >> lane & 1U) != 0) {
        rest = first ? terms_.bit_xor(rest, lanes_[lane]) : rest;
        first = first.value_or(lanes_[lane]);
      }
    }
    facts.push_back(terms_.equal(first.value_or(rest), rest));
  }
  return facts;
}

}  // namespace leapcert
