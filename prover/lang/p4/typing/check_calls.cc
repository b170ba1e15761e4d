#include <algorithm>

#include "prover/lang/p4/typing/checker.h"
#include "prover/lang/p4/typing/identity.h"

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

bool names_a_size(std::string_view method) {
  return method == "minSizeInBits" || method == "minSizeInBytes" || method == "maxSizeInBits" ||
         method == "maxSizeInBytes";
}

uint64_t size_by_name(std::string_view name, const Type& type, Position position) {
  const uint64_t bits = wire_size(type, name.starts_with("max"), position);
  return name.ends_with("Bytes") ? (bits + 7) / 8 : bits;
}

}  // namespace

Checker::Entity Checker::call(const ast::Expr& source) {
  const ast::Expr& callee = callee_of(source);
  if (callee.kind == ast::Expr::Kind::member) {
    return method_call(source);
  }
  const Entity named = entity(callee);
  if (constructed_by(named) != nullptr) {
    return construct_in_place(source, source);
  }
  const auto* const* found = std::get_if<const ast::Declaration*>(&named);
  if (found == nullptr ||
      ((*found)->kind != DeclKind::function && (*found)->kind != DeclKind::extern_function)) {
    throw InputError(source.position, "a parser cannot call '{}'", callee.text);
  }
  const Declarations& overloads = outline_.named(callee.text);
  const ast::Declaration& chosen = choose_overload(source, overloads);
  return chosen.kind == DeclKind::function ? routine_call(source, chosen, nullptr)
                                           : fold_extern(extern_call(source, overloads, nullptr));
}

const typed::Expr* Checker::method_call(const ast::Expr& source) {
  const ast::Expr& method = callee_of(source);
  const ast::Expr& target = *method.operands[0];
  const bool is_specialized = target.kind == ast::Expr::Kind::specialized;
  std::optional<Expressions::Unevaluated> only_typed;
  if (names_a_size(method.text) && source.operands.size() == 1) {
    only_typed.emplace(make_);
  }
  Entity receiver = entity(is_specialized ? *target.operands[0] : target);
  // `Parser.apply(...)` makes an instance of its own.
  if (std::holds_alternative<const ast::Declaration*>(receiver) || is_specialized ||
      constructed_by(receiver) != nullptr) {
    ast::Expr constructor;
    constructor.kind = ast::Expr::Kind::call;
    constructor.position = target.position;
    constructor.operands = {&target};
    if (method.text != "apply") {
      throw InputError(method.position, "'{}' is no instance, and has no method '{}'",
                       callee_of(constructor).text, method.text);
    }
    receiver = construct_in_place(constructor, target);
  }
  if (auto* const* instance = std::get_if<Instance*>(&receiver);
      instance && method.text == "apply") {
    return routine_call(source, *(*instance)->parser, *instance);
  }
  if (auto* const* object = std::get_if<typed::Object*>(&receiver)) {
    const Declarations& members = outline_.named((*object)->type->name).at(0)->members;
    spend(members.size(), source.position);
    Declarations overloads;
    std::ranges::copy_if(members, std::back_inserter(overloads),
                         [&](const ast::Declaration* member) {
                           return member->name == method.text && member->type != nullptr;
                         });
    if (overloads.empty()) {
      throw InputError(method.position, "'{}' has no method '{}'", (*object)->type->name,
                       method.text);
    }
    return extern_call(source, overloads, *object);
  }
  return builtin_method(source, receiver);
}

