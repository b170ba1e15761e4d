#include "prover/lang/machine/draft.h"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"
#include "prover/lang/machine/constants.h"
#include "prover/lang/machine/skips.h"

namespace leapcert::p4 {
namespace {

constexpr uint32_t kUnused = UINT32_MAX;

void visit_field(Field& field, const TermVisitor& visit) {
  for (Term* term : {&field.value, &field.present, &field.defined, &field.written}) {
    visit(*term);
  }
  if (field.length) {
    visit(*field.length);
  }
}

class Finisher {
 public:
  Finisher(Flow& flow, std::vector<Term>& kept)
      : flow_(flow),
        terms_(flow.terms()),
        draft_(flow.draft()),
        automaton_(draft_.automaton),
        kept_(kept) {}

  // Replaces each "defined" flag that always equals its header's validity by that validity. It
  // supposes that all do, and gives up those that some state sets apart, until no state does.
  void merge_flags(const Storage& storage) {
    std::vector<uint32_t> stand_in(automaton_.variables.size());
    std::iota(stand_in.begin(), stand_in.end(), 0);
    std::vector<std::vector<uint32_t>> flags_of(stand_in.size());
    for (const Storage::Slot& slot : storage.slots()) {
      if (slot.defined && slot.cell.header != Cell::kNone) {
        stand_in[*slot.defined] = storage.slots()[slot.cell.header].variable;
        flags_of[stand_in[*slot.defined]].push_back(*slot.defined);
      }
    }
    const auto replacement = [&](uint32_t variable) { return flow_.leaf(stand_in[variable]); };
    std::vector<Term> after(stand_in.size());
    for (uint32_t variable = 0; variable < after.size(); ++variable) {
      after[variable] = flow_.leaf(variable);
    }
    for (bool changed = true; changed;) {
      changed = false;
      flow_.spend(kStepsPerVisit * terms_.size());
      Substitution merged = substitution(replacement);
      const auto check = [&](uint32_t flag) {
        if (stand_in[flag] != flag && merged(after[flag]) != merged(after[stand_in[flag]])) {
          stand_in[flag] = flag;
          changed = true;
        }
      };
      for (const State& state : automaton_.states) {
        flow_.spend(1);
        for (const auto& [variable, value] : state.assignments) {
          flow_.spend(kStepsPerVisit + flags_of[variable].size());
          after[variable] = value;
        }
        for (const Assignment& assignment : state.assignments) {
          check(assignment.variable);
          std::ranges::for_each(flags_of[assignment.variable], check);
        }
        for (const Assignment& assignment : state.assignments) {
          after[assignment.variable] = flow_.leaf(assignment.variable);
        }
      }
    }
    replace_variables(replacement);
  }

  // Replaces the variables that keep, for good, the constant that they start with.
  void drop_constant_variables() {
    std::vector<Term> values(automaton_.variables.size());
    for (uint32_t variable = 0; variable < values.size(); ++variable) {
      values[variable] = flow_.leaf(variable);
    }
    for (const uint32_t state : reachable_states(automaton_)) {
      for (const auto& [variable, value] : automaton_.states[state].assignments) {
        const bool stays = state == 0 ? terms_.is_constant(value) : value == values[variable];
        values[variable] = stays ? value : flow_.leaf(variable);
      }
    }
    Substitution replace = substitution([&](uint32_t variable) { return values[variable]; });
    visit_results([&](Term& term) { term = replace(term); });
  }

  void drop_unused_variables() {
    const std::vector<bool> used = find_used_variables();
    std::vector<uint32_t> numbers(used.size(), kUnused);
    std::vector<Variable> variables;
    CoreNames names;
    for (uint32_t variable = 0; variable < used.size(); ++variable) {
      if (used[variable]) {
        numbers[variable] = static_cast<uint32_t>(variables.size());
        const Variable& old = automaton_.variables[variable];
        variables.push_back({names.take(old.name), old.width});
      }
    }
    automaton_.variables = std::move(variables);
    const auto renumber = [&](auto& holders) {
      std::erase_if(holders, [&](const auto& holder) { return !used[holder.variable]; });
      for (auto& holder : holders) {
        holder.variable = numbers[holder.variable];
      }
    };
    for (State& state : automaton_.states) {
      renumber(state.assignments);
      std::ranges::sort(state.assignments, {}, &Assignment::variable);
    }
    renumber(draft_.inputs);
    rewrite_all(substitution([&](uint32_t old) { return automaton_.read(terms_, numbers[old]); }));
  }

