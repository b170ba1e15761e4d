#include "prover/lang/machine/flow.h"

#include <algorithm>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"

namespace leapcert::p4 {

Flow::Flow(const LowerContext& context, LoweredParser& draft, Position position)
    : context_(context), draft_(draft), position_(position), work_(context.terms) {
  draft.automaton.side = context.side;
  add_state("", position);
  // A run that stops for lack of bits assigns nothing, so this error stands until another does.
  error_ = add_variable("error", kSymbolWidth);
  initialise(error_, error("PacketTooShort"));
  consumed_ = add_variable("offset", 32);
  initialise(consumed_, terms().constant(32, 0));
  split();
  draft.automaton.states[0].name = "init";
}

void Flow::assume(const std::string& assumption) {
  spend((draft_.assumptions.size() / 64 + 1) * assumption.size());
  if (std::ranges::find(draft_.assumptions, assumption) == draft_.assumptions.end()) {
    draft_.assumptions.push_back(assumption);
  }
}

Term Flow::symbol(bool is_error, std::string_view name) const {
  spend(kStepsPerVisit + name.size() / 8);
  const uint32_t code = context_.codes.code(is_error ? "error" : "enum", std::string(name));
  if (code >> kSymbolWidth != 0) {
    throw InputError(position_, "there are more than {} errors or enum members", code);
  }
  return terms().constant(kSymbolWidth, code);
}

uint32_t Flow::add_variable(std::string name, uint32_t width) {
  spend(kStepsPerRecord + 4 * name.size());
  const auto variable = static_cast<uint32_t>(leaves_.size());
  draft_.automaton.variables.push_back({std::move(name), width});
  leaves_.push_back(draft_.automaton.read(terms(), variable));
  values_.push_back(leaves_.back());
  return variable;
}

void Flow::initialise(uint32_t variable, Term value) {
  if (value != leaves_[variable]) {
    draft_.automaton.states[0].assignments.push_back({variable, value});
  }
}

void Flow::set(uint32_t variable, Term value) {
  ensure(terms().width(value) == terms().width(leaves_[variable]), "a value fits its variable");
  spend_on(value);
  values_[variable] = value;
  assigned_.push_back(variable);
}

uint32_t Flow::keep(std::string name, Term value) {
  const uint32_t variable = add_variable(std::move(name), terms().width(value));
  set(variable, value);
  return variable;
}

Term Flow::resolve(Term term) const {
  return Substitution(terms(), [this](Term leaf) {
    const Node& node = terms()[leaf];
    spend_on(values_[node.symbol.index]);
    return terms().slice(values_[node.symbol.index], node.offset, node.width);
  })(term);
}

Term Flow::draw(uint32_t width, std::string name, Position position, Term when) {
  spend(kStepsPerRecord + name.size());
  const Term bits = terms().leaf({Symbol::Kind::draw, context_.side, draws_++}, 0, width);
  notes().undefined_reads.push_back(
      {std::move(name), position, bits, terms().bit_and(guard_, when)});
  return bits;
}

Target Flow::add_state(const std::string& label, Position position) {
  if (draft_.notes.size() == kMaxStates) {
    throw InputError(position, "the parser needs more than {} states", kMaxStates);
  }
  spend(4 * (kStepsPerRecord + label.size()));
  draft_.automaton.states.emplace_back().name = label.empty() ? "enter" : label;
  StateNotes& added = draft_.notes.emplace_back();
  added.label = label;
  added.position = position;
  return static_cast<Target>(draft_.notes.size() - 1);
}

Target Flow::add_continuation() {
  const Target added = add_state(std::string(notes().label), notes().position);
  draft_.notes[added].continues = !notes().label.empty();
  return added;
}

Target Flow::add_failure(const std::string& name, Term error) {
  const Target added = add_state("", position_);
  State& state = draft_.automaton.states[added];
  state.name = "fail." + name;
  state.assignments = {{error_, error}};
  return added;
}

Target Flow::failure(const std::string& name) {
  const auto found = failures_.find(name);
  return found != failures_.end() ? found->second
                                  : failures_[name] = add_failure(name, error(name));
}

void Flow::enter(Target state) {
  ensure(assigned_.empty() && draft_.automaton.states[state].cases.empty(),
         "a state is built once, after the last has ended");
  state_ = state;
  is_in_state_ = true;
}

void Flow::add_case(Term guard, Target target, std::string label) {
  spend(kStepsPerRecord + label.size());
  if (guard != kFalse) {
    current().cases.push_back({guard, target});
    notes().case_labels.push_back(std::move(label));
  }
}

void Flow::jump(Target target, std::string label) {
  add_case(kTrue, target, std::move(label));
  std::ranges::sort(assigned_);
  for (const uint32_t variable : assigned_) {
    if (values_[variable] != leaves_[variable]) {
      current().assignments.push_back({variable, values_[variable]});
      values_[variable] = leaves_[variable];
    }
  }
  assigned_.clear();
  passing_ = kTrue;
  has_settled_check_ = false;
  is_in_state_ = false;
}

void Flow::branch(Term condition, Target then, Target otherwise) {
  add_case(condition, then);
  jump(otherwise);
}

void Flow::split() {
  const Target next = add_continuation();
  jump(next);
  enter(next);
}

void Flow::fail_unless(Term condition, Target target, std::string label) {
  prepare_to_fail();
  const Term passes = terms().implies(guard_, condition);
  add_case(terms().bit_not(passes), target, std::move(label));
  passing_ = terms().bit_and(passing_, passes);
}

void Flow::require(Term condition, const std::string& name, std::string label) {
  if (condition != kTrue) {
    fail_unless(condition, failure(name), std::move(label));
  }
}

void Flow::require(Term condition, Term error, std::string label) {
  const uint32_t chosen = keep("verify.error", error);
  fail_unless(condition, add_failure("verify", leaf(chosen)), std::move(label));
}

void Flow::settle() {
  has_settled_check_ = passing_ != kTrue;
  if (may_write() != kTrue) {
    split();
  }
}

void Flow::prepare_to_fail() {
  if (observes_failures() && before_failure_) {
    before_failure_();
  }
}

uint32_t Flow::read(uint32_t width, bool consumes, std::string name) {
  if (width == 0) {
    return 0;
  }
  prepare_to_fail();
  // A state that runs short does nothing, so what came before the read must be in an earlier one.
  // Where failures are not observed, only a trace can tell, and it is kept right for earlier
  // checks.
  const bool has_effect = !assigned_.empty() || current().need > 0 || !current().cases.empty();
  if ((observes_failures() ? has_effect : has_settled_check_) ||
      current().consume + width > kMaxWidth) {
    split();
  }
  return read_at_once(width, consumes, std::move(name));
}

uint32_t Flow::read_at_once(uint32_t width, bool consumes, std::string name) {
  spend(kStepsPerRecord + name.size());
  State& state = current();
  const uint32_t offset = state.consume;
  state.need = std::max(state.need, offset + width);
  if (consumes) {
    state.consume += width;
    set(consumed_, terms().add(consumed(), terms().constant(32, width)));
  }
  if (width > 0) {
    notes().extractions.push_back({std::move(name), offset, width, passing_});
  }
  return offset;
}

}  // namespace leapcert::p4
