#include "tests/tools/support/random_problems.h"

#include <map>

#include "prover/core/rewrite.h"

namespace leapcert::testing {
namespace {

std::vector<Term> variables_of(Terms& terms, const Automaton& automaton) {
  std::vector<Term> leaves;
  for (uint32_t variable = 0; variable < automaton.variables.size(); ++variable) {
    leaves.push_back(automaton.read(terms, variable));
  }
  return leaves;
}

class Generator {
 public:
  Generator(Random& random, Terms& terms) : random_(random), terms_(terms) {}

  Problem problem() {
    Problem problem;
    problem.automata.left = automaton(Side::left);
    const bool related = !random_.one_in(5);
    problem.automata.right = related ? restructured(problem.automata.left) : automaton(Side::right);
    problem.claim = claim(problem.automata, related);
    return problem;
  }

 private:
  Term term_in(const Automaton& automaton, const State& state, uint32_t width) {
    std::vector<Term> leaves = variables_of(terms_, automaton);
    if (state.need > 0) {
      leaves.insert(leaves.end(), 2, terms_.window(0, state.need));
    }
    if (state.noise > 0) {
      leaves.push_back(terms_.noise(0, state.noise));
    }
    return random_term(random_, terms_, leaves, width, 2);
  }

  Automaton automaton(Side side) {
    Automaton result{side, {}, std::vector<State>(random_.between(1, 4))};
    for (uint32_t count = random_.below(3); count > 0; --count) {
      result.variables.push_back({"v" + std::to_string(count), random_.between(1, 2)});
    }
    const auto size = static_cast<uint32_t>(result.states.size());
    for (uint32_t index = 0; index < size; ++index) {
      State& state = result.states[index];
      state.name = "q" + std::to_string(index);
      state.need = random_.below(4);
      state.consume = random_.one_in(3) ? random_.below(state.need + 1) : state.need;
      state.noise = random_.one_in(6) ? 1 : 0;
      state.accepts_at_end = random_.one_in(6);
      for (uint32_t variable = 0; variable < result.variables.size(); ++variable) {
        if (!random_.one_in(3)) {
          state.assignments.push_back(
              {variable, term_in(result, state, result.variables[variable].width)});
        }
      }
      for (uint32_t count = random_.between(1, 3); count > 0; --count) {
        // A state that consumes nothing goes only forward, so that it is on no cycle of such.
        const uint32_t target = random_.between(state.consume == 0 ? index + 1 : 0, size + 1);
        const Term guard = count == 1 && !random_.one_in(4) ? kTrue : term_in(result, state, 1);
        state.cases.push_back({guard, target < size       ? target
                                      : random_.one_in(4) ? kReject
                                                          : kAccept});
      }
    }
    return result;
  }

  static Target append(Automaton& automaton, State state) {
    state.name = "q" + std::to_string(automaton.states.size());
    automaton.states.push_back(std::move(state));
    return static_cast<Target>(automaton.states.size() - 1);
  }

  // The first bit is read by a state of its own, into a new variable.
  void split(Automaton& automaton, Target index) {
    State rest = automaton.states[index];
    if (rest.consume == 0 || automaton.variables.size() > 2) {
      return;
    }
    const auto first_bit = static_cast<uint32_t>(automaton.variables.size());
    automaton.variables.push_back({"b" + std::to_string(first_bit), 1});
    --rest.need;
    --rest.consume;
    Term window = automaton.read(terms_, first_bit);
    window = rest.need > 0 ? terms_.concat(window, terms_.window(0, rest.need)) : window;
    rewrite_terms(rest,
                  Substitution{terms_, [&](Term leaf) {
                                 const Node& node = terms_[leaf];
                                 const bool in_window = node.symbol.kind == Symbol::Kind::window;
                                 return in_window ? terms_.slice(window, node.offset, node.width)
                                                  : leaf;
                               }});
    const Target second = append(automaton, rest);
    State& first = automaton.states[index];
    first = {first.name,       1, 1, 0, rest.accepts_at_end, {{first_bit, terms_.window(0, 1)}},
             {{kTrue, second}}};
  }

