// Matches the arguments of a call with its parameters, and types them.
#include <algorithm>

#include "prover/lang/p4/typing/checker.h"

namespace leapcert::p4 {
namespace {

// Whether a call that names its arguments, or leaves some out, may mean another thing to each.
bool are_rivals(const ast::Declaration& type, const ast::Declaration& parser) {
  for (size_t index = 0; index < type.parameters.size(); ++index) {
    const ast::Declaration& parameter = *type.parameters[index];
    const auto found =
        std::ranges::find(parser.parameters, parameter.name, &ast::Declaration::name);
    if (parameter.value != nullptr ||
        (found != parser.parameters.end() &&
         static_cast<size_t>(found - parser.parameters.begin()) != index)) {
      return true;
    }
  }
  return false;
}

}  // namespace

// Whether `pattern` holds a type parameter of `generic` that `bound` lacks.
bool Checker::is_open(const ast::TypeRef& pattern, const ast::Declaration& generic,
                      const Scope& bound) {
  return (!pattern.is_global && !bound.contains(pattern.name) &&
          std::ranges::count(generic.type_parameters, pattern.name) > 0) ||
         std::ranges::any_of(pattern.arguments, [&](const ast::TypeRef* part) {
           return is_open(*part, generic, bound);
         });
}

void Checker::require_types(const ast::Declaration& generic, const Scope& bound,
                            Position position) {
  for (const std::string_view parameter : generic.type_parameters) {
    if (!bound.contains(parameter)) {
      throw InputError(position, "the type '{}' of '{}' is not known: give it in <...>", parameter,
                       generic.name);
    }
  }
}

std::vector<const Type*> Checker::type_arguments(const ast::Declaration& generic,
                                                 const Scope& bound) {
  std::vector<const Type*> arguments;
  for (const std::string_view parameter : generic.type_parameters) {
    arguments.push_back(std::get<const Type*>(bound.at(parameter)));
  }
  return arguments;
}

const ast::Declaration& Checker::choose_overload(const ast::Expr& source,
                                                 const Declarations& overloads) {
  Declarations fitting;
  std::ranges::copy_if(overloads, std::back_inserter(fitting), [&](const ast::Declaration* one) {
    spend((one->parameters.size() + 1) * (source.labels.size() + kStepsPerVisit), source.position);
    return match_arguments(source, one->parameters).has_value();
  });
  if (fitting.size() != 1) {
    throw InputError(source.position, "these arguments fit {} declaration of '{}'",
                     fitting.empty() ? "no" : "more than one", callee_of(source).text);
  }
  return *fitting[0];
}

// Checks the arguments of a call, and adds the type arguments that they imply to `types`. The
// result is in the order of `parameters`; an optional one that is left out has no binding. For a
// constructor, `path` is that of the new instance, and names the instances made in its arguments.
std::vector<Checker::Binding> Checker::bind_arguments(const ast::Expr& source,
                                                      const ast::Declaration& generic,
                                                      const Declarations& parameters, Scope& types,
                                                      const std::optional<std::string>& path) {
  // Each parameter is sought among the arguments and the type parameters, and may copy the types.
  spend(
      (parameters.size() + 1) * (kStepsPerRecord + 2 * source.labels.size() +
                                 kStepsPerVisit * (generic.type_parameters.size() + types.size())),
      source.position);
  const auto matched = match_arguments(source, parameters);
  if (!matched) {
    throw InputError(source.position, "these arguments do not fit '{}'", generic.name);
  }
  std::vector<Binding> bindings;
  for (uint32_t index = 0; index < parameters.size(); ++index) {
    const ast::Declaration* parameter = parameters[index];
    const ast::Expr* argument = (*matched)[index];
    if (argument == nullptr && parameter->value == nullptr) {
      continue;
    }
    const auto label = std::ranges::find(source.labels, parameter->name);
    const auto turn =
        source.labels.empty() ? index : static_cast<uint32_t>(label - source.labels.begin());
    Binding binding{parameter, nullptr, std::nullopt, index, turn};
    const ast::Expr& used = argument != nullptr ? *argument : *parameter->value;
    std::optional<Visit> at_declaration;
    if (argument == nullptr) {
      at_declaration.emplace(*this, types, source.position);
    }
    if (path && used.kind == ast::Expr::Kind::call &&
        callee_of(used).kind == ast::Expr::Kind::name &&
        constructed_by(entity(callee_of(used))) != nullptr) {
      const Nesting nesting(depth_, used.position);
      binding.given = outliving(construct(used, *path + std::string(parameter->name)));
    } else if (argument == nullptr) {
      binding.given = default_argument(*parameter, types, nullptr);
    } else if (used.kind != ast::Expr::Kind::dont_care) {
      binding.given = entity(used);
    }
    bindings.push_back(binding);
  }
  infer_from(bindings, generic, types);
  // A parser's types may be left to its `apply`, or to its package.
  if (&parameters != &generic.constructor_parameters) {
    require_types(generic, types, source.position);
  }
  const Visit visit(*this, types, source.position);
  for (Binding& binding : bindings) {
    convert_argument(binding, source.position);
  }
  return bindings;
}

// Converted to `wanted`, unless that is null.
Checker::Entity Checker::default_argument(const ast::Declaration& parameter, const Scope& types,
                                          const Type* wanted) {
  const Visit visit(*this, types, parameter.position);
  const Entity given =
      wanted != nullptr ? expression(*parameter.value, wanted) : entity(*parameter.value);
  if (const auto* const* value = std::get_if<const Expr*>(&given);
      copies_out(parameter.direction) || (value != nullptr && !(*value)->is_constant)) {
    throw InputError(parameter.value->position,
                     "the default of '{}' must be an input that is known at compile time",
                     parameter.name);
  }
  return given;
}

// An `int` or a list gives a type only if no other argument does.
void Checker::infer_from(const std::vector<Binding>& bindings, const ast::Declaration& generic,
                         Scope& types) {
  for (const bool takes_any : {false, true}) {
    for (const Binding& binding : bindings) {
      const ast::TypeRef& pattern = *binding.parameter->type;
      if (!binding.given || !is_open(pattern, generic, types)) {
        continue;
      }
      const auto* value = std::get_if<const Expr*>(&*binding.given);
      if (value != nullptr && (takes_any || (*value)->type->is_storable())) {
        infer(pattern, make_.concrete(*value)->type, generic, types);
      } else if (const auto* object = std::get_if<typed::Object*>(&*binding.given)) {
        infer(pattern, (*object)->type, generic, types);
      }
    }
  }
}

void Checker::convert_argument(Binding& binding, Position position) {
  const ast::Declaration& parameter = *binding.parameter;
  // A parser is checked where it is applied, so its type may still be open here.
  auto* const* instance = binding.given ? std::get_if<Instance*>(&*binding.given) : nullptr;
  if (const ast::Declaration* wanted = outline_.parser_type(parameter, parameter);
      instance != nullptr && wanted != nullptr) {
    const ast::Declaration& parser = *(*instance)->parser;
    spend(wanted->parameters.size() * parser.parameters.size(), position);
    (*instance)->has_rival_parameters |= wanted != &parser && are_rivals(*wanted, parser);
    return;
  }
  binding.type = type(*parameter.type);
  spend(kStepsPerVisit * binding.type->parts, position);
  bool fits = false;
  if (!binding.given) {
    fits = parameter.direction == Direction::out && binding.type->is_storable();
  } else if (auto* value = std::get_if<const Expr*>(&*binding.given)) {
    position = (*value)->position;
    if (copies_out(parameter.direction)) {
      fits = (*value)->is_writable && same_type(*(*value)->type, *binding.type);
    } else {
      *value = make_.convert(*value, binding.type);
      fits = true;
    }
  } else if (auto* const* object = std::get_if<typed::Object*>(&*binding.given)) {
    fits = same_type(*(*object)->type, *binding.type);
  }
  if (!fits) {
    throw InputError(position, "the argument for '{}' must be {} of type '{}'", parameter.name,
                     copies_out(parameter.direction) ? "a variable or field" : "something",
                     binding.type->name);
  }
}

// For a call to an extern, or to the constructor of one.
typed::Argument Checker::extern_argument(const Binding& binding, const ast::Expr& call) {
  typed::Argument argument;
  argument.direction = binding.parameter->direction;
  argument.type = binding.type;
  argument.name = binding.parameter->name;
  argument.place = binding.place;
  argument.turn = binding.turn;
  if (!binding.given) {
    return argument;
  }
  if (auto* const* object = std::get_if<typed::Object*>(&*binding.given)) {
    (*object)->is_given_away = true;
    argument.object = *object;
  } else if (auto* const* value = std::get_if<const Expr*>(&*binding.given)) {
    argument.value = *value;
  } else {
    throw InputError(call.position, "an extern that takes a parser is not supported");
  }
  return argument;
}

}  // namespace leapcert::p4
