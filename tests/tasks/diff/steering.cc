#include "tests/tasks/diff/steering.h"

namespace leapcert::testing {
namespace {

constexpr uint32_t kPacketBytes = 640;

void put_bits(BitVector& bits, uint32_t offset, const BitVector& value) {
  if (offset + value.width() <= bits.width()) {
    const mpz_class change = bits.slice(offset, value.width()).value() ^ value.value();
    bits = {bits.width(), bits.value() ^ (change << (bits.width() - offset - value.width()))};
  }
}

}  // namespace

Steering::Steering(const Terms& terms, const Problem& problem, Random& random)
    : terms_(terms), problem_(problem), random_(random) {
  std::set<Term> seen;
  for (const Side side : kSides) {
    windows_[side] = window_constants(terms, problem.automata[side]);
    for (const State& state : problem.automata[side].states) {
      for (const Case& option : state.cases) {
        collect_guard_parts(side, option.guard, seen);
      }
    }
  }
}

void Steering::collect_guard_parts(Side side, Term term, std::set<Term>& seen) {
  if (!seen.insert(term).second) {
    return;
  }
  const Node& node = terms_[term];
  if (node.op == Op::constant) {
    guard_constants_[node.width].push_back(node.value);
  } else if (node.op == Op::leaf) {
    for (const SharedPair& pair : problem_.claim.shared) {
      if (node.symbol == Symbol::variable(side, side == Side::left ? pair.left : pair.right)) {
        tested_inputs_.emplace_back(pair, term);
      }
    }
  }
  for (const Term operand : node.operands) {
    collect_guard_parts(side, operand, seen);
  }
}

Trial Steering::next() {
  return run(arrivals_.empty() || random_.one_in(64) ? fresh_example() : varied(least_varied()));
}

Trial Steering::next_from(Counterexample example) {
  const uint32_t width = example.packet.width();
  example.packet =
      example.packet.followed_by(random_.bits(std::max(width, 8 * kPacketBytes) - width));
  example.noise = {};
  return run(std::move(example));
}

// Each state gets variations in proportion to the number of its keys.
Steering::Arrival& Steering::least_varied() {
  Arrival& chosen = *std::ranges::min_element(arrivals_, {}, [&](const Arrival& arrival) {
    return 16 * arrival.variations / (1 + windows_[arrival.side][arrival.step.state].keys.size());
  });
  ++chosen.variations;
  return chosen;
}

Trial Steering::run(Counterexample whole) {
  const auto example = std::make_shared<const Counterexample>(std::move(whole));
  Trial trial{*example, {}, {}};
  // Now and then the packet ends early. The whole one is kept, so that others can go on from it.
  if (!arrivals_.empty() && random_.one_in(8)) {
    const uint32_t unit = problem_.claim.unit;
    const Run uncut =
        run_automaton(terms_, problem_.automata.left, example->packet, example->stores.left);
    const uint32_t length = (uncut.offset / unit + random_.below(12)) * unit;
    const uint32_t cut = std::min(length, 4 * unit);
    trial.example.packet = example->packet.slice(0, std::min(length - cut, 8 * kPacketBytes));
  }
  for (const Side side : kSides) {
    trial.runs[side] = run_automaton(terms_, problem_.automata[side], trial.example.packet,
                                     example->stores[side], {}, [&](const Step& step, Evaluator&) {
                                       trial.paths[side].push_back(step.state);
                                       note({side, step, example});
                                     });
  }
  return trial;
}

size_t Steering::states_reached(Side side) const { return arrival_at_[side].size(); }

void Steering::note(const Arrival& arrival) {
  const auto [place, is_new] =
      arrival_at_[arrival.side].try_emplace(arrival.step.state, arrivals_.size());
  if (is_new) {
    arrivals_.push_back(arrival);
  } else if (random_.one_in(4)) {
    arrivals_[place->second].step = arrival.step;
    arrivals_[place->second].example = arrival.example;
  }
}

Counterexample Steering::fresh_example() {
  Counterexample example;
  example.packet = random_.bits(8 * kPacketBytes);
  const bool are_zero = random_.one_in(2);
  for (const Side side : kSides) {
    for (const Variable& variable : problem_.automata[side].variables) {
      example.stores[side].push_back(are_zero ? BitVector(variable.width, 0)
                                              : random_.bits(variable.width));
    }
  }
  for (const SharedPair& pair : problem_.claim.shared) {
    example.stores.right[pair.right] = example.stores.left[pair.left];
  }
  return example;
}

Counterexample Steering::varied(const Arrival& arrival) {
  Counterexample example = *arrival.example;
  const uint32_t start = arrival.step.offset;
  const WindowConstants& window = windows_[arrival.side][arrival.step.state];
  if (random_.one_in(2)) {
    const uint32_t need = problem_.automata[arrival.side].states[arrival.step.state].need;
    put_bits(example.packet, start, random_.bits(need + 64));
  }
  for (const auto& [field, values] : window.numbers) {
    if (random_.one_in(2)) {
      const mpz_class near = values[random_.below(values.size())].value() + random_.below(3) - 1;
      put_bits(example.packet, start + field.first,
               {field.second, random_.one_in(2) ? near : mpz_class(random_.below(16))});
    }
  }
  for (uint32_t keys = window.keys.empty() ? 0 : random_.between(1, 2); keys > 0; --keys) {
    for (const WindowValue& part : window.keys[random_.below(window.keys.size())]) {
      if (!random_.one_in(8)) {
        put_bits(example.packet, start + part.offset, part.value);
      }
    }
  }
  if (!tested_inputs_.empty() && random_.one_in(3)) {
    vary_input(example);
  }
  return example;
}

void Steering::vary_input(Counterexample& example) {
  const auto& [pair, term] = tested_inputs_[random_.below(tested_inputs_.size())];
  const Node& leaf = terms_[term];
  const std::vector<BitVector>& known = guard_constants_[leaf.width];
  put_bits(example.stores.left[pair.left], leaf.offset,
           known.empty() || random_.one_in(4) ? random_.bits(leaf.width)
                                              : known[random_.below(known.size())]);
  example.stores.right[pair.right] = example.stores.left[pair.left];
}

}  // namespace leapcert::testing
