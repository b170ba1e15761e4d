#include <algorithm>

#include "prover/lang/p4/typing/checker.h"

namespace leapcert::p4 {
namespace {

using StatementKind = ast::Statement::Kind;
using Made = typed::Statement::Kind;

typed::Statement make(Made kind, Position position, const typed::Expr* value = nullptr) {
  typed::Statement statement;
  statement.kind = kind;
  statement.position = position;
  statement.value = value;
  return statement;
}

typed::Statement assign(const typed::Expr* target, const typed::Expr* value, Position position) {
  typed::Statement statement = make(Made::assignment, position, value);
  statement.target = target;
  return statement;
}

// Adds to `block` a loop in which `counter` goes up to `last`, which may be its type's largest.
void count_up(Expressions& maker, const typed::Expr* counter, const typed::Expr* last,
              typed::Statement body, typed::Statement& block) {
  const Position position = counter->position;
  const typed::Expr* goes_on = maker.hold(maker.binary("<=", counter, last, position), block);
  const typed::Expr* one = maker.number(counter->type, 1, position);
  typed::Statement step;
  step.children.push_back(assign(goes_on, maker.binary("!=", counter, last, position), position));
  step.children.push_back(assign(counter, maker.binary("+", counter, one, position), position));
  typed::Statement& loop = block.children.emplace_back(make(Made::loop, position, goes_on));
  loop.children.push_back(std::move(body));
  loop.children.push_back(std::move(step));
}

// What `for (element in ...)` goes through, as an array.
const typed::Expr* as_array(Expressions& maker, TypeTable& types, const typed::Expr* collection,
                            const Type* element) {
  if (collection->type->kind == Type::Kind::array) {
    return collection;
  }
  const bool is_list =
      collection->kind == typed::Expr::Kind::untyped
          ? collection->text == "{" && collection->labels.empty()
          : collection->kind == typed::Expr::Kind::aggregate && collection->type->is_list();
  if (!is_list) {
    throw InputError(collection->position, "a loop goes through a range, a list or an array");
  }
  std::vector<const typed::Expr*> items;
  for (const typed::Expr* item : collection->operands) {
    items.push_back(maker.convert(item, element));
  }
  return maker.make(typed::Expr::Kind::aggregate,
                    types.array(element, items.size(), collection->position), collection->position,
                    items);
}

}  // namespace

// The parameters must be bound.
const typed::Routine* Checker::routine(const ast::Declaration& declared, Instance* instance) {
  // A parser may be given another instance of itself, so there only the bound on nesting applies.
  if (std::ranges::find(running_, &declared) != running_.end() &&
      declared.constructor_parameters.empty()) {
    throw InputError(declared.position, "'{}' calls itself", declared.name);
  }
  running_.push_back(&declared);
  typed::Routine& result = parser_.routines.emplace_back();
  result.position = declared.position;
  context_.instance = instance;
  if (instance == nullptr) {
    if (const Type* returned = type(*declared.type); returned != types_.nothing()) {
      result.result = add_variable("return", returned, declared.position);
    }
    context_.function = &result;
    result.body = statement(*declared.body);
  } else {
    context_.scopes.emplace_back();
    for (const ast::Declaration* member : declared.members) {
      result.body.children.push_back(local(*member));
    }
    result.states = states(declared);
  }
  running_.pop_back();
  return &result;
}

// In the scope that is open.
typed::Statement Checker::statements(const std::vector<const ast::Statement*>& sources) {
  typed::Statement block;
  for (const ast::Statement* source : sources) {
    spend(2 * sizeof(typed::Statement), source->position);
    block.children.push_back(source->kind == StatementKind::declaration
                                 ? local(*source->declaration)
                                 : statement(*source));
  }
  return block;
}

// In a scope of its own.
typed::Statement Checker::statement(const ast::Statement& source) {
  spend(sizeof(typed::Statement), source.position);
  const Nesting nesting(depth_, source.position);
  context_.scopes.emplace_back();
  typed::Statement result;
  switch (source.kind) {
    case StatementKind::block:
      result = statements(source.children);
      break;
    case StatementKind::declaration:
      result = local(*source.declaration);
      break;
    case StatementKind::assignment:
      result = assignment(source);
      break;
    case StatementKind::call:
      result = make(Made::call, source.position,
                    value_of(entity(*source.operands[0]), *source.operands[0]));
      break;
    case StatementKind::conditional:
      result = make(Made::conditional, source.position,
                    expression(*source.operands[0], types_.boolean()));
      for (const ast::Statement* branch : source.children) {
        result.children.push_back(statement(*branch));
      }
      result.children.resize(2);
      break;
    case StatementKind::selection:
      result = selection(source);
      break;
    case StatementKind::loop:
    case StatementKind::loop_over:
      result = loop(source);
      break;
    default:
      result = jump(source);
  }
  context_.scopes.pop_back();
  return result;
}

typed::Statement Checker::local(const ast::Declaration& declared) {
  using Declared = ast::Declaration::Kind;
  typed::Statement result = make(Made::block, declared.position);
  if (declared.kind == Declared::constant) {
    bind(declared.name, constant(declared), declared.position);
  } else if (declared.kind == Declared::variable) {
    result.kind = Made::declaration;
    result.variable = add_variable(declared.name, type(*declared.type), declared.position);
    if (declared.value != nullptr) {
      result.value = expression(*declared.value, result.variable->type);
    }
    bind(declared.name, make_.variable(result.variable, true, declared.position),
         declared.position);
  } else if (context_.instance != nullptr && declared.members.empty() &&
             (declared.kind == Declared::instance || declared.kind == Declared::value_set)) {
    // These belong to the instance, however often it is applied.
    auto& locals = context_.instance->locals;
    if (!locals.contains(&declared)) {
      locals.emplace(&declared, declared.kind == Declared::value_set
                                    ? value_set(declared)
                                    : construct(*declared.value, control_plane_name(declared)));
    }
    bind(declared.name, locals.at(&declared), declared.position);
    if (auto* const* object = std::get_if<typed::Object*>(&locals.at(&declared))) {
      result.kind = Made::instance;
      result.object = *object;
    }
  } else {
    throw InputError(declared.position, "this declaration is not supported here");
  }
  return result;
}

typed::Statement Checker::assignment(const ast::Statement& source) {
  const ast::Expr& written = *source.operands[0];
  const Position position = source.position;
  const Expr* target = nullptr;
  const Expr* low = nullptr;  // of a slice at a run-time position, in which case `target` is whole
  uint32_t width = 0;
  if (written.kind == ast::Expr::Kind::slice && written.text == "+:") {
    target = expression(*written.operands[0]);
    low = expression(*written.operands[1]);
    width = Expressions::count(expression(*written.operands[2]), "the width of a slice");
    const Expr* sliced = make_.slice(target, low, width, written.position);
    if (low->is_constant) {
      target = sliced;
      low = nullptr;
    }
  } else {
    target = expression(written);
  }
  if (!target->is_writable) {
    throw InputError(position, "'{}' cannot be assigned", describe(*target));
  }
  const Expr* value = expression(*source.operands[1]);
  const auto result_for = [&](const Expr* old) {
    return make_.convert(source.op.empty() ? value : make_.binary(source.op, old, value, position),
                         old->type);
  };
  if (source.op.empty() && low == nullptr) {
    return assign(target, result_for(target), position);
  }
  const auto [place, old] = make_.share_place(target);
  if (low == nullptr) {
    return assign(place, result_for(old), position);
  }
  const Expressions::Shared from = make_.share_value(make_.sized(low));
  const Expressions::Shared part =
      make_.share_value(result_for(make_.bits_from(old, from.again, width, position)));
  return assign(place,
                make_.after({from.first, part.first},
                            make_.with_slice(old, from.again, part.again, position)),
                position);
}

// A `switch` becomes a variable for its value and a chain of conditionals.
typed::Statement Checker::selection(const ast::Statement& source) {
  const Expr* subject = make_.concrete(expression(*source.operands[0]));
  std::deque<Nesting> levels;  // each label lies a level below the one before
  if (!subject->type->is_scalar() && !subject->type->is_numeric()) {
    throw InputError(subject->position, "a switch cannot be on type '{}'", subject->type->name);
  }
  typed::Statement block;
  const Expr* key = subject->is_constant ? subject : make_.hold(subject, block);
  typed::Statement chain;
  typed::Statement* rest = &chain;
  const Expr* chosen = nullptr;  // by the labels since the last block
  for (size_t index = 0; index < source.children.size(); ++index) {
    const ast::Expr& label = *source.operands[index + 1];
    levels.emplace_back(depth_, label.position);
    const bool is_default = label.kind == ast::Expr::Kind::dont_care;
    const Expr* value = is_default ? nullptr : expression(label, subject->type);
    if (is_default ? index + 1 < source.children.size() : !value->is_constant) {
      throw InputError(label.position, "a label must be a constant, or a last 'default'");
    }
    const Expr* matches = is_default ? make_.number(types_.boolean(), 1, label.position)
                                     : make_.binary("==", key, value, label.position);
    chosen = chosen == nullptr ? matches : make_.binary("||", chosen, matches, label.position);
    if (source.children[index] != nullptr) {
      *rest = make(Made::conditional, label.position, std::exchange(chosen, nullptr));
      rest->children.push_back(statement(*source.children[index]));
      rest = &rest->children.emplace_back();
    }
  }
  block.children.push_back(std::move(chain));
  return block;
}

typed::Statement Checker::loop(const ast::Statement& source) {
  const auto checked_body = [&] {
    const bool was_in_loop = std::exchange(context_.in_loop, true);
    typed::Statement body = statement(*source.children.back());
    context_.in_loop = was_in_loop;
    return body;
  };
  if (source.kind == StatementKind::loop) {
    typed::Statement block = statements(source.children[0]->children);
    typed::Statement repeated =
        make(Made::loop, source.position, expression(*source.operands[0], types_.boolean()));
    repeated.children.push_back(checked_body());
    repeated.children.push_back(statement(*source.children[1]));
    block.children.push_back(std::move(repeated));
    return block;
  }
  // The range or the list is evaluated once, and each round has its own copy of an element.
  const ast::Expr& over = *source.operands[0];
  const Type* element = type(*source.declaration->type);
  const bool is_range = over.kind == ast::Expr::Kind::range;
  if (source.declaration->value != nullptr ||
      !(is_range ? element->kind == Type::Kind::bits : element->is_storable())) {
    throw InputError(source.declaration->position, "this cannot be the variable of this loop");
  }
  typed::Statement block;
  const Expr* counter = nullptr;
  const Expr* last = nullptr;
  const Expr* current = nullptr;
  if (is_range) {
    current = counter = make_.hold(expression(*over.operands[0], element), block);
    last = make_.hold(expression(*over.operands[1], element), block);
  } else {
    const Expr* array = make_.hold(as_array(make_, types_, expression(over), element), block);
    const Type* index = types_.bits(32, true);
    counter = make_.hold(make_.number(index, 0, over.position), block);
    last = make_.number(index, int64_t{array->type->size} - 1, over.position);
    current = make_.convert(make_.element(array, counter, over.position), element);
  }
  typed::Statement round;
  round.children.push_back(local(*source.declaration));
  round.children.back().value = current;
  round.children.push_back(checked_body());
  count_up(make_, counter, last, std::move(round), block);
  return block;
}

// `return`, `break`, `continue` and `exit`.
typed::Statement Checker::jump(const ast::Statement& source) {
  if (source.kind == StatementKind::exit ||
      !(source.kind == StatementKind::leave ? context_.function != nullptr : context_.in_loop)) {
    throw InputError(source.position, "this statement is not allowed here");
  }
  if (source.kind != StatementKind::leave) {
    return make(source.kind == StatementKind::break_loop ? Made::break_loop : Made::continue_loop,
                source.position);
  }
  const typed::Variable* returned = context_.function->result;
  if (source.operands.empty() != (returned == nullptr)) {
    throw InputError(source.position, "this function returns {}",
                     returned == nullptr ? "nothing" : "a value");
  }
  return make(Made::leave, source.position,
              returned == nullptr ? nullptr : expression(*source.operands[0], returned->type));
}

}  // namespace leapcert::p4
