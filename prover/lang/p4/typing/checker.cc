#include "prover/lang/p4/typing/checker.h"

#include <algorithm>

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

bool is_callable(const ast::Declaration* declared) {
  return declared->kind == DeclKind::function || declared->kind == DeclKind::extern_function;
}

}  // namespace

Checker::Visit::Visit(Checker& checker, Scope scope, Position position)
    : checker_(checker),
      nesting_(checker.depth_, position),
      outer_(std::exchange(checker.context_, {})) {
  checker.context_.scopes = {std::move(scope), {}};
}

Checker::Checker(const Outline& outline, const Entry& entry) : outline_(outline) {
  Type errors = plain_type(Type::Kind::symbol, "error", kSymbolWidth);
  for (const std::string_view name : outline.errors()) {
    errors.enumerators.push_back({std::string(name), 0});
  }
  parser_.error_type = types_.add(std::move(errors), {});
  parser_.architecture = find_architecture(entry.parser->position);
  check_entry(entry);
}

const typed::Expr& Checker::condition(const ast::Expr& source, Checker* right) {
  const Visit visit(*this, right == nullptr ? root_ : Scope{{"left", this}, {"right", right}},
                    source.position);
  const Expr* result = expression(source, types_.boolean());
  if (result->has_effects) {
    throw InputError(source.position, "a condition cannot call functions or externs");
  }
  return *result;
}

void Checker::bind(std::string_view name, Entity entity, Position position) {
  spend(kStepsPerVisit, position);
  if (!context_.scopes.back().emplace(name, entity).second) {
    throw InputError(position, "'{}' is declared twice", name);
  }
}

Checker::Entity Checker::look_up(std::string_view name, bool is_global, Position position) {
  spend(kStepsPerVisit + context_.scopes.size(), position);
  for (auto scope = context_.scopes.rbegin(); !is_global && scope != context_.scopes.rend();
       ++scope) {
    if (const auto found = scope->find(name); found != scope->end()) {
      note_constructor_use(name, found->second,
                           static_cast<size_t>(context_.scopes.rend() - scope) - 1, position);
      return found->second;
    }
  }
  if (name == "error") {
    return parser_.error_type;
  }
  if (const auto found = globals_.find(name); found != globals_.end()) {
    if (!found->second) {
      throw InputError(position, "'{}' is defined in terms of itself", name);
    }
    return *found->second;
  }
  const Declarations& declared = outline_.named(name);
  if (declared.empty() && outline_.is_match_kind(name)) {
    Expr* kind = make_.make(Expr::Kind::string, types_.match_kind(), position);
    kind->text = name;
    return kind;
  }
  if (declared.empty()) {
    throw InputError(position, "'{}' is not declared", name);
  }
  if (declared.size() > 1 && !std::ranges::all_of(declared, is_callable)) {
    throw InputError(declared[1]->position, "'{}' is declared twice", name);
  }
  std::optional<Entity>& defined = globals_[declared[0]->name];
  const Visit visit(*this, {}, position);
  return defined.emplace(define_global(*declared[0]));
}

// An instance is made once, before any `apply` of the parser that holds it. Scope 0 has that
// parser's types and constructor arguments, and scope 1 its parameters.
void Checker::note_constructor_use(std::string_view name, const Entity& named, size_t scope,
                                   Position position) const {
  Instance* const owner = context_.instance;
  if (!context_.is_constructing || owner == nullptr ||
      (scope == 0 && owner->bound.contains(name))) {
    return;
  }
  if (std::holds_alternative<const Expr*>(named) || std::holds_alternative<const Type*>(named)) {
    owner->rests_on_apply = true;
  } else if (scope == 1) {
    throw InputError(position, "'{}' is known only at run time, so no constructor can take it",
                     name);
  }
}

Checker::Entity Checker::define_global(const ast::Declaration& declared) {
  switch (declared.kind) {
    case DeclKind::constant:
      return constant(declared);
    case DeclKind::instance:
      if (!declared.members.empty()) {
        throw InputError(declared.position, "an extern with abstract methods is not supported");
      }
      return outliving(construct(*declared.value, control_plane_name(declared)));
    case DeclKind::value_set:
      return value_set(declared);
    case DeclKind::alias: {
      const Type* named = type(*declared.type);
      return declared.is_new_type ? types_.new_type(named, declared.position) : named;
    }
    case DeclKind::enumeration:
      return enumeration(declared);
    case DeclKind::header:
    case DeclKind::header_union:
    case DeclKind::structure:
      if (declared.type_parameters.empty()) {
        return specialise(declared, {}, declared.position);
      }
      return &declared;
    case DeclKind::variable:
      throw InputError(declared.position, "a variable cannot be declared at the top level");
    default:
      return &declared;
  }
}

const typed::Expr* Checker::constant(const ast::Declaration& declared) {
  const Expr* value = expression(*declared.value, type(*declared.type));
  if (!value->is_constant) {
    throw InputError(declared.value->position, "the value of '{}' is not known at compile time",
                     declared.name);
  }
  return value;
}

const typed::Variable* Checker::add_variable(std::string_view name, const Type* type,
                                             Position position) {
  if (!type->is_storable()) {
    throw InputError(position, "'{}' cannot be a variable of type '{}'", name, type->name);
  }
  spend(kStepsPerRecord + context_.path.size() + name.size(), position);
  return &parser_.variables.emplace_back(typed::Variable{context_.path + std::string(name), type});
}

}  // namespace leapcert::p4
