// The whole parser: its architecture, its place in a package, and its parameters.
#include <algorithm>

#include "prover/lang/p4/typing/checker.h"

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

// Which type parameter of `generic` the whole of `pattern` is, if any.
std::optional<size_t> type_parameter(const ast::TypeRef& pattern, const ast::Declaration& generic) {
  const auto found = std::ranges::find(generic.type_parameters, pattern.name);
  if (pattern.kind != ast::TypeRef::Kind::named || pattern.is_global ||
      found == generic.type_parameters.end()) {
    return std::nullopt;
  }
  return static_cast<size_t>(found - generic.type_parameters.begin());
}

const char* spelling(Direction direction) {
  constexpr const char* kSpellings[] = {"without a direction", "'in'", "'out'", "'inout'"};
  return kSpellings[static_cast<size_t>(direction)];
}

}  // namespace

// A name alone may be the user's own, so each architecture is known by two of its declarations.
typed::Architecture Checker::find_architecture(Position position) {
  const auto declares = [&](std::string_view name) { return !outline_.named(name).empty(); };
  typed::Architecture found;
  found.reads_whole_bytes = outline_.targets("V1Switch") && declares("standard_metadata_t");
  found.has_log_msg = declares("V1Switch") && declares("standard_metadata_t");
  const bool is_portable =
      (outline_.targets("PSA_Switch") && declares("psa_ingress_parser_input_metadata_t")) ||
      (outline_.targets("PNA_NIC") && declares("pna_main_parser_input_metadata_t"));
  const bool is_other = found.reads_whole_bytes || outline_.targets("ebpfFilter") ||
                        outline_.targets("ubpf") || outline_.targets("xdp");
  if (!is_portable && !is_other && declares("port_metadata_unpack") &&
      declares("PORT_METADATA_SIZE")) {
    const Entity size = look_up("PORT_METADATA_SIZE", true, position);
    if (const auto* value = std::get_if<const Expr*>(&size)) {
      found.port_metadata_size = Expressions::count(*value, "PORT_METADATA_SIZE");
    }
  }
  const bool is_tofino = found.port_metadata_size.has_value();
  found.has_internet_checksum = is_portable || (!is_other && !is_tofino);
  found.failures_reach_pipeline = found.reads_whole_bytes || is_portable || is_tofino;
  found.name = found.reads_whole_bytes ? "v1model"
               : is_tofino             ? "Tofino"
               : is_portable           ? (outline_.targets("PSA_Switch") ? "PSA" : "PNA")
                                       : "";
  return found;
}

void Checker::check_entry(const Entry& entry) {
  const ast::Declaration& declared = *entry.parser;
  ast::Expr name;
  name.text = declared.name;
  name.position = declared.position;
  ast::Expr plain_call = name;
  plain_call.kind = ast::Expr::Kind::call;
  plain_call.operands = {&name};
  const ast::Expr& call = entry.constructor != nullptr ? *entry.constructor : plain_call;
  if (entry.constructor == nullptr && (!declared.type_parameters.empty() ||
                                       !match_arguments(call, declared.constructor_parameters))) {
    throw InputError(declared.position,
                     "nothing gives parser '{}' its type or constructor arguments: declare an "
                     "instance, or pick another parser, and name it as FILE#name",
                     declared.name);
  }
  Instance* instance = std::get<Instance*>(construct(call, ""));
  const ast::Declaration* wanted =
      entry.package != nullptr ? outline_.parser_type(*entry.parameter, *entry.package) : nullptr;
  if (wanted != nullptr) {
    fit_package(entry, *wanted, instance->bound);
  }
  require_types(declared, instance->bound, call.position);

  const Visit visit(*this, instance->bound, declared.position);
  for (size_t index = 0; index < declared.parameters.size(); ++index) {
    const ast::Declaration& parameter = *declared.parameters[index];
    const bool is_left_out = wanted != nullptr && index >= wanted->parameters.size();
    bind(parameter.name,
         is_left_out && parameter.value != nullptr
             ? default_argument(parameter, instance->bound, type(*parameter.type))
             : add_parameter(parameter, index),
         parameter.position);
  }
  root_ = context_.scopes.back();
  parser_.routine = routine(declared, instance);
}

Checker::Entity Checker::add_parameter(const ast::Declaration& parameter, size_t index) {
  const Type* parameter_type = type(*parameter.type);
  if (parameter_type->kind != Type::Kind::opaque) {
    const typed::Variable* variable =
        add_variable(parameter.name, parameter_type, parameter.position);
    parser_.parameters.push_back({parameter.direction, parameter_type, nullptr, nullptr, variable});
    return make_.variable(variable, copies_out(parameter.direction), parameter.position);
  }
  if (outline_.named(parameter_type->name).empty()) {
    throw InputError(parameter.position, "a parser cannot be given a '{}' at run time",
                     parameter_type->name);
  }
  // An architecture passes its externs by position, whatever the parser calls them.
  const bool is_packet = parameter_type->name == "packet_in";
  typed::Object* object =
      add_object(is_packet ? "packet_in" : fmt::format("parameter {}", index + 1), parameter_type,
                 parameter.position);
  if (is_packet && std::ranges::any_of(parser_.objects, &typed::Object::is_packet)) {
    throw InputError(parameter.position, "a parser cannot have a second packet");
  }
  object->is_packet = is_packet;
  object->is_parameter = true;
  object->identity += "parameter";
  return outliving(object);
}