  // Keeps the states that a run may reach, but for those that only pass it on.
  void drop_unused_states() {
    for (State& state : automaton_.states) {
      for (Case& next : state.cases) {
        // A bound, as a cycle of such states may be left among those that no run reaches.
        for (size_t steps = 0; only_passes_on(next.target) && steps < kMaxSkips; ++steps) {
          next.target = automaton_.states[next.target].cases[0].target;
        }
      }
    }
    std::vector<uint32_t> numbers(automaton_.states.size(), kUnused);
    std::vector<State> states;
    std::vector<StateNotes> notes;
    CoreNames names;
    for (const uint32_t old : reachable_states(automaton_)) {
      numbers[old] = static_cast<uint32_t>(states.size());
      states.push_back(std::move(automaton_.states[old]));
      notes.push_back(std::move(draft_.notes[old]));
      states.back().name = names.take(states.back().name);
    }
    for (State& state : states) {
      for (Case& next : state.cases) {
        next.target = is_finished(next.target) ? next.target : numbers[next.target];
      }
    }
    std::erase_if(draft_.hazards, [&](Hazard& hazard) {
      hazard.state = numbers[hazard.state];
      return hazard.state == kUnused;
    });
    automaton_.states = std::move(states);
    draft_.notes = std::move(notes);
  }

  // Gives each undefined read that still matters its own bits of its state's noise.
  void allot_noise(State& state, StateNotes& notes) {
    if (notes.undefined_reads.empty()) {
      return;
    }
    std::vector<UndefinedRead> reads = std::exchange(notes.undefined_reads, {});
    std::vector<Term> roots;
    visit_state(state, notes, [&](Term& term) { roots.push_back(term); });
    std::map<uint32_t, std::optional<Term>> noise_of;
    for (const Term leaf : leaves_of(terms_, roots)) {
      if (terms_[leaf].symbol.kind == Symbol::Kind::draw) {
        noise_of[terms_[leaf].symbol.index];
      }
    }
    for (UndefinedRead& read : reads) {
      if (const auto found = noise_of.find(terms_[read.bits].symbol.index);
          found != noise_of.end()) {
        found->second = terms_.noise(state.noise, terms_.width(read.bits));
        state.noise += terms_.width(read.bits);
        notes.undefined_reads.push_back(std::move(read));
      }
      if (state.noise > kMaxWidth) {
        throw InputError(notes.position, "this state reads over {} undefined bits", kMaxWidth);
      }
    }
    Substitution allot(terms_, [&](Term leaf) {
      const Node& node = terms_[leaf];
      if (node.symbol.kind != Symbol::Kind::draw) {
        return leaf;
      }
      // A draw that has no bits is left only in the note on when another is made.
      const auto found = noise_of.find(node.symbol.index);
      return found == noise_of.end() ? terms_.constant(node.width, 0)
                                     : bits_of(terms_, leaf, found->second.value());
    });
    visit_state(state, notes, [&](Term& term) { term = allot(term); });
  }

 private:
  static constexpr size_t kMaxSkips = 64;

  static void visit_state(State& state, StateNotes& notes, const TermVisitor& visit) {
    visit_tests(state, notes, visit);
    for (Assignment& assignment : state.assignments) {
      visit(assignment.value);
    }
  }

  void visit_results(const TermVisitor& visit) {
    for (std::vector<Field>* fields : {&draft_.fields, &draft_.calls}) {
      for (Field& field : *fields) {
        visit_field(field, visit);
      }
    }
    if (draft_.error) {
      visit_field(*draft_.error, visit);
    }
    if (draft_.overrun) {
      visit(*draft_.overrun);
    }
    std::ranges::for_each(kept_, visit);
  }

  Substitution substitution(std::function<Term(uint32_t)> replacement) {
    return {terms_, [this, replacement = std::move(replacement)](Term leaf) {
              const std::optional<uint32_t> variable = variable_of(terms_, leaf);
              const Term value = variable ? bits_of(terms_, leaf, replacement(*variable)) : leaf;
              flow_.spend_on(value);
              return value;
            }};
  }

  void rewrite_all(Substitution replace) {
    const TermVisitor rewrite = [&](Term& term) { term = replace(term); };
    for (size_t index = 0; index < automaton_.states.size(); ++index) {
      visit_state(automaton_.states[index], draft_.notes[index], rewrite);
    }
    visit_results(rewrite);
  }

  void replace_variables(const std::function<Term(uint32_t)>& replacement) {
    for (State& state : automaton_.states) {
      std::erase_if(state.assignments, [&](const Assignment& assignment) {
        return replacement(assignment.variable) != flow_.leaf(assignment.variable);
      });
    }
    rewrite_all(substitution(replacement));
  }

  // Those that a guard, a note or a result reads, or that flow into one of these.
  std::vector<bool> find_used_variables() {
    std::vector<std::vector<Term>> values(automaton_.variables.size());
    std::vector<Term> pending;
    const TermVisitor add_root = [&](Term& term) { pending.push_back(term); };
    for (size_t index = 0; index < automaton_.states.size(); ++index) {
      visit_tests(automaton_.states[index], draft_.notes[index], add_root);
      for (const auto& [variable, value] : automaton_.states[index].assignments) {
        values[variable].push_back(value);
      }
    }
    visit_results(add_root);
    std::vector<bool> used(values.size());
    std::vector<bool> seen(terms_.size());
    while (!pending.empty()) {
      const Term term = pending.back();
      pending.pop_back();
      if (seen[term.id]) {
        continue;
      }
      seen[term.id] = true;
      const std::optional<uint32_t> variable = variable_of(terms_, term);
      const std::vector<Term>& sources = variable ? values[*variable] : terms_[term].operands;
      pending.insert(pending.end(), sources.begin(), sources.end());
      if (variable) {
        used[*variable] = true;
      }
    }
    return used;
  }

