#include "certchecker/circuit.h"

#include <algorithm>
#include <array>

namespace certchecker {

void Circuit::spend(uint64_t steps) {
  steps_ += steps;
  require(steps_ <= kMaxStepsPerFormula, "over the limit on the size of one formula");
  budget_.spend(steps);
}

std::span<Literal> Circuit::new_word(uint64_t width) {
  spend(width);
  const std::span word(std::pmr::polymorphic_allocator<Literal>(&memory_).allocate(width), width);
  std::ranges::fill(word, kFalse);
  return word;
}

Word Circuit::new_inputs(uint64_t width) {
  spend(4 * width);
  const std::span<Literal> word = new_word(width);
  for (size_t i = 0; i < width; ++i) {
    word[i] = static_cast<Literal>(2 * (nodes_.size() + i));
  }
  nodes_.resize(nodes_.size() + width);
  return word;
}

Literal Circuit::gate(Literal a, Literal b) {
  spend(kStepsPerRecord);
  Literal& known = gates_[uint64_t{a} << 32U | b];
  if (known == kFalse) {
    known = static_cast<Literal>(2 * nodes_.size());
    nodes_.push_back({a, b});
  }
  return known;
}

Literal Circuit::choose(Literal condition, Literal then, Literal otherwise) {
  if (then == otherwise) {
    return then;
  }
  return either(both(condition, then), both(negate(condition), otherwise));
}

// Nodes become variables in the order in which a depth-first walk from the output leaves them,
// first operand first. Each gate g = a & b then adds the clauses (-g a), (-g b) and (g -a -b). The
// last clause says that the output is false.
Cnf Circuit::clauses_against(Literal output) const {
  Cnf cnf;
  std::vector<int32_t> variable_of(nodes_.size(), 0);
  const auto in_cnf = [&](Literal literal) {
    return literal % 2 == 0 ? variable_of[literal / 2] : -variable_of[literal / 2];
  };
  std::vector<Literal> path = {output};
  while (!path.empty()) {
    const Node& node = nodes_[path.back() / 2];
    const bool is_gate = node.first != kFalse;
    const int32_t a = in_cnf(node.first);
    const int32_t b = in_cnf(node.second);
    if (is_gate && (a == 0 || b == 0)) {
      path.push_back(a == 0 ? node.first : node.second);
      continue;
    }
    const int32_t g = ++cnf.variables;
    variable_of[path.back() / 2] = g;
    path.pop_back();
    if (is_gate) {
      cnf.add(std::array{-g, a});
      cnf.add(std::array{-g, b});
      cnf.add(std::array{g, -a, -b});
    }
  }
  cnf.add(std::array{-in_cnf(output)});
  return cnf;
}

}  // namespace certchecker
