#include <algorithm>

#include "prover/lang/p4/typing/checker.h"

namespace leapcert::p4 {
namespace {

using ExprKind = ast::Expr::Kind;
using typed::Pattern;

// Numbers the states of a parser in the order in which transitions first name them.
class StateNumbers {
 public:
  explicit StateNumbers(const ast::Declaration& parser) {
    for (const ast::State& state : parser.states) {
      if (state.name == "accept" || state.name == "reject" ||
          !declared_.emplace(state.name, &state).second) {
        throw InputError(state.position, "there is already a state '{}'", state.name);
      }
    }
  }

  Target number(std::string_view name, Position position) {
    const auto [entry, is_new] = numbers_.try_emplace(name, static_cast<Target>(reached_.size()));
    if (is_new) {
      const auto found = declared_.find(name);
      if (found == declared_.end()) {
        throw InputError(position, "there is no state '{}'", name);
      }
      reached_.push_back(found->second);
    }
    return entry->second;
  }

  // A number for a state that the program does not have, which is null in `reached`.
  Target add() {
    reached_.push_back(nullptr);
    return static_cast<Target>(reached_.size() - 1);
  }

  const std::vector<const ast::State*>& reached() const { return reached_; }

 private:
  std::map<std::string_view, const ast::State*> declared_;
  std::map<std::string_view, Target> numbers_ = {{"accept", kAccept}, {"reject", kReject}};
  std::vector<const ast::State*> reached_;
};

bool has_parts(const typed::Expr& value) {
  return value.text == "{" || value.type->kind == Type::Kind::structure ||
         value.type->kind == Type::Kind::tuple;
}

// Whether a mask or a range of `int`s holds `key`. All three are constants.
const typed::Expr* contains(Expressions& maker, ExprKind set, const typed::Expr* first,
                            const typed::Expr* second, const typed::Expr* key) {
  const auto apply = [&](std::string_view symbol, const typed::Expr* a, const typed::Expr* b) {
    return maker.binary(symbol, a, b, first->position);
  };
  if (set == ExprKind::mask) {
    const typed::Expr* masked = apply("&", key, second);
    return apply("==", masked, apply("&", first, second));
  }
  const typed::Expr* above = apply("<=", first, key);
  return apply("&&", above, apply("<=", key, second));
}

bool has_effects(const typed::Case& choice) {
  return std::ranges::any_of(choice.patterns, [](const Pattern& pattern) {
    return (pattern.first != nullptr && pattern.first->has_effects) ||
           (pattern.second != nullptr && pattern.second->has_effects);
  });
}

// A label is evaluated only once those above it have not matched. So each that holds a call starts
// a state of its own, which evaluates it and goes on with the same keys.
void split_at_calls(Expressions& maker, StateNumbers& numbers, size_t number,
                    std::vector<typed::State>& states) {
  if (std::ranges::none_of(states[number].cases, has_effects)) {
    return;
  }
  for (const typed::Expr*& key : states[number].keys) {
    key = maker.hold(key, states[number].body);
  }
  for (typed::Case& choice : std::exchange(states[number].cases, {})) {
    if (has_effects(choice)) {
      typed::State rest{states[number].name, states[number].position, {}, states[number].keys, {}};
      for (Pattern& pattern : choice.patterns) {
        for (const typed::Expr** operand : {&pattern.first, &pattern.second}) {
          *operand = *operand != nullptr ? maker.hold(*operand, rest.body) : nullptr;
        }
      }
      const Target target = numbers.add();
      states[number].cases.push_back({{}, target, choice.position});
      number = target;
      states.resize(number + 1);
      states[number] = std::move(rest);
    }
    states[number].cases.push_back(std::move(choice));
  }
}

}  // namespace

// A key or a group of keys, as a stretch of the state's scalar keys.
struct Checker::Keys {
  size_t first = 0;
  size_t count = 0;
  const Type* type = nullptr;  // null for a list
  std::vector<Keys> parts;
  // An `int` has no bits to test. Its key is `true`, and a label's value is whether it matches.
  const Expr* integer = nullptr;

