#include "prover/core/interpreter.h"

namespace leapcert {
namespace {

// Cuts slices from a long bit string in time that depends only on the slice. Zeros follow its end.
class BitReader {
 public:
  explicit BitReader(const BitVector& bits) : bytes_(bits.to_bytes()) {}

  BitVector read(uint32_t offset, uint32_t width) const {
    const size_t count = (offset % 8 + width + 7) / 8;
    std::string part = offset / 8 < bytes_.size() ? bytes_.substr(offset / 8, count) : "";
    part.resize(count);
    return BitVector::from_bytes(part).slice(offset % 8, width);
  }

 private:
  std::string bytes_;
};

}  // namespace

Store zero_store(const Automaton& automaton) {
  Store store;
  for (const Variable& variable : automaton.variables) {
    store.emplace_back(variable.width, 0);
  }
  return store;
}

Run run_automaton(const Terms& terms, const Automaton& automaton, const BitVector& packet,
                  Store store, const BitVector& noise, const StepObserver& observer) {
  return continue_run(terms, automaton, packet, {0, false, 0, std::move(store), 0}, noise,
                      observer);
}

Run continue_run(const Terms& terms, const Automaton& automaton, const BitVector& packet, Run run,
                 const BitVector& noise, const StepObserver& observer, size_t most_steps) {
  const BitReader packet_bits(packet);
  const BitReader noise_bits(noise);
  for (; !is_finished(run.end) && most_steps > 0; --most_steps) {
    const State& state = automaton.states[run.end];
    if (state.need > packet.width() - run.offset) {
      run.accepted = state.accepts_at_end;
      return run;
    }
    Evaluator evaluator(terms, [&](const Node& leaf) {
      if (leaf.symbol.kind == Symbol::Kind::window) {
        return packet_bits.read(run.offset + leaf.offset, leaf.width);
      }
      if (leaf.symbol.kind == Symbol::Kind::noise) {
        return noise_bits.read(run.noise_used + leaf.offset, leaf.width);
      }
      return run.store[leaf.symbol.index].slice(leaf.offset, leaf.width);
    });
    Step step{run.end, run.offset, std::nullopt, kReject};
    for (size_t index = 0; index < state.cases.size() && !step.case_taken; ++index) {
      if (evaluator.holds(state.cases[index].guard)) {
        step.case_taken = index;
        step.target = state.cases[index].target;
      }
    }
    if (observer) {
      observer(step, evaluator);
    }
    std::vector<BitVector> values;
    values.reserve(state.assignments.size());
    for (const Assignment& assignment : state.assignments) {
      values.push_back(evaluator.value(assignment.value));
    }
    for (size_t index = 0; index < values.size(); ++index) {
      run.store[state.assignments[index].variable] = std::move(values[index]);
    }
    run.offset += state.consume;
    run.noise_used += state.noise;
    run.end = step.target;
  }
  run.accepted = run.end == kAccept;
  return run;
}

Evaluator store_evaluator(const Terms& terms, const Store& left, const Store& right) {
  return {terms, [&left, &right](const Node& leaf) {
            const Store& store = leaf.symbol.side == Side::left ? left : right;
            return store[leaf.symbol.index].slice(leaf.offset, leaf.width);
          }};
}

Breach find_breach(const Terms& terms, const Claim& claim, const Run& left, const Run& right) {
  if (claim.endless && !(is_finished(left.end) && is_finished(right.end))) {
    const auto outrun = [&](Side side, const Run& done, const Run& running) {
      return done.end == kAccept && must_follow(claim, side) && running.offset > done.offset;
    };
    return outrun(Side::left, left, right) || outrun(Side::right, right, left) ? Breach::offset
                                                                               : Breach::none;
  }
  if (left.accepted != right.accepted) {
    return must_follow(claim, left.accepted ? Side::left : Side::right) ? Breach::verdict
                                                                        : Breach::none;
  }
  const bool same_offset_required =
      left.accepted ? claim.relation != Relation::unconstrained : claim.on_failure.has_value();
  if (same_offset_required && left.offset != right.offset) {
    return Breach::offset;
  }
  Evaluator evaluator = store_evaluator(terms, left.store, right.store);
  if (left.accepted) {
    return evaluator.holds(claim.on_accept) ? Breach::none : Breach::on_accept;
  }
  return evaluator.holds(claim.on_failure.value_or(kTrue)) ? Breach::none : Breach::on_failure;
}

Sided<Run> replay(const Terms& terms, const Problem& problem, const Counterexample& example) {
  Sided<Run> runs;
  for (const Side side : kSides) {
    runs[side] = run_automaton(terms, problem.automata[side], example.packet, example.stores[side],
                               example.noise[side]);
  }
  return runs;
}

}  // namespace leapcert
