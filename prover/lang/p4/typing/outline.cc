#include "prover/lang/p4/typing/outline.h"

#include <algorithm>
#include <utility>

#include "prover/base/error.h"

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

// Bounds the walk from `main`, through instances that may name each other.
constexpr size_t kMaxSteps = 2000;

}  // namespace

const ast::Expr& callee_of(const ast::Expr& call) {
  const ast::Expr& callee = *call.operands[0];
  return callee.kind == ast::Expr::Kind::specialized ? *callee.operands[0] : callee;
}

bool may_be_left_out(const ast::Declaration* parameter) {
  return parameter->value != nullptr || parameter->annotation("optional") != nullptr;
}

std::optional<std::vector<const ast::Expr*>> match_arguments(
    const ast::Expr& call, const std::vector<const ast::Declaration*>& parameters) {
  std::vector<const ast::Expr*> arguments(parameters.size());
  for (size_t index = 0; index + 1 < call.operands.size(); ++index) {
    size_t place = index;
    if (!call.labels.empty()) {
      const auto found = std::ranges::find(parameters, call.labels[index], &ast::Declaration::name);
      place = static_cast<size_t>(found - parameters.begin());
    }
    if (place >= parameters.size() || arguments[place] != nullptr) {
      return std::nullopt;
    }
    arguments[place] = call.operands[index + 1];
  }
  for (size_t index = 0; index < parameters.size(); ++index) {
    if (arguments[index] == nullptr && !may_be_left_out(parameters[index])) {
      return std::nullopt;
    }
  }
  return arguments;
}

Outline::Outline(const ast::Tree& tree, const SourceFile& file) : tree_(tree), file_(file) {
  for (const ast::Declaration* declared : tree.top_level) {
    if (declared->kind == DeclKind::errors) {
      for (const ast::Declaration* member : declared->members) {
        errors_.push_back(member->name);
      }
    } else if (declared->kind == DeclKind::pipeline_part && declared->name.empty()) {
      for (const ast::Declaration* member : declared->members) {
        match_kinds_.insert(member->name);
      }
    } else {
      names_[declared->name].push_back(declared);
    }
  }
}

const std::vector<const ast::Declaration*>& Outline::named(std::string_view name) const {
  const auto found = names_.find(name);
  return found == names_.end() ? none_ : found->second;
}

std::string_view Outline::main_type() const {
  const std::vector<const ast::Declaration*>& main = named("main");
  return main.empty() || main[0]->kind != DeclKind::instance
             ? ""
             : declaration_of(callee_of(*main[0]->value)).name;
}

bool Outline::targets(std::string_view package) const {
  const std::string_view main = main_type();
  return (main.empty() || main == package) && !named(package).empty() &&
         named(package)[0]->kind == DeclKind::package;
}

const ast::Declaration* Outline::behind_typedefs(std::string_view name) const {
  for (size_t steps = 0; steps < kMaxSteps && !named(name).empty(); ++steps) {
    const ast::Declaration* found = named(name)[0];
    if (found->kind != DeclKind::alias) {
      return found;
    }
    name = found->type->name;
  }
  return nullptr;
}

const ast::Declaration& Outline::declaration_of(const ast::Expr& name) const {
  const ast::Declaration* found = behind_typedefs(name.text);
  if (found == nullptr) {
    throw InputError(name.position, "'{}' is not declared", name.text);
  }
  return *found;
}

const ast::Expr* Outline::constructor_of(const ast::Expr& argument) const {
  if (argument.kind == ast::Expr::Kind::name && !is_match_kind(argument.text)) {
    const ast::Declaration& declared = declaration_of(argument);
    if (named(argument.text).size() > 1) {
      throw InputError(named(argument.text)[1]->position, "'{}' is declared twice", argument.text);
    }
    return declared.kind == DeclKind::instance ? declared.value : nullptr;
  }
  return argument.kind == ast::Expr::Kind::call && callee_of(argument).kind == ast::Expr::Kind::name
             ? &argument
             : nullptr;
}

const ast::Declaration* Outline::parser_type(const ast::Declaration& parameter,
                                             const ast::Declaration& generic) const {
  const ast::TypeRef& type = *parameter.type;
  const bool is_global =
      type.kind == ast::TypeRef::Kind::named &&
      (type.is_global || std::ranges::count(generic.type_parameters, type.name) == 0);
  const ast::Declaration* found = is_global ? behind_typedefs(type.name) : nullptr;
  return found != nullptr &&
                 (found->kind == DeclKind::parser_type || found->kind == DeclKind::parser)
             ? found
             : nullptr;
}