const typed::Expr* Checker::builtin_method(const ast::Expr& source, const Entity& receiver) {
  const ast::Expr& method = callee_of(source);
  const std::string_view name = method.text;
  const size_t arguments = source.operands.size() - 1;
  const auto* const* named_type = std::get_if<const Type*>(&receiver);
  const Expr* value = named_type != nullptr ? nullptr : value_of(receiver, *method.operands[0]);
  const Type& type = named_type != nullptr ? **named_type : *value->type;
  spend(type.parts, source.position);
  if (names_a_size(name) && arguments == 0) {
    return make_.number(types_.integer(), size_by_name(name, type, source.position),
                        source.position);
  }
  const bool is_header = type.kind == Type::Kind::header;
  if (value != nullptr && name == "isValid" && arguments == 0 &&
      (is_header || type.kind == Type::Kind::header_union)) {
    return make_.make(Expr::Kind::is_valid, types_.boolean(), source.position, {value});
  }
  const bool sets_validity =
      is_header && arguments == 0 && (name == "setValid" || name == "setInvalid");
  const bool shifts =
      type.is_stack() && arguments == 1 && (name == "push_front" || name == "pop_front");
  if (value == nullptr || !(sets_validity || shifts)) {
    throw InputError(method.position, "'{}' has no method '{}' with {} arguments", type.name, name,
                     arguments);
  }
  if (!value->is_writable) {
    throw InputError(method.position, "'{}' cannot be changed", describe(*value));
  }
  const Expr::Kind kind = shifts               ? Expr::Kind::shift_stack
                          : name == "setValid" ? Expr::Kind::set_valid
                                               : Expr::Kind::set_invalid;
  Expr* result = make_.make(kind, types_.nothing(), source.position, {value});
  result->has_effects = true;
  if (shifts) {
    const int64_t count = Expressions::count(expression(*source.operands[1]), "a count");
    result->value = name == "push_front" ? count : -count;
  }
  return result;
}

const typed::Expr* Checker::extern_call(const ast::Expr& source, const Declarations& overloads,
                                        typed::Object* object) {
  const ast::Declaration& callee = choose_overload(source, overloads);
  Scope bound = bind_types(callee, *source.operands[0]);
  if (object != nullptr) {
    const ast::Declaration& owner = *outline_.named(object->type->name).at(0);
    for (size_t index = 0; index < owner.type_parameters.size(); ++index) {
      if (std::ranges::count(callee.type_parameters, owner.type_parameters[index]) == 0) {
        bound.emplace(owner.type_parameters[index], object->type->arguments[index]);
      }
    }
  }
  std::vector<typed::Argument> arguments;
  for (const Binding& binding : bind_arguments(source, callee, callee.parameters, bound)) {
    arguments.push_back(extern_argument(binding, source));
  }
  Identity identity(types_.work(), source.position);
  identity.word(object != nullptr ? object->identity : "").types(type_arguments(callee, bound));
  for (const typed::Argument& given : arguments) {
    identity.argument(given);
  }
  const ast::Declaration* first_alike =
      *std::ranges::find(overloads, callee.parameters.size(),
                         [](const ast::Declaration* one) { return one->parameters.size(); });
  const Visit visit(*this, std::move(bound), source.position);
  Expr* result = make_.make(Expr::Kind::extern_call, type(*callee.type), source.position);
  result->text = callee.name;
  result->object = object;
  result->identity = parser_.identities.emplace_back(identity.type(*result->type).text());
  result->has_loose_identity =
      identity.is_loose() || (object != nullptr && object->has_loose_identity);
  result->may_have_model = first_alike == &callee && arguments.size() == callee.parameters.size();
  result->arguments = std::move(arguments);
  result->has_effects = true;
  if (object != nullptr) {
    object->calls.push_back(result);
  }
  return result;
}

