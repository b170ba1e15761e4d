// Both sides are run again along their paths, with the packet's bits as constants and all else as
// symbols. What is left in the guards is what the paths depend on.
#include "prover/tasks/explain/influence.h"

#include <algorithm>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

struct Read {
  std::vector<Term> bits;  // leaves of the noise
  Influences::Value shown;
};

class SymbolicReplay {
 public:
  SymbolicReplay(Task& task, const Counterexample& example)
      : task_(task), terms_(task.terms), example_(example) {}

  Influences run(Term broken) {
    for (const Side side : kSides) {
      const Automaton& automaton = task_.lowered_problem().automata[side];
      for (uint32_t variable = 0; variable < automaton.variables.size(); ++variable) {
        stores_[side].push_back(automaton.read(terms_, variable));
      }
    }
    for (const SharedPair& pair : task_.lowered_problem().claim.shared) {
      stores_.right[pair.right] = stores_.left[pair.left];
    }
    for (const Side side : kSides) {
      run_automaton(terms_, task_.lowered_problem().automata[side], example_.packet,
                    example_.stores[side], example_.noise[side],
                    [&](const Step& step, Evaluator& concrete) { follow(side, step, concrete); });
    }
    deciding_.push_back(Substitution(terms_, [this](Term leaf) { return stored(leaf); })(broken));
    return collect();
  }

 private:
  Term stored(Term leaf) const {
    const Node& node = terms_[leaf];
    return terms_.slice(stores_[node.symbol.side][node.symbol.index], node.offset, node.width);
  }

  void follow(Side side, const Step& step, Evaluator& concrete) {
    const State& state = task_.lowered_problem().automata[side].states[step.state];
    const Symbol draw{Symbol::Kind::draw, side, draws_++};
    Substitution symbolic(terms_, [&](Term leaf) {
      const Node& node = terms_[leaf];
      if (node.symbol.kind == Symbol::Kind::window) {
        return terms_.constant(concrete.value(leaf));
      }
      const bool is_noise = node.symbol.kind == Symbol::Kind::noise;
      return is_noise ? terms_.leaf(draw, node.offset, node.width) : stored(leaf);
    });
    for (size_t index = 0; index < state.cases.size() && index <= step.case_taken.value_or(index);
         ++index) {
      deciding_.push_back(symbolic(state.cases[index].guard));
    }
    note_reads(side, step, concrete, symbolic);
    std::vector<Assignment> writes = state.assignments;
    for (Assignment& write : writes) {
      write.value = symbolic(write.value);
    }
    for (const Assignment& write : writes) {
      stores_[side][write.variable] = write.value;
    }
  }

  void note_reads(Side side, const Step& step, Evaluator& concrete, Substitution& symbolic) {
    const StateNotes& notes = task_.parsers[side]->notes[step.state];
    const State& state = task_.lowered_problem().automata[side].states[step.state];
    std::vector<UndefinedRead> reads = notes.undefined_reads;
    if (reads.empty() && state.noise > 0) {
      reads.push_back({"the noise of " + state.name, notes.position, terms_.noise(0, state.noise)});
    }
    for (const UndefinedRead& read : reads) {
      if (concrete.holds(read.when)) {
        const Term bits = symbolic(read.bits);
        reads_.push_back({leaves_of(terms_, {&bits, 1}),
                          {name_of(side), read.name, concrete.value(read.bits).to_number(),
                           read.position.file != nullptr ? read.position.to_string() : ""}});
      }
    }
  }

  Influences collect() const {
    std::map<Symbol, std::vector<Term>> used;
    for (const Term leaf : leaves_of(terms_, deciding_)) {
      used[terms_[leaf].symbol].push_back(leaf);
    }
    Influences influences;
    for (const auto& [symbol, leaves] : used) {
      if (symbol.kind == Symbol::Kind::variable) {
        const bool shared =
            symbol.side == Side::left && std::ranges::count(task_.lowered_problem().claim.shared,
                                                            symbol.index, &SharedPair::left) > 0;
        influences.initial_values.push_back(
            {shared ? "both" : name_of(symbol.side),
             task_.lowered_problem().automata[symbol.side].variables[symbol.index].name,
             example_.stores[symbol.side][symbol.index].to_number(), ""});
      }
    }
    const auto is_used = [&](Term bits) {
      const auto found = used.find(terms_[bits].symbol);
      return found != used.end() && std::ranges::any_of(found->second, [&](Term leaf) {
               return common_bits(terms_[leaf], terms_[bits]) > 0;
             });
    };
    for (const Read& read : reads_) {
      if (std::ranges::any_of(read.bits, is_used)) {
        influences.undefined_reads.push_back(read.shown);
      }
    }
    return influences;
  }

  Task& task_;
  Terms& terms_;
  const Counterexample& example_;
  Sided<std::vector<Term>> stores_;
  std::vector<Term> deciding_;
  std::vector<Read> reads_;
  uint32_t draws_ = 0;
};

}  // namespace

Influences find_influences(Task& task, const Counterexample& example, Term broken) {
  return SymbolicReplay(task, example).run(broken);
}

}  // namespace leapcert