  // A state that always goes to one other takes over that one's work.
  void merge(Automaton& automaton, Target index) {
    State& first = automaton.states[index];
    if (first.cases[0].guard != kTrue || is_finished(first.cases[0].target)) {
      return;
    }
    State second = automaton.states[first.cases[0].target];
    std::map<uint32_t, Term> values;
    for (const Assignment& assignment : first.assignments) {
      values[assignment.variable] = assignment.value;
    }
    rewrite_terms(second,
                  Substitution{terms_, [&](Term leaf) {
                                 const Node& node = terms_[leaf];
                                 if (node.symbol.kind != Symbol::Kind::variable) {
                                   const bool in_window = node.symbol.kind == Symbol::Kind::window;
                                   return terms_.leaf(
                                       node.symbol,
                                       node.offset + (in_window ? first.consume : first.noise),
                                       node.width);
                                 }
                                 const auto value = values.find(node.symbol.index);
                                 return value == values.end()
                                            ? leaf
                                            : terms_.slice(value->second, node.offset, node.width);
                               }});
    for (const Assignment& assignment : second.assignments) {
      values[assignment.variable] = assignment.value;
    }
    first.need = std::max(first.need, first.consume + second.need);
    first.consume += second.consume;
    first.noise += second.noise;
    first.cases = second.cases;
    first.assignments.clear();
    for (const auto& [variable, value] : values) {
      first.assignments.push_back({variable, value});
    }
  }

  // One case gets its own copy of its target.
  void unroll(Automaton& automaton, Target index) {
    const uint32_t chosen = random_.below(automaton.states[index].cases.size());
    if (const Target target = automaton.states[index].cases[chosen].target; !is_finished(target)) {
      const Target copy = append(automaton, automaton.states[target]);
      automaton.states[index].cases[chosen].target = copy;
    }
  }

  Automaton restructured(Automaton automaton) {
    automaton.side = Side::right;
    for (State& state : automaton.states) {
      rewrite_terms(
          state,
          Substitution{terms_, [&](Term leaf) {
                         const Node& node = terms_[leaf];
                         const bool is_variable = node.symbol.kind == Symbol::Kind::variable;
                         const Symbol moved = Symbol::variable(Side::right, node.symbol.index);
                         return is_variable ? terms_.leaf(moved, node.offset, node.width) : leaf;
                       }});
    }
    for (uint32_t count = random_.between(1, 4); count > 0; --count) {
      constexpr std::array kSteps = {&Generator::split, &Generator::merge, &Generator::unroll};
      const auto step = kSteps[random_.below(kSteps.size())];
      (this->*step)(automaton, random_.below(automaton.states.size()));
    }
    if (random_.one_in(4)) {
      State& state = automaton.states[random_.below(automaton.states.size())];
      const Term guard = term_in(automaton, state, 1);
      state.cases[random_.below(state.cases.size())].guard = guard;
    }
    return automaton;
  }

  Claim claim(const Sided<Automaton>& automata, bool related) {
    Claim result;
    result.unit = random_.one_in(3) ? random_.between(2, 3) : 1;
    result.endless = random_.one_in(4);
    result.relation =
        random_.one_in(2) ? Relation::equivalent : static_cast<Relation>(random_.below(3));
    std::vector<Term> leaves = variables_of(terms_, automata.left);
    const std::vector<Term> right = variables_of(terms_, automata.right);
    std::vector<Term> equalities;
    for (uint32_t index = 0; index < std::min(leaves.size(), right.size()); ++index) {
      if (terms_.width(leaves[index]) == terms_.width(right[index])) {
        equalities.push_back(terms_.equal(leaves[index], right[index]));
        if (!random_.one_in(related ? 6 : 2)) {
          result.shared.push_back({index, index});
        }
      }
    }
    leaves.insert(leaves.end(), right.begin(), right.end());
    const auto condition = [&] {
      const uint32_t kind = random_.below(5);
      return kind == 0   ? random_term(random_, terms_, leaves, 1, 2)
             : kind == 1 ? kTrue
                         : terms_.all_of(equalities);
    };
    result.on_accept = condition();
    if (!result.endless && random_.one_in(4)) {
      result.on_failure = condition();
    }
    return result;
  }