  bool is_scalar() const { return type != nullptr && (type->is_scalar() || integer != nullptr); }
  bool holds_integer() const {
    return integer != nullptr || std::ranges::any_of(parts, &Keys::holds_integer);
  }
};

std::vector<typed::State> Checker::states(const ast::Declaration& parser) {
  spend(kStepsPerVisit * parser.states.size(), parser.position);
  StateNumbers numbers(parser);
  numbers.number("start", parser.position);
  std::vector<typed::State> result;
  for (size_t number = 0; number < numbers.reached().size(); ++number) {
    if (numbers.reached()[number] == nullptr) {
      continue;
    }
    const ast::State& source = *numbers.reached()[number];
    typed::State state;
    state.name = context_.path + std::string(source.name);
    state.position = source.position;
    spend(2 * (sizeof(state) + sizeof(typed::Case) * source.cases.size()) + state.name.size(),
          source.position);
    context_.scopes.emplace_back();
    state.body = statements(source.statements);
    Keys keys;
    for (const ast::Expr* key : source.keys) {
      keys.parts.push_back(add_keys(expression(*key), state));
    }
    keys.count = state.keys.size();
    for (const ast::SelectCase& choice : source.cases) {
      typed::Case next{{}, numbers.number(choice.target, choice.position), choice.position};
      if (choice.label != nullptr) {
        match(*choice.label, keys, state, next);
      }
      spend(
          has_effects(next) ? sizeof(state) + state.name.size() + kStepsPerRecord * keys.count : 0,
          choice.position);
      state.cases.push_back(std::move(next));
    }
    if (!source.has_transition) {
      state.cases.push_back({{}, kReject, source.position});
    }
    context_.scopes.pop_back();
    result.resize(numbers.reached().size());
    result[number] = std::move(state);
    split_at_calls(make_, numbers, number, result);
  }
  return result;
}

Checker::Keys Checker::add_keys(const Expr* key, typed::State& state) {
  spend(kStepsPerRecord, key->position);
  key = key->labels.empty() ? key : make_.concrete(key);
  const bool is_list = key->kind == Expr::Kind::untyped;
  Keys keys{state.keys.size(), 0, is_list ? nullptr : key->type, {}};
  if (is_list && has_parts(*key)) {
    for (const Expr* item : key->operands) {
      keys.parts.push_back(add_keys(item, state));
    }
  } else if (has_parts(*key)) {
    for (const Expr* part : make_.parts(key)) {
      keys.parts.push_back(add_keys(part, state));
    }
    // With no member to evaluate it, it is a key of no bits that no label tests.
    if (keys.parts.empty() && !key->is_constant) {
      state.keys.push_back(make_.after({key}, make_.number(types_.bits(0), 0, key->position)));
    }
  } else if (key->type->kind == Type::Kind::integer && key->is_constant) {
    keys.integer = key;
    state.keys.push_back(make_.number(types_.boolean(), 1, key->position));
  } else if (key->type->is_scalar()) {
    state.keys.push_back(key);
  } else {
    throw InputError(key->position, "a key cannot be of type '{}'", key->type->name);
  }
  keys.count = state.keys.size() - keys.first;
  return keys;
}

void Checker::match(const ast::Expr& label, const Keys& keys, const typed::State& state,
                    typed::Case& result) {
  spend(kStepsPerVisit, label.position);
  if (label.kind == ExprKind::dont_care) {
    return;
  }
  const bool is_group =
      label.kind == ExprKind::product || (label.kind == ExprKind::list && label.labels.empty());
  if (is_group && !keys.is_scalar() && label.operands.size() == keys.parts.size()) {
    for (size_t index = 0; index < keys.parts.size(); ++index) {
      match(*label.operands[index], keys.parts[index], state, result);
    }
    return;
  }
  if (keys.parts.size() == 1 && (keys.type == nullptr || label.kind >= ExprKind::mask)) {
    match(label, keys.parts[0], state, result);
    return;
  }
  if (label.kind == ExprKind::mask || label.kind == ExprKind::range || is_group) {
    if (is_group || !keys.is_scalar() || !keys.type->is_numeric()) {
      throw InputError(label.position, "this label does not fit the keys of its select");
    }
    const Expr* first = expression(*label.operands[0], keys.type);
    const Expr* second = expression(*label.operands[1], keys.type);
    if (keys.integer != nullptr) {
      const Expr* holds = contains(make_, label.kind, first, second, keys.integer);
      result.patterns.push_back({Pattern::Kind::value, keys.first, holds, nullptr, nullptr});
      return;
    }
    result.patterns.push_back(
        {label.kind == ExprKind::mask ? Pattern::Kind::mask : Pattern::Kind::range, keys.first,
         first, second, nullptr});
    return;
  }
  const Entity named = entity(label);
  const auto* const* set = std::get_if<const typed::ValueSet*>(&named);
  if (set == nullptr) {
    match_value(value_of(named, label), keys, state, result);
    return;
  }
  spend(keys.count, label.position);
  const auto fits = [](const typed::ValueSet::Part& part, const Expr* key) {
    return same_type(*part.type, *key->type);
  };
  if (keys.holds_integer() ||
      !std::ranges::equal((*set)->parts, std::span(state.keys).subspan(keys.first, keys.count),
                          fits)) {
    throw InputError(label.position, "the entries of '{}' do not fit the keys", label.text);
  }
  result.patterns.push_back({Pattern::Kind::value_set, keys.first, nullptr, nullptr, *set});
}

void Checker::match_value(const Expr* value, const Keys& keys, const typed::State& state,
                          typed::Case& result) {
  if (keys.parts.size() == 1 && !has_parts(*value)) {
    match_value(value, keys.parts[0], state, result);
    return;
  }
  if (keys.type != nullptr) {
    value = make_.convert(value, keys.type);
  }
  if (keys.is_scalar()) {
    value =
        keys.integer != nullptr ? make_.binary("==", keys.integer, value, value->position) : value;
    result.patterns.push_back({Pattern::Kind::value, keys.first, value, nullptr, nullptr});
    return;
  }
  if (value->kind == Expr::Kind::untyped || !has_parts(*value) ||
      value->type->members.size() != keys.parts.size()) {
    throw InputError(value->position, "this label does not fit the keys of its select");
  }
  const std::vector<const Expr*> parts = make_.parts(value);
  if (parts.empty() && !value->is_constant) {
    throw InputError(value->position, "a label without members must be known at compile time");
  }
  for (size_t index = 0; index < parts.size(); ++index) {
    match_value(parts[index], keys.parts[index], state, result);
  }
}

}  // namespace leapcert::p4