  bool only_passes_on(Target target) const {
    if (is_finished(target)) {
      return false;
    }
    const State& state = automaton_.states[target];
    const StateNotes& notes = draft_.notes[target];
    return state.need == 0 && state.assignments.empty() && state.cases.size() == 1 &&
           state.cases[0].guard == kTrue && (notes.label.empty() || notes.continues) &&
           notes.keys.empty();
  }

  Flow& flow_;
  Terms& terms_;
  LoweredParser& draft_;
  Automaton& automaton_;
  std::vector<Term>& kept_;
};

}  // namespace

void finish_draft(Flow& flow, const Storage& storage, std::vector<Term>& kept) {
  LoweredParser& draft = flow.draft();
  Finisher finisher(flow, kept);
  finisher.merge_flags(storage);
  ConstantFacts facts = propagate_constants(flow);
  if (drop_excluded_cases(flow)) {
    facts = propagate_constants(flow);
  }
  if (unroll_idle_loops(flow, facts)) {
    propagate_constants(flow);
  }
  finisher.drop_unused_states();
  finisher.drop_constant_variables();
  for (size_t index = 0; index < draft.notes.size(); ++index) {
    finisher.allot_noise(draft.automaton.states[index], draft.notes[index]);
  }
  finisher.drop_unused_variables();
  order_sums(flow);
  defer_skips(flow);
  ensure(!order_states(draft.automaton).cycle, "no loop that consumes nothing is left");
}

void visit_tests(State& state, StateNotes& notes, const TermVisitor& visit) {
  for (Case& next : state.cases) {
    visit(next.guard);
  }
  for (Field& key : notes.keys) {
    visit_field(key, visit);
  }
  for (UndefinedRead& read : notes.undefined_reads) {
    visit(read.bits);
    visit(read.when);
  }
  for (Extraction& extraction : notes.extractions) {
    visit(extraction.when);
  }
}

uint64_t steps_to_rewrite(const Terms& terms, State& state, StateNotes& notes) {
  uint64_t visits = 0;
  std::unordered_set<Term, TermHash> seen;
  const TermVisitor count = [&](Term& root) {
    ++visits;
    visit_operands_first(
        terms, root, [&](Term term) { return seen.contains(term); },
        [&](Term term) {
          seen.insert(term);
          visits += terms[term].operands.size();
        });
  };
  visit_tests(state, notes, count);
  for (Assignment& assignment : state.assignments) {
    count(assignment.value);
  }
  return kStepsPerVisit * visits;
}

bool reads_window(const Terms& terms, std::span<const Term> roots) {
  return symbols_of(terms, roots).contains({Symbol::Kind::window});
}

std::optional<uint32_t> variable_of(const Terms& terms, Term leaf) {
  const Node& node = terms[leaf];
  const bool is_variable = node.op == Op::leaf && node.symbol.kind == Symbol::Kind::variable;
  return is_variable ? std::optional(node.symbol.index) : std::nullopt;
}

Term bits_of(Terms& terms, Term leaf, Term whole) {
  return terms.slice(whole, terms[leaf].offset, terms[leaf].width);
}

std::vector<std::pair<Term, Term>> implied_values(Terms& terms, std::span<const Term> guards,
                                                  size_t index) {
  std::vector<Term> facts = conjuncts_of(terms, guards[index]);
  // Of the earlier guards, which failed, the last tells the most for the least.
  if (index > 0) {
    const std::vector<Term> more = conjuncts_of(terms, terms.bit_not(guards[index - 1]));
    facts.insert(facts.end(), more.begin(), more.end());
  }
  std::vector<std::pair<Term, Term>> values;
  for (const Term fact : facts) {
    const Node& node = terms[fact];
    if (node.op == Op::leaf) {
      values.emplace_back(fact, kTrue);
    } else if (node.op == Op::bit_not && terms[node.operands[0]].op == Op::leaf) {
      values.emplace_back(node.operands[0], kFalse);
    } else if (node.op == Op::equal && terms[node.operands[0]].op == Op::leaf &&
               terms.is_constant(node.operands[1])) {
      values.emplace_back(node.operands[0], node.operands[1]);
    }
  }
  return values;
}

std::vector<uint32_t> reachable_states(const Automaton& automaton) {
  std::vector<uint32_t> finished;
  std::vector<bool> seen(automaton.states.size());
  seen[0] = true;
  // Cases are followed last first, so that the order comes out as that of the text.
  std::vector<std::pair<uint32_t, size_t>> stack = {{0, automaton.states[0].cases.size()}};
  while (!stack.empty()) {
    auto& [state, cases_left] = stack.back();
    if (cases_left == 0) {
      finished.push_back(state);
      stack.pop_back();
    } else if (const Target next = automaton.states[state].cases[--cases_left].target;
               !is_finished(next) && !seen[next]) {
      seen[next] = true;
      stack.emplace_back(next, automaton.states[next].cases.size());
    }
  }
  std::ranges::reverse(finished);
  return finished;
}

}  // namespace leapcert::p4
