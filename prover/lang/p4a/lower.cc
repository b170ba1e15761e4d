#include "prover/lang/p4a/lower.h"

#include <algorithm>
#include <map>

#include "prover/base/error.h"
#include "prover/lang/p4a/expression.h"

namespace leapcert::p4a {
namespace {

using Names = std::map<std::string_view, uint32_t>;

// Runs a state's statements in order, on terms over the store at its entry.
class StateLowering {
 public:
  StateLowering(Terms& terms, WorkLimit& work, const Automaton& automaton, const Names& variables,
                const Names& states)
      : terms_(terms), work_(work), automaton_(automaton), variables_(variables), states_(states) {}

  void lower(const StateSyntax& syntax, State& state, StateNotes& notes) {
    state_.name = notes_.label = syntax.name.text;
    notes_.position = syntax.name.position;
    for (const Statement& statement : syntax.statements) {
      run(statement);
    }
    for (const Expression& key : syntax.keys) {
      Field& field = notes_.keys.emplace_back();
      field.name = key.text;
      field.value = lower_expression(terms_, work_, key, lookup());
    }
    for (const Branch& branch : syntax.branches) {
      if (!states_.contains(branch.target.text)) {
        throw InputError(branch.target.position, "there is no state '{}'", branch.target.text);
      }
      state_.cases.push_back({guard_of(branch), states_.at(branch.target.text)});
    }
    state = std::move(state_);
    notes = std::move(notes_);
  }

 private:
  uint32_t variable_named(const Token& name) const {
    if (!variables_.contains(name.text)) {
      throw InputError(
          name.position,
          "the width of '{0}' is not known: extract it with one, or declare 'bit<N> {0};'",
          name.text);
    }
    return variables_.at(name.text);
  }

  Term value_of(const Token& name) const {
    if (const auto found = current_.find(name.text); found != current_.end()) {
      return found->second;
    }
    if (name.text == "$window" && state_.need > 0) {
      return terms_.window(0, state_.need);
    }
    if (name.text == "$noise" && state_.noise > 0) {
      return terms_.noise(0, state_.noise);
    }
    if (name.kind == Token::Kind::dollar_name) {
      throw InputError(name.position, "'{}' has no value at this point of the state", name.text);
    }
    return automaton_.read(terms_, variable_named(name));
  }

  Lookup lookup() const {
    return [this](const Token& name) { return value_of(name); };
  }

  static uint32_t checked_sum(uint32_t a, uint32_t b, const Token& at) {
    if (a + b > kMaxWidth) {
      throw InputError(at.position, "the state is over the limit of {} bits", kMaxWidth);
    }
    return a + b;
  }

  void look_ahead(uint32_t bits, const Token& at) {
    state_.need = std::max(state_.need, checked_sum(state_.consume, bits, at));
  }

  void run(const Statement& statement) {
    using Kind = Statement::Kind;
    const uint32_t bits = statement.bits.value_or(0);
    switch (statement.kind) {
      case Kind::extract:
      case Kind::lookahead:
        read_packet(statement.name, statement.kind == Kind::extract);
        break;
      case Kind::assign:
      case Kind::assign_next:
        assign(statement.name, lower_expression(terms_, work_, statement.value, lookup()),
               statement.kind == Kind::assign_next);
        break;
      case Kind::need:
        look_ahead(bits, statement.name);
        break;
      case Kind::consume:
        look_ahead(bits, statement.name);
        state_.consume += bits;
        break;
      case Kind::noise:
        state_.noise = checked_sum(state_.noise, bits, statement.name);
        break;
      case Kind::accepts_at_end:
        state_.accepts_at_end = true;
        break;
    }
  }

  void read_packet(const Token& name, bool consumes) {
    const uint32_t width = automaton_.variables[variable_named(name)].width;
    look_ahead(width, name);
    assign(name, terms_.window(state_.consume, width), false);
    notes_.extractions.push_back({std::string(name.text), state_.consume, width});
    state_.consume += consumes ? width : 0;
  }

