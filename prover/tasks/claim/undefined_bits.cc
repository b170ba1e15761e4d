#include "prover/tasks/claim/undefined_bits.h"

#include "prover/base/error.h"
#include "prover/core/editor.h"
#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

// Whether state 0 runs exactly once, before anything is read.
bool starts_with_set_up(const Automaton& automaton) {
  const auto returns_to_start = [](const State& state) {
    return std::ranges::count(state.cases, 0U, &Case::target) > 0;
  };
  return automaton.states[0].need == 0 && std::ranges::none_of(automaton.states, returns_to_start);
}

std::vector<bool> reached_by_noise(const Terms& terms, const Automaton& automaton) {
  std::vector<std::vector<uint32_t>> flows_into(automaton.variables.size());
  std::vector<uint32_t> pending;
  for (const State& state : automaton.states) {
    for (const auto& [variable, value] : state.assignments) {
      for (const Symbol& symbol : symbols_of(terms, {&value, 1})) {
        if (symbol.kind == Symbol::Kind::noise) {
          pending.push_back(variable);
        } else if (symbol.kind == Symbol::Kind::variable) {
          flows_into[symbol.index].push_back(variable);
        }
      }
    }
  }
  std::vector<bool> reached(flows_into.size());
  while (!pending.empty()) {
    const uint32_t variable = pending.back();
    pending.pop_back();
    if (!reached[variable]) {
      reached[variable] = true;
      pending.insert(pending.end(), flows_into[variable].begin(), flows_into[variable].end());
    }
  }
  return reached;
}

}  // namespace

UndefinedBits::UndefinedBits(Terms& terms, LoweredParser& parser)
    : terms_(terms), side_(parser.automaton.side) {
  Automaton& automaton = parser.automaton;
  if (std::ranges::all_of(automaton.states, [](const State& state) { return state.noise == 0; })) {
    return;
  }
  if (!starts_with_set_up(automaton)) {
    throw InputError({},
                     "--claim refines needs a left parser whose first state reads nothing and "
                     "runs once, since it has noise");
  }
  add_shadows(automaton);
}

void UndefinedBits::add_shadows(Automaton& automaton) {
  const std::vector<bool> reached = reached_by_noise(terms_, automaton);
  Editor editor(automaton);
  for (uint32_t variable = 0; variable < reached.size(); ++variable) {
    if (reached[variable]) {
      const Variable shadowed = automaton.variables[variable];
      shadows_[variable] = editor.add_variable(shadowed.name + ".$undefined", shadowed.width);
    }
  }
  for (State& state : automaton.states) {
    for (const auto& [variable, value] : std::vector(state.assignments)) {
      if (reached[variable]) {
        state.assignments.push_back({shadows_[variable], of(value)});
      }
    }
  }
  // Nothing is undefined in the starting store, which state 0 alone sees.
  Substitution at_start(terms_, [&](Term leaf) {
    const Node& node = terms_[leaf];
    const bool is_shadow =
        node.symbol.kind == Symbol::Kind::variable && node.symbol.index >= reached.size();
    return is_shadow ? terms_.constant(node.width, 0) : leaf;
  });
  std::vector<Assignment>& start = automaton.states[0].assignments;
  std::vector<bool> is_assigned(automaton.variables.size());
  for (Assignment& assignment : start) {
    assignment.value = at_start(assignment.value);
    is_assigned[assignment.variable] = true;
  }
  for (auto shadow = static_cast<uint32_t>(reached.size()); shadow < is_assigned.size(); ++shadow) {
    if (!is_assigned[shadow]) {
      start.push_back({shadow, terms_.constant(automaton.variables[shadow].width, 0)});
    }
  }
  for (const Case& option : automaton.states[0].cases) {
    if (at_start(any_of(option.guard)) != any_of(option.guard)) {
      throw InputError({}, "--claim refines needs a left parser whose first state does not branch");
    }
  }
}

Term UndefinedBits::of(Term term) {
  visit_operands_first(
      terms_, term, [this](Term part) { return masks_.contains(part); },
      [this](Term part) {
        const Node& node = terms_[part];
        const Term mask = node.op == Op::leaf ? of_leaf(node) : of_operation(node);
        masks_.emplace(part, mask);
      });
  return masks_.at(term);
}

Term UndefinedBits::any_of(Term term) { return is_nonzero(of(term)); }

Term UndefinedBits::all_of(Term term) {
  return terms_.equal(of(term), terms_.constant(terms_.width(term), -1));
}

Term UndefinedBits::is_nonzero(Term bits) {
  return terms_.bit_not(terms_.equal(bits, terms_.constant(terms_.width(bits), 0)));
}

