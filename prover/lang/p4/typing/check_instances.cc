// Instances of parsers and externs, value sets, and the names that the control plane gives them.
#include <algorithm>

#include "prover/lang/p4/syntax/parser.h"
#include "prover/lang/p4/typing/checker.h"
#include "prover/lang/p4/typing/identity.h"

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

constexpr uint32_t kMaxValueSetSize = 4096;

void add_parts(const Type& type, const std::string& name, const std::string& match_kind,
               typed::ValueSet& set, Position position) {
  if (type.kind == Type::Kind::structure || type.kind == Type::Kind::tuple) {
    const bool has_names = !stands_for_tuple(type);
    for (const Type::Member& member : type.members) {
      add_parts(*member.type, has_names ? name + "." + member.name : "",
                member.match_kind.empty() ? match_kind : member.match_kind, set, position);
    }
  } else if (type.is_scalar() && type.width > 0) {
    set.parts.push_back({&type, match_kind, name});
  } else {
    throw InputError(position, "a value set cannot hold '{}'", type.name);
  }
}

std::string local_name(const ast::Declaration& declared) {
  const ast::Annotation* note = declared.annotation("name");
  if (note == nullptr) {
    return std::string(declared.name);
  }
  std::optional<std::string> name = string_of(note->body);
  if (!name || name->empty()) {
    throw InputError(declared.position, "the @name of '{}' must be one string, and not empty",
                     declared.name);
  }
  return std::move(*name);
}

// p4c numbers each local, as `x_0`, and writes the `x` of an inlined `sub` as `sub_x`.
bool is_renamed_by_p4c(std::string_view identifier, std::string_view name) {
  const size_t end = identifier.find_last_not_of("0123456789");
  const size_t dot = name.find('.');
  return (end + 1 < identifier.size() && identifier[end] == '_') ||
         (dot != std::string_view::npos &&
          identifier.starts_with(std::string(name.substr(0, dot)) + "_"));
}

}  // namespace

// The name of the whole parser is left out, so that renaming it changes nothing. p4c writes that
// name into the `@name` of each local that it renames, so there it is taken out again.
std::string Checker::control_plane_name(const ast::Declaration& declared) const {
  std::string name = local_name(declared);
  if (name.starts_with('.')) {
    return name;
  }
  if (context_.instance == nullptr) {
    return "." + name;
  }
  if (context_.path.empty() && name.find('.') != std::string::npos) {
    const ast::Declaration& parser = *context_.instance->parser;
    const std::string given = local_name(parser);
    for (const std::string& own : {std::string(parser.name), given.substr(given[0] == '.')}) {
      if (name.starts_with(own + ".") &&
          is_renamed_by_p4c(declared.name, std::string_view(name).substr(own.size() + 1))) {
        return name.substr(own.size() + 1);
      }
    }
  }
  return context_.path + name;
}

// The parser or extern that `callee` names, maybe through a typedef, or else null.
const ast::Declaration* Checker::constructed_by(const Entity& callee) const {
  const ast::Declaration* declared = nullptr;
  if (const auto* const* found = std::get_if<const ast::Declaration*>(&callee)) {
    declared = *found;
  } else if (const auto* const* aliased = std::get_if<const Type*>(&callee);
             aliased != nullptr && !outline_.named((*aliased)->name).empty()) {
    declared = outline_.named((*aliased)->name)[0];
  }
  return declared != nullptr &&
                 (declared->kind == DeclKind::parser || declared->kind == DeclKind::extern_object)
             ? declared
             : nullptr;
}

// `name` is empty for the whole parser.
Checker::Entity Checker::construct(const ast::Expr& call, const std::string& name) {
  spend(sizeof(Instance) + name.size(), call.position);
  if (context_.function != nullptr) {
    throw InputError(call.position, "a function cannot make an instance");
  }
  const bool was_constructing = std::exchange(context_.is_constructing, true);
  const Entity callee = entity(callee_of(call));
  const ast::Declaration* declared = constructed_by(callee);
  if (declared == nullptr) {
    throw InputError(call.position, "a parser can use only instances of parsers and externs");
  }
  Scope bound = bind_types(*declared, *call.operands[0]);
  if (const auto* const* aliased = std::get_if<const Type*>(&callee)) {
    for (size_t index = 0; index < (*aliased)->arguments.size(); ++index) {
      bound.insert_or_assign(declared->type_parameters[index], (*aliased)->arguments[index]);
    }
  }
  const Entity made = declared->kind == DeclKind::extern_object
                          ? construct_object(call, *declared, std::move(bound), name)
                          : construct_parser(call, *declared, std::move(bound), name);
  context_.is_constructing = was_constructing;
  return made;
}

// For an instance without a declaration, such as that of `Parser.apply(...)`. Like a declared one,
// it belongs to the instance that it is written in, however often that is applied.
Checker::Entity Checker::construct_in_place(const ast::Expr& call, const ast::Expr& place) {
  Instance* const owner = context_.instance;
  if (owner != nullptr && owner->unnamed.contains(&place)) {
    return owner->unnamed.at(&place);
  }
  const Entity made =
      construct(call, (owner != nullptr ? context_.path : ".") + std::string(callee_of(call).text));
  if (owner != nullptr) {
    owner->unnamed.emplace(&place, made);
  }
  return outliving(made);
}