// Checks the parser against the type that its package wants, and adds to `bound` the type arguments
// that this gives it.
void Checker::fit_package(const Entry& entry, const ast::Declaration& wanted, Scope& bound) {
  const ast::Declaration& parser = *entry.parser;
  const auto refuse = [&](const std::string& reason) {
    throw InputError(entry.constructor->position,
                     "parser '{}' does not fit parameter '{}' of package '{}': {}", parser.name,
                     entry.parameter->name, entry.package->name, reason);
  };
  const size_t common = std::min(parser.parameters.size(), wanted.parameters.size());
  for (const ast::Declaration* side : {&parser, &wanted}) {
    if (!std::ranges::all_of(std::span(side->parameters).subspan(common), may_be_left_out)) {
      refuse(fmt::format("it has {} parameters, and '{}' has {}", parser.parameters.size(),
                         wanted.name, wanted.parameters.size()));
    }
  }
  const bool is_generic = std::ranges::any_of(
      parser.type_parameters, [&](std::string_view name) { return !bound.contains(name); });
  Scope known = slot_types(entry, wanted, is_generic);
  const auto type_in = [&](const ast::TypeRef& pattern, const ast::Declaration& generic,
                           const Scope& types) -> const Type* {
    spend(kStepsPerVisit * (types.size() + generic.type_parameters.size()), pattern.position);
    const Visit visit(*this, types, pattern.position);
    return is_open(pattern, generic, types) ? nullptr : type(pattern);
  };
  // What the first round learns from a later parameter, the second holds an earlier one to.
  for (size_t step = 0; step < 2 * common; ++step) {
    const ast::Declaration& mine = *parser.parameters[step % common];
    const ast::Declaration& theirs = *wanted.parameters[step % common];
    if (mine.direction != theirs.direction) {
      refuse(fmt::format("'{}' must be {}", mine.name, spelling(theirs.direction)));
    }
    if (const Type* expected = type_in(*theirs.type, wanted, known)) {
      infer(*mine.type, expected, parser, bound);
    }
    if (const Type* actual = type_in(*mine.type, parser, bound)) {
      infer(*theirs.type, actual, wanted, known);
      const Type* expected = type_in(*theirs.type, wanted, known);
      spend(kStepsPerVisit * actual->parts, mine.position);
      if (expected == nullptr || !same_type(*actual, *expected)) {
        refuse(fmt::format("'{}' must be of type '{}'", mine.name,
                           expected != nullptr ? expected->name : theirs.type->name));
      }
    }
  }
}

// The type arguments that the package gives to `wanted`, as far as they are known. Only with
// `asks_others` are the package's other arguments looked at, which are otherwise not typed.
Checker::Scope Checker::slot_types(const Entry& entry, const ast::Declaration& wanted,
                                   bool asks_others) {
  const ast::TypeRef& slot = *entry.parameter->type;
  const ast::Declaration& package = *entry.package;
  const ast::Expr& callee = *entry.package_call->operands[0];
  std::vector<const Type*> arguments;
  if (slot.name != wanted.name) {
    arguments = type(slot)->arguments;
  }
  for (const ast::TypeRef* argument : slot.arguments) {
    const std::optional<size_t> index = type_parameter(*argument, package);
    const ast::TypeRef* source = is_open(*argument, package, {}) ? nullptr : argument;
    if (index && *index < callee.types.size() && callee.types[*index]->name != "_") {
      source = callee.types[*index];
    } else if (index && asks_others) {
      source = type_from_arguments(entry, *index);
    }
    arguments.push_back(source != nullptr && source->name != "_" ? type(*source) : nullptr);
  }
  Scope known;
  for (size_t index = 0; index < std::min(arguments.size(), wanted.type_parameters.size());
       ++index) {
    if (arguments[index] != nullptr) {
      known.emplace(wanted.type_parameters[index], arguments[index]);
    }
  }
  return known;
}

// What a parser or control that is not generic makes of the package's type parameter, or null.
const ast::TypeRef* Checker::type_from_arguments(const Entry& entry, size_t type_index) {
  const ast::Declaration& package = *entry.package;
  const auto arguments = match_arguments(*entry.package_call, package.parameters).value();
  for (size_t index = 0; index < arguments.size(); ++index) {
    const ast::TypeRef& slot = *package.parameters[index]->type;
    const ast::Expr* made = arguments[index] ? outline_.constructor_of(*arguments[index]) : nullptr;
    if (made == nullptr || outline_.named(slot.name).empty()) {
      continue;
    }
    const ast::Declaration& block = outline_.declaration_of(callee_of(*made));
    const ast::Declaration& shape = *outline_.named(slot.name)[0];
    spend(block.parameters.size() * (shape.type_parameters.size() + package.type_parameters.size()),
          made->position);
    for (size_t at = 0; at < std::min(block.parameters.size(), shape.parameters.size()); ++at) {
      const std::optional<size_t> inner = type_parameter(*shape.parameters[at]->type, shape);
      if (inner && *inner < slot.arguments.size() && block.kind != DeclKind::package &&
          type_parameter(*slot.arguments[*inner], package) == type_index &&
          !is_open(*block.parameters[at]->type, block, {})) {
        return block.parameters[at]->type;
      }
    }
  }
  return nullptr;
}

}  // namespace leapcert::p4