std::vector<Entry> Outline::parsers_of_main() const {
  std::vector<Entry> found;
  const std::vector<const ast::Declaration*>& main = named("main");
  if (main.size() > 1) {
    throw InputError(main[1]->position, "'main' is declared twice");
  }
  if (size_t steps = 0; !main.empty() && main[0]->kind == DeclKind::instance) {
    collect(*main[0]->value, {}, found, steps);
  }
  // One parser may serve several pipes.
  std::unordered_map<std::string, size_t> uses;
  for (Entry& entry : found) {
    if (const size_t use = ++uses[entry.name]; use > 1) {
      entry.name += fmt::format(".{}", use);
    }
  }
  return found;
}

void Outline::collect(const ast::Expr& argument, const Entry& place, std::vector<Entry>& found,
                      size_t& steps) const {
  if (++steps > kMaxSteps) {
    throw InputError(argument.position, "'main' has more than {} parts", kMaxSteps);
  }
  if (argument.kind == ast::Expr::Kind::conditional) {
    throw InputError(argument.position, "a choice among the arguments of 'main' is not supported");
  }
  const ast::Expr* call = constructor_of(argument);
  const ast::Declaration* made = call != nullptr ? &declaration_of(callee_of(*call)) : nullptr;
  const bool is_parser = made != nullptr && made->kind == DeclKind::parser;
  if (place.package != nullptr && argument.kind != ast::Expr::Kind::dont_care) {
    const ast::TypeRef& type = *place.parameter->type;
    const bool takes_any =
        type.name == "_" || std::ranges::count(place.package->type_parameters, type.name) > 0;
    if (!takes_any && is_parser != (parser_type(*place.parameter, *place.package) != nullptr)) {
      throw InputError(argument.position, "parameter '{}' of package '{}' takes {} parser",
                       place.parameter->name, place.package->name, is_parser ? "no" : "a");
    }
  }
  if (is_parser) {
    Entry& entry = found.emplace_back(place);
    entry.name = made->name;
    entry.parser = made;
    entry.constructor = call;
  } else if (made != nullptr && made->kind == DeclKind::package) {
    collect_from_package(*call, place.slot, found, steps);
  }
}

void Outline::collect_from_package(const ast::Expr& call, const std::string& slot,
                                   std::vector<Entry>& found, size_t& steps) const {
  const std::string_view name = declaration_of(callee_of(call)).name;
  Entry place;
  place.package_call = &call;
  std::vector<const ast::Expr*> arguments;
  for (const ast::Declaration* package : named(name)) {
    if (auto matched = match_arguments(call, package->parameters)) {
      if (std::exchange(place.package, package) != nullptr) {
        throw InputError(call.position, "these arguments fit more than one package '{}'", name);
      }
      arguments = std::move(*matched);
    }
  }
  if (place.package == nullptr) {
    throw InputError(call.position, "these arguments do not fit package '{}'", name);
  }
  for (size_t index = 0; index < arguments.size(); ++index) {
    place.parameter = place.package->parameters[index];
    place.slot = fmt::format("{}{}{}", slot, slot.empty() ? "" : ".", index);
    if (const ast::Expr* used =
            arguments[index] != nullptr ? arguments[index] : place.parameter->value) {
      collect(*used, place, found, steps);
    }
  }
}

std::vector<Entry> Outline::declared_parsers() const {
  std::vector<Entry> found;
  for (const ast::Declaration* declared : tree_.top_level) {
    if (declared->kind == DeclKind::parser) {
      found.push_back({std::string(declared->name), declared, nullptr});
    }
  }
  if (found.empty()) {
    throw InputError({&file_, 0}, "this program has no parser");
  }
  return found;
}

Entry Outline::pick(const std::string& name) const {
  std::vector<Entry> known = parsers_of_main();
  const std::vector<Entry> declared = declared_parsers();
  known.insert(known.end(), declared.begin(), declared.end());
  if (const auto found = std::ranges::find(known, name, &Entry::name); found != known.end()) {
    return *found;
  }
  std::vector<Entry> instantiated;
  if (size_t steps = 0; !named(name).empty() && named(name)[0]->kind == DeclKind::instance) {
    collect(*named(name)[0]->value, {}, instantiated, steps);
  }
  if (instantiated.size() == 1) {
    return instantiated[0];
  }
  std::string names;
  for (const Entry& entry : declared) {
    names += (names.empty() ? "" : ", ") + entry.name;
  }
  throw InputError({&file_, 0}, "there is no parser '{}' here; the parsers are {}", name, names);
}

}  // namespace leapcert::p4
