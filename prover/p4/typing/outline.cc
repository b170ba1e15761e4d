#include "prover/p4/typing/outline.h"

#include <algorithm>

#include "prover/support/error.h"

namespace leapcert::p4 {
namespace {

using Kind = ast::Declaration::Kind;

// Bounds the walk from `main`, through instances that may name each other.
constexpr size_t kMaxSteps = 2000;

}  // namespace

const ast::Expr& callee_of(const ast::Expr& call) {
  const ast::Expr& callee = *call.operands[0];
  return callee.kind == ast::Expr::Kind::specialized ? *callee.operands[0] : callee;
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
    const ast::Declaration& parameter = *parameters[index];
    if (arguments[index] == nullptr && parameter.value == nullptr &&
        parameter.annotation("optional") == nullptr) {
      return std::nullopt;
    }
  }
  return arguments;
}

Outline::Outline(const ast::Tree& tree, const SourceFile& file) : tree_(tree), file_(file) {
  for (const ast::Declaration* declared : tree.top_level) {
    if (declared->kind == Kind::errors) {
      for (const ast::Declaration* member : declared->members) {
        errors_.push_back(member->name);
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

bool Outline::targets(std::string_view package) const {
  const std::vector<const ast::Declaration*>& main = named("main");
  if (main.empty() || main[0]->kind != Kind::instance) {
    return !named(package).empty();
  }
  return declaration_of(callee_of(*main[0]->value)).name == package;
}

// Follows typedefs, which may name a package or a parser.
const ast::Declaration& Outline::declaration_of(const ast::Expr& name) const {
  std::string_view wanted = name.text;
  for (size_t steps = 0; steps < kMaxSteps && !named(wanted).empty(); ++steps) {
    const ast::Declaration& found = *named(wanted)[0];
    if (found.kind != Kind::alias) {
      return found;
    }
    wanted = found.type->name;
  }
  throw InputError(name.position, "'{}' is not declared", name.text);
}

std::vector<Entry> Outline::parsers_of_main() const {
  std::vector<Entry> found;
  const std::vector<const ast::Declaration*>& main = named("main");
  if (main.size() > 1) {
    throw InputError(main[1]->position, "'main' is declared twice");
  }
  if (size_t steps = 0; !main.empty() && main[0]->kind == Kind::instance) {
    collect(*main[0]->value, found, steps);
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

void Outline::collect(const ast::Expr& argument, std::vector<Entry>& found, size_t& steps) const {
  if (++steps > kMaxSteps) {
    throw InputError(argument.position, "'main' has more than {} parts", kMaxSteps);
  }
  if (argument.kind == ast::Expr::Kind::name) {
    if (const ast::Declaration& named = declaration_of(argument); named.kind == Kind::instance) {
      collect(*named.value, found, steps);
    }
  } else if (argument.kind == ast::Expr::Kind::conditional) {
    throw InputError(argument.position, "a choice among the arguments of 'main' is not supported");
  } else if (argument.kind == ast::Expr::Kind::call &&
             callee_of(argument).kind == ast::Expr::Kind::name) {
    const ast::Declaration& made = declaration_of(callee_of(argument));
    if (made.kind == Kind::parser) {
      found.push_back({std::string(made.name), &made, &argument});
    } else if (made.kind == Kind::package) {
      collect_from_package(argument, found, steps);
    }
  }
}

void Outline::collect_from_package(const ast::Expr& call, std::vector<Entry>& found,
                                   size_t& steps) const {
  const std::string_view name = declaration_of(callee_of(call)).name;
  for (const ast::Declaration* package : named(name)) {
    if (const auto arguments = match_arguments(call, package->parameters)) {
      for (size_t index = 0; index < arguments->size(); ++index) {
        const ast::Expr* given = (*arguments)[index];
        if (const ast::Expr* used = given != nullptr ? given : package->parameters[index]->value) {
          collect(*used, found, steps);
        }
      }
      return;
    }
  }
  throw InputError(call.position, "these arguments do not fit package '{}'", name);
}

std::vector<Entry> Outline::declared_parsers() const {
  std::vector<Entry> found;
  for (const ast::Declaration* declared : tree_.top_level) {
    if (declared->kind == Kind::parser) {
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
  if (size_t steps = 0; !named(name).empty() && named(name)[0]->kind == Kind::instance) {
    collect(*named(name)[0]->value, instantiated, steps);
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
