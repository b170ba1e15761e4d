#include "prover/engine/solver/sat_solver.h"

#include <algorithm>

#include "prover/engine/solver/work_tally.h"

namespace leapcert {
namespace {

constexpr int kOne = 1;
constexpr int kZero = -1;

std::vector<int> negated(std::vector<int> bits) {
  for (int& bit : bits) {
    bit = -bit;
  }
  return bits;
}

}  // namespace

size_t SatSolver::BitsHash::operator()(const Bits& bits) const {
  size_t hash = 0;
  for (const int bit : bits) {
    hash = hash * 1000003 + static_cast<size_t>(bit);
  }
  return hash;
}

Answer SatSolver::solve(std::span<const Term> conditions, std::optional<int> max_conflicts) {
  if (std::ranges::find(conditions, kFalse) != conditions.end()) {
    return Answer::unsatisfiable;
  }
  if (!cadical_) {
    if (std::ranges::all_of(conditions, [](Term term) { return term == kTrue; })) {
      return Answer::satisfiable;
    }
    cadical_ = std::make_unique<Cadical>(deadline_);
    add_clause({kOne});
  }
  Bits assumptions;
  for (const Term condition : conditions) {
    assumptions.push_back(bits_of(condition)[0]);
  }
  (*cadical_)->reserve(variables_);
  for (const int literal : assumptions) {
    (*cadical_)->assume(literal);
  }
  (*cadical_)->limit("conflicts", max_conflicts.value_or(-1));
  ++calls_;
  WorkTally::count(&WorkTally::sat_calls);
  return cadical_->solve();
}

bool SatSolver::may_hold(std::span<const Term> conditions, int max_conflicts,
                         const std::function<bool()>& holds_on_a_guess) {
  std::vector<Term> question(conditions.begin(), conditions.end());
  if (known_ != nullptr) {
    if (const auto found = known_->find(question); found != known_->end()) {
      return found->second;
    }
  }
  const Answer answer = holds_on_a_guess && holds_on_a_guess() ? Answer::satisfiable
                                                               : solve(conditions, max_conflicts);
  if (known_ != nullptr && answer != Answer::gave_up) {
    known_->emplace(std::move(question), answer == Answer::satisfiable);
  }
  return answer != Answer::unsatisfiable;
}

BitVector SatSolver::value(Symbol symbol, uint32_t offset, uint32_t width) {
  BitVector value(width, 0);
  const Bits& bits = symbols_[symbol.key()];
  for (uint32_t index = offset; index < std::min<size_t>(offset + width, bits.size()); ++index) {
    if (bits[index] != 0 && (*cadical_)->val(bits[index]) > 0) {
      value.set_bit(index - offset, true);
    }
  }
  return value;
}

const SatSolver::Bits& SatSolver::bits_of(Term term) {
  visit_operands_first(
      terms_, term, [this](Term t) { return translated_.contains(t); },
      [this](Term t) { translated_.emplace(t, translate(terms_[t])); });
  return translated_.at(term);
}

SatSolver::Bits SatSolver::translate(const Node& node) {
  const auto operand = [&](size_t index) -> const Bits& {
    return translated_.at(node.operands[index]);
  };
  const auto for_each_bit = [](size_t width, const auto& bit) {
    Bits bits(width);
    for (uint32_t index = 0; index < width; ++index) {
      bits[index] = bit(index);
    }
    return bits;
  };
  const auto zip = [&](const auto& gate) {
    const Bits& a = operand(node.operands.size() - 2);
    const Bits& b = operand(node.operands.size() - 1);
    return for_each_bit(a.size(), [&](uint32_t index) { return gate(a[index], b[index]); });
  };
  switch (node.op) {
    case Op::constant:
      return for_each_bit(node.width, [&](uint32_t i) { return node.value.bit(i) ? kOne : kZero; });
    case Op::leaf:
      return read(node);
    case Op::slice:
      return {operand(0).begin() + node.offset, operand(0).begin() + node.offset + node.width};
    case Op::concat: {
      Bits whole;
      for (size_t index = 0; index < node.operands.size(); ++index) {
        whole.insert(whole.end(), operand(index).begin(), operand(index).end());
      }
      return whole;
    }
    case Op::bit_not:
      return negated(operand(0));
    case Op::bit_and:
      return zip([this](int a, int b) { return conjunction({a, b}); });
    case Op::bit_or:
      return zip([this](int a, int b) { return -conjunction({-a, -b}); });
    case Op::bit_xor:
      return zip([this](int a, int b) { return exclusive(a, b); });
    case Op::add:
      return sum(operand(0), operand(1), kZero);
    case Op::subtract:
      return negated(sum(negated(operand(0)), operand(1), kZero));
    case Op::multiply:
      return product(operand(0), operand(1));
    case Op::shift_left:
    case Op::shift_right:
      return shifted(operand(0), operand(1), node.op == Op::shift_left);
    case Op::equal:
      return {conjunction(zip([this](int a, int b) { return -exclusive(a, b); }))};
    case Op::less:
      return {below(operand(0), operand(1))};
    case Op::choice:
      return zip(
          [this, condition = operand(0)[0]](int a, int b) { return select(condition, a, b); });
  }
  throw std::logic_error("every operator can be bit-blasted");
}

SatSolver::Bits SatSolver::read(const Node& leaf) {
  Bits& all = symbols_[leaf.symbol.key()];
  all.resize(std::max<size_t>(all.size(), leaf.offset + leaf.width));
  const std::span part = std::span(all).subspan(leaf.offset, leaf.width);
  for (int& bit : part) {
    if (bit == 0) {
      bit = ++variables_;
    }
  }
  return {part.begin(), part.end()};
}

SatSolver::Bits SatSolver::sum(const Bits& a, const Bits& b, int carry) {
  Bits result(a.size());
  for (size_t index = a.size(); index-- > 0;) {
    const int odd = exclusive(a[index], b[index]);
    result[index] = exclusive(odd, carry);
    carry = select(odd, carry, b[index]);
  }
  return result;
}

// Horner's rule, from the most significant bit of `b`.
SatSolver::Bits SatSolver::product(const Bits& a, const Bits& b) {
  Bits result(a.size(), kZero);
  for (const int factor : b) {
    deadline_.check();
    result.erase(result.begin());
    result.push_back(kZero);
    Bits row = a;
    for (int& bit : row) {
      bit = conjunction({bit, factor});
    }
    result = sum(result, row, kZero);
  }
  return result;
}

SatSolver::Bits SatSolver::shifted(Bits bits, const Bits& amount, bool left) {
  if (!left) {
    std::ranges::reverse(bits);
  }
  size_t distance = 1;
  for (auto control = amount.rbegin(); control != amount.rend(); ++control) {
    for (size_t index = 0; index < bits.size(); ++index) {
      const int moved = index + distance < bits.size() ? bits[index + distance] : kZero;
      bits[index] = select(*control, moved, bits[index]);
    }
    distance = std::min(distance * 2, bits.size());
  }
  if (!left) {
    std::ranges::reverse(bits);
  }
  return bits;
}

// The borrow out of a - b.
int SatSolver::below(const Bits& a, const Bits& b) {
  int borrow = kZero;
  for (size_t index = a.size(); index-- > 0;) {
    borrow = select(exclusive(a[index], b[index]), -a[index], borrow);
  }
  return borrow;
}

int SatSolver::conjunction(Bits literals) {
  std::erase(literals, kOne);
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  for (const int literal : literals) {
    if (literal == kZero || std::ranges::binary_search(literals, -literal)) {
      return kZero;
    }
  }
  if (literals.size() <= 1) {
    return literals.empty() ? kOne : literals[0];
  }
  const auto [gate, is_new] = conjunctions_.try_emplace(std::move(literals), variables_ + 1);
  if (is_new) {
    ++variables_;
    for (const int literal : gate->first) {
      add_clause({-gate->second, literal});
    }
    for (const int literal : gate->first) {
      (*cadical_)->add(-literal);
    }
    add_clause({gate->second});  // ends the long clause
  }
  return gate->second;
}

int SatSolver::select(int condition, int then, int otherwise) {
  if (condition < 0) {
    return select(-condition, otherwise, then);
  }
  if (condition == kOne || then == otherwise) {
    return then;
  }
  if (then < 0) {
    return -select(condition, -then, -otherwise);
  }
  if (then == kOne || then == condition) {
    return -conjunction({-condition, -otherwise});
  }
  if (otherwise == kZero || otherwise == condition) {
    return conjunction({condition, then});
  }
  if (otherwise == kOne || otherwise == -condition) {
    return -conjunction({condition, -then});
  }
  const auto [gate, is_new] = selections_.try_emplace({condition, then, otherwise}, variables_ + 1);
  if (is_new) {
    ++variables_;
    add_clause({-condition, -then, gate->second});
    add_clause({-condition, then, -gate->second});
    add_clause({condition, -otherwise, gate->second});
    add_clause({condition, otherwise, -gate->second});
  }
  return gate->second;
}

void SatSolver::add_clause(std::initializer_list<int> literals) {
  for (const int literal : literals) {
    (*cadical_)->add(literal);
  }
  (*cadical_)->add(0);
}

}  // namespace leapcert