  Random& random_;
  Terms& terms_;
};

struct CountingLoop {
  uint32_t scale = 1;
  bool upwards = false;
  bool peeks = false;
  uint32_t peeked_cost = 2;  // of two short items
  uint32_t long_cost = 2;
};

// A budget of 2 bits, and then items of one bit: a 0 costs 1, and a 1 costs more and sets a flag.
Automaton counting_automaton(Terms& terms, Side side, const CountingLoop& loop) {
  enum : Target { start, test, item, short_item, long_item, peek, two_items };
  const uint32_t width = loop.scale == 1 ? 2 : 3;
  Automaton result{side, {{"flag", 1}, {"count", width}}, {}};
  const auto scaled = [&](uint32_t cost) { return terms.constant(width, cost * loop.scale); };
  const Term budget = terms.multiply(terms.resize(terms.window(0, 2), width), scaled(1));
  const Term count = result.read(terms, 1);
  // Counting upwards, the count is the complement of what is left.
  const Term left = loop.upwards ? terms.bit_not(count) : count;
  const auto pay = [&](const char* name, uint32_t bits, uint32_t cost) {
    const Term paid =
        loop.upwards ? terms.add(count, scaled(cost)) : terms.subtract(count, scaled(cost));
    return State{name,
                 bits,
                 bits,
                 0,
                 false,
                 {{1, paid}},
                 {{terms.bit_not(terms.less(left, scaled(cost))), test}}};
  };
  result.states = {
      {"start",
       2,
       2,
       0,
       false,
       {{0, kFalse}, {1, loop.upwards ? terms.bit_not(budget) : budget}},
       {{kTrue, test}}},
      {"test",
       0,
       0,
       0,
       false,
       {},
       {{terms.equal(left, scaled(0)), kAccept},
        {terms.less(left, scaled(3)), item},
        {kTrue, loop.peeks ? peek : item}}},
      {"item", 1, 1, 0, false, {}, {{terms.window(0, 1), long_item}, {kTrue, short_item}}},
      pay("short_item", 0, 1),
      pay("long_item", 0, loop.long_cost),
      {"peek",
       2,
       0,
       0,
       false,
       {},
       {{terms.equal(terms.window(0, 2), terms.constant(2, 0)), two_items}, {kTrue, item}}},
      pay("two_items", 2, loop.peeked_cost)};
  result.states[long_item].assignments.push_back({0, kTrue});
  return result;
}

std::vector<Store> all_stores(const Automaton& automaton) {
  std::vector<Store> stores(1);
  for (const Variable& variable : automaton.variables) {
    std::vector<Store> longer;
    for (const Store& store : stores) {
      for (uint32_t value = 0; value < 1U << variable.width; ++value) {
        longer.emplace_back(store).emplace_back(variable.width, value);
      }
    }
    stores = longer;
  }
  return stores;
}

using Results = std::map<std::string, Run>;  // the distinct ones

void add_runs(const Terms& terms, const Automaton& automaton, const BitVector& packet,
              const Store& store, const BitVector& noise, Results& results) {
  Run run = run_automaton(terms, automaton, packet, store, noise);
  if (run.noise_used > noise.width()) {
    add_runs(terms, automaton, packet, store, noise.followed_by({1, 0}), results);
    add_runs(terms, automaton, packet, store, noise.followed_by({1, 1}), results);
    return;
  }
  std::string key = std::to_string(run.end) + " " + std::to_string(run.offset) + " ";
  for (const BitVector& value : run.store) {
    key += value.to_bytes();
  }
  results.emplace(key, std::move(run));
}

bool breaks_on(const Terms& terms, const Problem& problem, const BitVector& packet) {
  std::map<std::string, Sided<Results>> by_shared_values;
  for (const Side side : kSides) {
    for (const Store& store : all_stores(problem.automata[side])) {
      std::string shared;
      for (const SharedPair& pair : problem.claim.shared) {
        shared += store[side == Side::left ? pair.left : pair.right].to_bytes();
      }
      add_runs(terms, problem.automata[side], packet, store, {}, by_shared_values[shared][side]);
    }
  }
  for (const auto& [shared, results] : by_shared_values) {
    for (const auto& [left_key, left] : results.left) {
      for (const auto& [right_key, right] : results.right) {
        if (find_breach(terms, problem.claim, left, right) != Breach::none) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

BitVector Random::bits(uint32_t width) {
  BitVector value(width, 0);
  for (uint32_t index = 0; index < width; ++index) {
    value.set_bit(index, one_in(2));
  }
  return value;
}

Term random_term(Random& random, Terms& terms, const std::vector<Term>& leaves, uint32_t width,
                 int depth) {
  if (depth == 0 || random.one_in(3)) {
    if (leaves.empty() || random.one_in(4)) {
      return terms.constant(random.bits(width));
    }
    const Term leaf = leaves[random.below(leaves.size())];
    const uint32_t available = terms.width(leaf);
    return available < width ? terms.resize(leaf, width)
                             : terms.slice(leaf, random.below(available - width + 1), width);
  }
  const auto op = static_cast<Op>(
      random.between(static_cast<uint32_t>(Op::slice), static_cast<uint32_t>(Op::choice)));
  const uint32_t other = random.between(1, 3);
  Node shape{op, width, 0, {}, {}, {}};
  std::vector<uint32_t> widths = {width, width};
  if (op == Op::slice) {
    widths = {width + other};
    shape.offset = random.below(other + 1);
  } else if (op == Op::concat || op == Op::shift_left || op == Op::shift_right) {
    widths = {width, other};
  } else if (op == Op::equal || op == Op::less) {
    widths = {other, other};
  } else if (op == Op::choice) {
    widths = {1, width, width};
  }
  std::vector<Term> operands;
  operands.reserve(widths.size());
  for (const uint32_t operand_width : widths) {
    operands.push_back(random_term(random, terms, leaves, operand_width, depth - 1));
  }
  return terms.resize(terms.rebuild(shape, operands), width);
}

void rewrite_terms(State& state, const std::function<Term(Term)>& rewrite) {
  for (Assignment& assignment : state.assignments) {
    assignment.value = rewrite(assignment.value);
  }
  for (Case& option : state.cases) {
    option.guard = rewrite(option.guard);
  }
}

Problem random_problem(Random& random, Terms& terms) { return Generator(random, terms).problem(); }

Problem random_counting_problem(Random& random, Terms& terms) {
  const CountingLoop other{random.between(1, 2), random.one_in(2), random.one_in(2),
                           random.one_in(4) ? 3U : 2U, random.one_in(5) ? 3U : 2U};
  Problem problem;
  problem.automata = {counting_automaton(terms, Side::left, {}),
                      counting_automaton(terms, Side::right, other)};
  if (random.one_in(2)) {
    problem.claim.relation = Relation::unconstrained;
  }
  problem.claim.on_accept =
      terms.implies(problem.automata.left.read(terms, 0), problem.automata.right.read(terms, 0));
  return problem;
}

bool breaks_on_short_packet(const Terms& terms, const Problem& problem, uint32_t max_bits) {
  for (uint32_t width = 0; width <= max_bits; width += problem.claim.unit) {
    for (uint32_t value = 0; value < 1U << width; ++value) {
      if (breaks_on(terms, problem, {width, value})) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace leapcert::testing