Term UndefinedBits::spread(Term condition, uint32_t width) {
  const Term ones = terms_.constant(width, -1);
  return terms_.choice(condition, ones, terms_.constant(width, 0));
}

Term UndefinedBits::of_leaf(const Node& leaf) {
  const auto shadow = shadows_.find(leaf.symbol.index);
  if (leaf.symbol.kind == Symbol::Kind::variable && shadow != shadows_.end()) {
    return terms_.leaf(Symbol::variable(side_, shadow->second), leaf.offset, leaf.width);
  }
  return terms_.constant(leaf.width, leaf.symbol.kind == Symbol::Kind::noise ? -1 : 0);
}

Term UndefinedBits::of_operation(const Node& node) {
  std::vector<Term> masks;
  bool is_certain = true;
  for (const Term operand : node.operands) {
    masks.push_back(masks_.at(operand));
    is_certain &= terms_.is_constant(masks.back()) && terms_[masks.back()].value.is_zero();
  }
  const Term zero = terms_.constant(node.width, 0);
  if (is_certain) {
    return zero;
  }
  const std::vector<Term>& values = node.operands;
  const auto least = [&](size_t which) {
    return terms_.bit_and(values[which], terms_.bit_not(masks[which]));
  };
  const auto most = [&](size_t which) { return terms_.bit_or(values[which], masks[which]); };
  const auto from_lowest_up = [&](Term bits) {
    return terms_.bit_or(bits, terms_.subtract(zero, bits));
  };
  switch (node.op) {
    case Op::slice:
    case Op::concat:
      return terms_.rebuild(node, masks);
    case Op::bit_not:
      return masks[0];
    case Op::bit_xor:
      return terms_.bit_or(masks[0], masks[1]);
    case Op::bit_and:
    case Op::bit_or: {
      // A certain 0 decides an `and`, and a certain 1 an `or`.
      Term mask = terms_.bit_or(masks[0], masks[1]);
      for (const size_t which : {0U, 1U}) {
        const Term neutral = node.op == Op::bit_and ? values[which] : terms_.bit_not(values[which]);
        mask = terms_.bit_and(mask, terms_.bit_or(masks[which], neutral));
      }
      return mask;
    }
    case Op::add:
    case Op::subtract: {
      // A carry is certain if it is the same in the least result and in the greatest.
      const bool adds = node.op == Op::add;
      const Term low = terms_.rebuild(node, std::vector{least(0), adds ? least(1) : most(1)});
      const Term high = terms_.rebuild(node, std::vector{most(0), adds ? most(1) : least(1)});
      return terms_.bit_or(terms_.bit_or(masks[0], masks[1]), terms_.bit_xor(low, high));
    }
    case Op::multiply: {
      // The other factor's low zeros move the lowest undefined bit up, and all above it may change.
      const Term first = from_lowest_up(terms_.rebuild(node, std::vector{masks[0], most(1)}));
      const Term second = from_lowest_up(terms_.rebuild(node, std::vector{most(0), masks[1]}));
      return terms_.bit_or(first, second);
    }
    case Op::shift_left:
    case Op::shift_right: {
      // An undefined amount may move a one anywhere beyond where the least amount puts it.
      const Term moved = terms_.rebuild(node, std::vector{masks[0], values[1]});
      Term reach = terms_.rebuild(node, std::vector{most(0), least(1)});
      if (node.op == Op::shift_left) {
        reach = from_lowest_up(reach);
      }
      for (uint32_t step = 1; node.op == Op::shift_right && step < node.width; step *= 2) {
        const Term lower = terms_.slice(reach, 0, node.width - step);
        reach = terms_.bit_or(reach, terms_.resize(lower, node.width));
      }
      return terms_.bit_or(moved, terms_.bit_and(reach, spread(is_nonzero(masks[1]), node.width)));
    }
    case Op::equal: {
      const Term mask = terms_.bit_or(masks[0], masks[1]);
      const Term difference = terms_.bit_xor(values[0], values[1]);
      const Term surely_differ = is_nonzero(terms_.bit_and(difference, terms_.bit_not(mask)));
      return terms_.bit_and(is_nonzero(mask), terms_.bit_not(surely_differ));
    }
    case Op::less: {
      const Term may_hold = terms_.less(least(0), most(1));
      return terms_.bit_and(may_hold, terms_.bit_not(terms_.less(most(0), least(1))));
    }
    case Op::choice: {
      const Term differing = terms_.bit_xor(values[1], values[2]);
      const Term either = terms_.bit_or(terms_.bit_or(masks[1], masks[2]), differing);
      return terms_.choice(masks[0], either, terms_.choice(values[0], masks[1], masks[2]));
    }
    case Op::constant:
    case Op::leaf:
      break;
  }
  return zero;
}

}  // namespace leapcert
