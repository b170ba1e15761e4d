#include <algorithm>

#include "prover/lang/p4/typing/checker.h"

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

Type::Kind type_kind(DeclKind declared) {
  switch (declared) {
    case DeclKind::header:
      return Type::Kind::header;
    case DeclKind::header_union:
      return Type::Kind::header_union;
    case DeclKind::structure:
      return Type::Kind::structure;
    default:
      return Type::Kind::opaque;
  }
}

std::string match_kind(const ast::Declaration& field) {
  const ast::Annotation* note = field.annotation("match");
  if (note != nullptr && note->body.size() != 1) {
    throw InputError(field.position, "the @match of '{}' must name one kind", field.name);
  }
  return note == nullptr ? "" : std::string(note->body[0].text);
}

}  // namespace

const Type* Checker::type(const ast::TypeRef& source) {
  spend(kStepsPerVisit, source.position);
  const Nesting nesting(depth_, source.position);
  if (source.kind == ast::TypeRef::Kind::builtin) {
    return builtin_type(source);
  }
  if (source.kind == ast::TypeRef::Kind::array) {
    const Type* element = type(*source.arguments[0]);
    const uint32_t size = Expressions::count(expression(*source.size), "a size");
    if (source.arguments[0]->follows_name && size != element->size) {
      throw InputError(source.size->position,
                       "P4 does not say which of two sizes after a name is the outer: write the "
                       "inner one in a typedef");
    }
    return types_.array(element, size, source.position);
  }
  // A variable does not hide a type where only a type can stand: `in meta meta, out meta copy`.
  const auto binds_type = [&](const Scope& scope) {
    const auto found = scope.find(source.name);
    return found != scope.end() && std::holds_alternative<const Type*>(found->second);
  };
  spend(context_.scopes.size(), source.position);
  const auto scope = std::find_if(context_.scopes.rbegin(), context_.scopes.rend(), binds_type);
  const Entity named =
      !source.is_global && scope != context_.scopes.rend()
          ? scope->at(source.name)
          : look_up(source.name, source.is_global || !outline_.named(source.name).empty(),
                    source.position);
  if (const auto* plain = std::get_if<const Type*>(&named); plain && source.arguments.empty()) {
    return *plain;
  }
  const auto* const* generic = std::get_if<const ast::Declaration*>(&named);
  if (generic == nullptr || (*generic)->type != nullptr) {
    throw InputError(source.position, "'{}' is not a {}type", source.name,
                     source.arguments.empty() ? "" : "generic ");
  }
  std::vector<const Type*> arguments;
  for (const ast::TypeRef* argument : source.arguments) {
    arguments.push_back(type(*argument));
  }
  return specialise(**generic, std::move(arguments), source.position);
}

const Type* Checker::builtin_type(const ast::TypeRef& source) {
  const std::string_view name = source.name;
  if (source.size != nullptr) {
    const uint32_t width = Expressions::count(expression(*source.size), "a width");
    return name == "varbit" ? types_.varbit(width, source.position)
                            : types_.bits(width, name == "int", source.position);
  }
  if (name == "tuple") {
    std::vector<const Type*> elements;
    for (const ast::TypeRef* element : source.arguments) {
      elements.push_back(type(*element));
    }
    return types_.tuple(elements, source.position);
  }
  if (name == "list" && source.arguments.size() == 1) {
    return types_.list(type(*source.arguments[0]), source.position);
  }
  const std::pair<std::string_view, const Type*> plain[] = {{"bit", types_.bits(1)},
                                                            {"int", types_.integer()},
                                                            {"bool", types_.boolean()},
                                                            {"error", parser_.error_type},
                                                            {"string", types_.string()},
                                                            {"void", types_.nothing()},
                                                            {"match_kind", types_.match_kind()}};
  for (const auto& [keyword, named] : plain) {
    if (keyword == name && source.arguments.empty()) {
      return named;
    }
  }
  throw InputError(source.position, "this use of type '{}' is not supported in a parser", name);
}