// Some extern functions are answered by the compiler.
const typed::Expr* Checker::fold_extern(const Expr* called) {
  if (!called->may_have_model || called->arguments.empty() ||
      called->arguments[0].value == nullptr) {
    return called;
  }
  const Expr* first = called->arguments[0].value;
  const Direction direction = called->arguments[0].direction;
  if (called->text == "static_assert" && direction == Direction::none &&
      first->type == types_.boolean() && called->type == types_.boolean() &&
      (called->arguments.size() == 1 ||
       (called->arguments.size() == 2 && called->arguments[1].type == types_.string()))) {
    if (first->kind != Expr::Kind::number || first->value == 0) {
      throw InputError(called->position, "this static assertion does not hold");
    }
    return first;
  }
  if (parser_.architecture.port_metadata_size && called->arguments.size() == 1 &&
      !copies_out(direction) && called->type->is_numeric() &&
      (called->text == "sizeInBits" || called->text == "sizeInBytes")) {
    if (first->has_effects) {
      throw InputError(first->position, "a call is not supported here: assign its result first");
    }
    const Type& measured = *first->type;
    spend(measured.parts, first->position);
    if (wire_size(measured, true, first->position) != wire_size(measured, false, first->position)) {
      throw InputError(first->position, "'{}' has no fixed size", measured.name);
    }
    return make_.number(called->type, size_by_name(called->text, measured, first->position),
                        called->position);
  }
  return called;
}

const typed::Expr* Checker::routine_call(const ast::Expr& source, const ast::Declaration& callee,
                                         Instance* instance) {
  if (instance != nullptr && instance->has_rival_parameters &&
      (!source.labels.empty() || source.operands.size() <= callee.parameters.size())) {
    throw InputError(source.position,
                     "'{}' and the type that it is passed as differ in their names or defaults: "
                     "give every argument, by position",
                     callee.name);
  }
  Scope bound = instance != nullptr ? instance->bound : bind_types(callee, *source.operands[0]);
  const std::vector<Binding> bindings = bind_arguments(source, callee, callee.parameters, bound);
  Identity constants(types_.work(), source.position);
  if (instance != nullptr) {
    constants.types(type_arguments(callee, bound));
  }
  const Visit visit(*this, std::move(bound), source.position);
  context_.path = instance != nullptr ? instance->path : std::string(callee.name) + ".";
  std::vector<typed::Argument> arguments;
  for (const auto& [parameter, parameter_type, given, place, turn] : bindings) {
    const auto* const* found = given ? std::get_if<const Expr*>(&*given) : nullptr;
    const Expr* value = found != nullptr ? *found : nullptr;
    const bool is_known = value != nullptr && value->is_constant &&
                          (parameter->direction == Direction::none || !value->type->is_storable());
    if (is_known && instance != nullptr) {
      constants.word(parameter->name).constant(*value);
    }
    if (given && (value == nullptr || is_known)) {
      bind(parameter->name, *given, parameter->position);
      continue;
    }
    const typed::Variable* variable =
        add_variable(parameter->name, parameter_type, parameter->position);
    bind(parameter->name,
         make_.variable(variable, copies_out(parameter->direction), parameter->position),
         parameter->position);
    arguments.push_back({parameter->direction, parameter_type, value, nullptr, variable,
                         parameter->name, place, turn});
  }
  // An optional parameter that is left out still hides a global of its name.
  for (const ast::Declaration* parameter : callee.parameters) {
    context_.scopes.back().emplace(parameter->name, parameter);
  }
  if (instance != nullptr) {
    note_application(*instance, constants.text(), source.position);
  }
  const typed::Routine* body = routine(callee, instance);
  Expr* result =
      make_.make(Expr::Kind::call, body->result != nullptr ? body->result->type : types_.nothing(),
                 source.position);
  result->text = callee.name;
  result->routine = body;
  result->arguments = std::move(arguments);
  result->has_effects = true;
  return result;
}

// The instances and value sets within `instance` are made at its first `apply`.
void Checker::note_application(Instance& instance, const std::string& constants,
                               Position position) {
  if (!instance.applied_with) {
    instance.applied_with = constants;
  } else if (instance.rests_on_apply && *instance.applied_with != constants) {
    throw InputError(position,
                     "this instance of '{}' was applied before with other constants or types, "
                     "which the instances within it may use: declare a second instance",
                     instance.parser->name);
  }
}

}  // namespace leapcert::p4
