#include <algorithm>

#include "prover/lang/p4/lowering/lowering.h"

namespace leapcert::p4 {

using StatementKind = typed::Statement::Kind;

void Lowering::execute(const typed::Statement& statement) {
  flow_.settle();
  switch (statement.kind) {
    case StatementKind::block:
      for (const typed::Statement& child : statement.children) {
        execute(child);
      }
      break;
    case StatementKind::declaration: {
      const Value initial = statement.value != nullptr ? value(*statement.value)
                                                       : storage_.blank(*statement.variable->type);
      storage_.write(declare(*statement.variable), initial);
      break;
    }
    case StatementKind::instance:
      if (statement.object->type->name == "InternetChecksum") {
        declare_checksum(*statement.object, statement.position);
      }
      break;
    case StatementKind::assignment: {
      const Place target = place(*statement.target);
      storage_.write(target, value(*statement.value));
      break;
    }
    case StatementKind::call:
      value(*statement.value);
      break;
    case StatementKind::conditional:
      execute_conditional(statement);
      break;
    case StatementKind::loop:
      execute_loop(statement);
      break;
    case StatementKind::leave:
      if (statement.value != nullptr) {
        const Value result = value(*statement.value);
        storage_.write(places_.at(exits_.result), result);
      }
      jump_away(exits_.leave);
      break;
    case StatementKind::break_loop:
      jump_away(exits_.break_loop);
      break;
    case StatementKind::continue_loop:
      jump_away(exits_.continue_loop);
      break;
  }
}

void Lowering::execute_conditional(const typed::Statement& statement) {
  const Term condition = bits(*statement.value);
  if (terms_.is_constant(condition)) {
    execute(statement.children[condition == kTrue ? 0 : 1]);
    return;
  }
  const Target branches[] = {flow_.add_continuation(), flow_.add_continuation()};
  const Target join = flow_.add_continuation();
  flow_.branch(condition, branches[0], branches[1]);
  for (const size_t index : {0U, 1U}) {
    flow_.enter(branches[index]);
    execute(statement.children[index]);
    flow_.jump(join);
  }
  flow_.enter(join);
}

void Lowering::execute_loop(const typed::Statement& statement) {
  const Exits outer = exits_;
  flow_.split();
  const Target test = flow_.state();
  const Term goes_on = bits(*statement.value);
  const Target body = flow_.add_continuation();
  exits_.continue_loop = flow_.add_continuation();
  exits_.break_loop = flow_.add_continuation();
  flow_.branch(goes_on, body, exits_.break_loop);
  flow_.enter(body);
  execute(statement.children[0]);
  flow_.jump(exits_.continue_loop);
  flow_.enter(exits_.continue_loop);
  execute(statement.children[1]);
  flow_.jump(test);
  flow_.enter(exits_.break_loop);
  exits_ = outer;
}

// What follows the jump goes into a state that nothing reaches.
void Lowering::jump_away(Target target) {
  const Target unreached = flow_.add_continuation();
  flow_.jump(target);
  flow_.enter(unreached);
}

const Place& Lowering::declare(const typed::Variable& variable) {
  return places_[&variable] = storage_.allocate(*variable.type, variable.name);
}

Value Lowering::call(const Expr& expr) {
  const typed::Routine& routine = *expr.routine;
  open_calls_.push_back(pass_arguments(expr));
  const Target done = flow_.add_continuation();
  if (routine.states.empty()) {
    if (routine.result != nullptr) {
      storage_.write(declare(*routine.result), storage_.blank(*routine.result->type));
    }
    const Exits outer = std::exchange(exits_, {routine.result, done, kReject, kReject});
    execute(routine.body);
    exits_ = outer;
    flow_.jump(done);
  } else {
    // The sub-parser's states come between, so a trace shows the rest as a step of its own.
    flow_.draft().notes[done].continues = false;
    flow_.draft().notes[done].position = expr.position;
    run_parser(routine, done);
  }
  flow_.enter(done);
  copy_out(open_calls_.back());
  open_calls_.pop_back();
  return routine.result != nullptr ? storage_.read(places_.at(routine.result)) : Value();
}

// The callee sees its caller's storage only through its parameters. So where an argument overlaps
// no other that is written, and nothing can change it meanwhile, it need not be copied at all.
std::vector<Lowering::CopyOut> Lowering::pass_arguments(const Expr& expr) {
  const bool has_effects = std::ranges::any_of(expr.arguments, [](const typed::Argument& given) {
    return given.value != nullptr && given.value->has_effects;
  });
  std::vector<CopyOut> copies;
  const auto copy_in = [&](const typed::Variable& parameter, const Place& source) {
    copies.push_back({declare(parameter), source});
    storage_.write(copies.back().from, storage_.read(source));
  };
  std::vector<std::pair<const typed::Variable*, Place>> undecided;
  for (const typed::Argument* next : in_turn(expr)) {
    const typed::Argument& given = *next;
    if (given.value == nullptr) {
      declare(*given.parameter);
    } else if (!copies_out(given.direction)) {
      const Value copied = value(*given.value);
      storage_.write(declare(*given.parameter), copied);
    } else if (has_effects) {
      copy_in(*given.parameter, place(*given.value));
    } else {
      undecided.emplace_back(given.parameter, place(*given.value));
    }
  }
  flow_.settle();
  for (const auto& passed : undecided) {
    const bool is_alone = std::ranges::none_of(undecided, [&](const auto& other) {
      flow_.spend(1 + other.second.candidates.size() * passed.second.candidates.size());
      return &other != &passed && other.second.overlaps(passed.second);
    });
    if (is_alone && storage_.is_plain(passed.second)) {
      places_[passed.first] = passed.second;
      places_[passed.first].cursor.reset();
    } else {
      copy_in(*passed.first, passed.second);
    }
  }
  for (const typed::Argument& given : expr.arguments) {
    if (given.direction == Direction::out) {
      storage_.write(places_.at(given.parameter), storage_.blank(*given.type));
    }
  }
  return copies;
}

void Lowering::copy_out(const std::vector<CopyOut>& copies) {
  for (const CopyOut& copy : copies) {
    storage_.write(copy.to, storage_.read(copy.from));
  }
}

}  // namespace leapcert::p4