  void assign(const Token& name, Term value, bool deferred) {
    if (name.kind == Token::Kind::dollar_name) {
      if (deferred || name.text == "$window" || name.text == "$noise") {
        throw InputError(name.position, "'{}' is no variable of the store", name.text);
      }
      current_[name.text] = value;
      return;
    }
    const uint32_t variable = variable_named(name);
    if (const uint32_t width = automaton_.variables[variable].width; width != terms_.width(value)) {
      throw InputError(name.position, "'{}' has {} bits, but is given {}", name.text, width,
                       terms_.width(value));
    }
    const auto [write, is_first] =
        writes_.try_emplace(variable, Write{state_.assignments.size(), deferred});
    if (is_first) {
      state_.assignments.push_back({variable, value});
    } else if (deferred || write->second.deferred) {
      throw InputError(name.position, "a state that assigns {0}' cannot assign {0} again",
                       name.text);
    }
    state_.assignments[write->second.position].value = value;
    if (!deferred) {
      current_[name.text] = value;
    }
  }

  Term guard_of(const Branch& branch) {
    if (branch.guard) {
      return lower_condition(terms_, work_, *branch.guard, lookup());
    }
    std::vector<Term> matches;
    for (size_t index = 0; index < branch.patterns.size(); ++index) {
      const auto& [position, value] = branch.patterns[index];
      const Field& key = notes_.keys[index];
      if (value && value->width() != terms_.width(key.value)) {
        throw InputError(position, "the pattern has {} bits, but its key '{}' has {}",
                         value->width(), key.name, terms_.width(key.value));
      }
      work_.spend_on(key.value, position);
      matches.push_back(value ? terms_.equal(key.value, terms_.constant(*value)) : kTrue);
    }
    return terms_.all_of(matches);
  }

  struct Write {
    size_t position = 0;  // in the state's assignments
    bool deferred = false;
  };

  Terms& terms_;
  WorkLimit& work_;
  const Automaton& automaton_;
  const Names& variables_;
  const Names& states_;
  State state_;
  StateNotes notes_;
  std::map<std::string_view, Term> current_;  // what has been assigned so far
  std::map<uint32_t, Write> writes_;
};

State zeroing_state(Terms& terms, const FileSyntax& file, const Automaton& automaton) {
  CoreNames names;
  for (const StateSyntax& state : file.states) {
    names.take(state.name.text);
  }
  State state;
  state.name = names.take("zero");
  for (uint32_t variable = 0; variable < automaton.variables.size(); ++variable) {
    state.assignments.push_back({variable, terms.constant(automaton.variables[variable].width, 0)});
  }
  state.cases.push_back({kTrue, 1});
  return state;
}

}  // namespace

void lower_file(const FileSyntax& file, const LowerContext& context, LoweredParser& parser) {
  Automaton& automaton = parser.automaton;
  automaton.side = context.side;
  automaton.variables = infer_variables(file);
  Names variables;
  for (uint32_t index = 0; index < automaton.variables.size(); ++index) {
    variables[automaton.variables[index].name] = index;
    Field& field = parser.fields.emplace_back();
    field.name = automaton.variables[index].name;
    field.value = automaton.read(context.terms, index);
  }

  if (context.undefined == Undefined::zero) {
    automaton.states.push_back(zeroing_state(context.terms, file, automaton));
  }
  Names states = {{"accept", kAccept}, {"reject", kReject}};
  for (const StateSyntax& state : file.states) {
    if (!states.emplace(state.name.text, automaton.states.size()).second) {
      throw InputError(state.name.position, "there is already a state '{}'", state.name.text);
    }
    automaton.states.emplace_back();
  }
  parser.notes.resize(automaton.states.size());
  WorkLimit work(context.terms);
  for (const StateSyntax& state : file.states) {
    const uint32_t index = states.at(state.name.text);
    StateLowering(context.terms, work, automaton, variables, states)
        .lower(state, automaton.states[index], parser.notes[index]);
  }
  if (const std::optional<uint32_t> cycle = order_states(automaton).cycle) {
    throw InputError(parser.notes[*cycle].position,
                     "state '{}' is on a cycle that consumes nothing, so a run might never end",
                     automaton.states[*cycle].name);
  }
}

}  // namespace leapcert::p4a