// Notes of an extern that no parser declares it, and so that none resets it.
Checker::Entity Checker::outliving(const Entity& made) {
  if (auto* const* object = std::get_if<typed::Object*>(&made)) {
    (*object)->outlives_parser = true;
  }
  return made;
}

std::vector<Checker::Binding> Checker::bind_constructor(const ast::Expr& call,
                                                        const ast::Declaration& generic,
                                                        const Declarations& parameters,
                                                        Scope& types, const std::string& name) {
  std::vector<Binding> bindings =
      bind_arguments(call, generic, parameters, types, name.empty() ? "" : name + ".");
  for (const Binding& binding : bindings) {
    const auto* const* value = binding.given ? std::get_if<const Expr*>(&*binding.given) : nullptr;
    if (!binding.given || (value != nullptr && !(*value)->is_constant)) {
      throw InputError(call.position, "the argument for '{}' is not known at compile time",
                       binding.parameter->name);
    }
  }
  return bindings;
}

Checker::Entity Checker::construct_parser(const ast::Expr& call, const ast::Declaration& parser,
                                          Scope bound, const std::string& name) {
  for (const Binding& binding :
       bind_constructor(call, parser, parser.constructor_parameters, bound, name)) {
    bound.insert_or_assign(binding.parameter->name, *binding.given);
  }
  // An optional parameter that is left out still hides a global of its name.
  for (const ast::Declaration* parameter : parser.constructor_parameters) {
    bound.emplace(parameter->name, parameter);
  }
  Instance& instance = instances_.emplace_back();
  instance.parser = &parser;
  instance.path = name.empty() ? "" : name + ".";
  instance.bound = std::move(bound);
  return &instance;
}

Checker::Entity Checker::construct_object(const ast::Expr& call, const ast::Declaration& type,
                                          Scope bound, const std::string& name) {
  spend(type.members.size(), call.position);
  Declarations constructors;
  std::ranges::copy_if(type.members, std::back_inserter(constructors),
                       [](const ast::Declaration* member) { return member->type == nullptr; });
  const std::vector<Binding> bindings =
      bind_constructor(call, type, choose_overload(call, constructors).parameters, bound, name);
  Identity arguments(types_.work(), call.position);
  for (const Binding& binding : bindings) {
    const typed::Argument given = extern_argument(binding, call);
    arguments.argument(given);
    if (given.value != nullptr && given.type->is_storable()) {
      arguments.constant(*given.value);
    }
  }
  typed::Object* object =
      add_object(name, specialise(type, type_arguments(type, bound), call.position), call.position);
  object->identity += arguments.text();
  object->has_loose_identity = object->has_loose_identity || arguments.is_loose();
  object->has_arguments = !bindings.empty();
  return object;
}

typed::Object* Checker::add_object(const std::string& name, const Type* type, Position position) {
  spend(parser_.objects.size() * (1 + name.size() / 64), position);
  typed::Object object;
  object.name = name;
  object.type = type;
  object.position = position;
  Identity identity(types_.work(), position);
  object.identity = identity.word(name).type(*type).text();
  object.has_loose_identity = identity.is_loose();
  if (const auto other = std::ranges::find(parser_.objects, name, &typed::Object::name);
      other != parser_.objects.end()) {
    other->has_namesake = object.has_namesake = true;
  }
  return &parser_.objects.emplace_back(std::move(object));
}

const typed::ValueSet* Checker::value_set(const ast::Declaration& declared) {
  const bool was_constructing = std::exchange(context_.is_constructing, true);
  typed::ValueSet set;
  set.name = control_plane_name(declared);
  set.size = Expressions::count(expression(*declared.value), "the size of a value set");
  if (set.size > kMaxValueSetSize) {
    throw InputError(declared.value->position, "a value set of over {} entries is not supported",
                     kMaxValueSetSize);
  }
  const Type& entry = *type(*declared.type);
  context_.is_constructing = was_constructing;
  spend((kStepsPerRecord + entry.path_length) * entry.parts +
            (parser_.value_sets.size() / 64 + 1) * (64 + set.name.size()),
        declared.position);
  add_parts(entry, "", "exact", set, declared.position);
  Identity shape(types_.work(), declared.position);
  for (const typed::ValueSet::Part& part : set.parts) {
    // p4c turns a Boolean key into a bit.
    const bool is_boolean = part.type->kind == Type::Kind::boolean;
    shape.word(part.match_kind).type(is_boolean ? *types_.bits(1) : *part.type);
  }
  set.shape = shape.text();
  if (std::ranges::find(parser_.value_sets, set.name, &typed::ValueSet::name) !=
      parser_.value_sets.end()) {
    throw InputError(declared.position, "two value sets are both called '{}'", set.name);
  }
  return &parser_.value_sets.emplace_back(std::move(set));
}

}  // namespace leapcert::p4