// The type of a header, union, struct, extern or parser.
const Type* Checker::specialise(const ast::Declaration& declared,
                                std::vector<const Type*> arguments, Position position) {
  if (arguments.size() != declared.type_parameters.size()) {
    throw InputError(position, "'{}' takes {} type arguments, not {}", declared.name,
                     declared.type_parameters.size(), arguments.size());
  }
  Type result = plain_type(type_kind(declared.kind), std::string(declared.name));
  Scope bound;
  std::string spelt;
  for (size_t index = 0; index < arguments.size(); ++index) {
    bound.emplace(declared.type_parameters[index], arguments[index]);
    spend(arguments[index]->name.size(), position);
    spelt += (index == 0 ? "<" : ", ") + arguments[index]->name;
  }
  result.arguments = std::move(arguments);
  if (result.is_record()) {
    result.name += spelt.empty() ? "" : spelt + ">";
    const Visit visit(*this, std::move(bound), position);
    result.is_flexible = declared.annotation("flexible") != nullptr;
    std::set<std::string_view> names;
    for (const ast::Declaration* field : declared.members) {
      if (!names.insert(field->name).second) {
        throw InputError(field->position, "'{}' is declared twice", field->name);
      }
      spend(field->annotations.size() + declared.annotations.size(), position);
      result.is_flexible = result.is_flexible || field->annotation("flexible") != nullptr;
      result.members.push_back(
          {std::string(field->name), type(*field->type), 0, match_kind(*field)});
    }
  }
  return types_.add(std::move(result), declared.position);
}

const Type* Checker::enumeration(const ast::Declaration& declared) {
  Type result = plain_type(Type::Kind::symbol, std::string(declared.name), kSymbolWidth);
  const Type* underlying = declared.type != nullptr ? type(*declared.type) : nullptr;
  if (underlying != nullptr) {
    if (underlying->kind != Type::Kind::bits) {
      throw InputError(declared.position, "an enum cannot be of type '{}'", underlying->name);
    }
    result.kind = Type::Kind::bits;
    result.width = underlying->width;
    result.is_signed = underlying->is_signed;
  }
  for (const ast::Declaration* member : declared.members) {
    if ((member->value != nullptr) != (underlying != nullptr)) {
      throw InputError(member->position, "a member has a value exactly if its enum has a type");
    }
    // A member's value may use those before it.
    const Expr* value = underlying != nullptr ? expression(*member->value, underlying)
                                              : make_.number(types_.integer(), 0, member->position);
    if (value->kind != Expr::Kind::number) {
      throw InputError(member->position, "'{}' is not known at compile time", member->name);
    }
    bind(member->name, value, member->position);
    result.enumerators.push_back({std::string(member->name), value->value});
  }
  return types_.add(std::move(result), declared.position);
}

// The type arguments that `callee` spells out, if any, but for those that are `_`.
Checker::Scope Checker::bind_types(const ast::Declaration& generic, const ast::Expr& callee) {
  Scope bound;
  if (callee.kind != ast::Expr::Kind::specialized) {
    return bound;
  }
  if (callee.types.size() != generic.type_parameters.size()) {
    throw InputError(callee.position, "'{}' takes {} type arguments, not {}", generic.name,
                     generic.type_parameters.size(), callee.types.size());
  }
  for (size_t index = 0; index < callee.types.size(); ++index) {
    if (callee.types[index]->name != "_") {
      bound.emplace(generic.type_parameters[index], type(*callee.types[index]));
    }
  }
  return bound;
}

// Binds the type parameters in `pattern` that are still free. A misfit shows when the argument is
// converted.
void Checker::infer(const ast::TypeRef& pattern, const Type* actual,
                    const ast::Declaration& generic, Scope& bound) {
  spend(kStepsPerVisit + generic.type_parameters.size() + actual->members.size(), pattern.position);
  if (pattern.kind == ast::TypeRef::Kind::named && !pattern.is_global &&
      std::ranges::find(generic.type_parameters, pattern.name) != generic.type_parameters.end()) {
    bound.emplace(pattern.name, actual);
    return;
  }
  std::vector<const Type*> parts = actual->arguments;
  if (actual->kind == Type::Kind::array) {
    parts = {actual->element};
  } else if (actual->kind == Type::Kind::tuple) {
    std::ranges::transform(actual->members, std::back_inserter(parts), &Type::Member::type);
  }
  for (size_t index = 0; index < std::min(parts.size(), pattern.arguments.size()); ++index) {
    infer(*pattern.arguments[index], parts[index], generic, bound);
  }
}

}  // namespace leapcert::p4
