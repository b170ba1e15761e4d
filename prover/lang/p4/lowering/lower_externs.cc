// The packet, `verify`, and the externs whose calls are compared because they have no model.
#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/machine/assertions.h"
#include "prover/lang/p4/lowering/lowering.h"

namespace leapcert::p4 {
namespace {

[[noreturn]] void refuse_signature(const typed::Expr& call) {
  throw InputError(call.position, "'{}' is not declared as the architecture declares it",
                   call.text);
}

bool is_packet(const typed::Object* object) { return object != nullptr && object->is_packet; }

bool is_input(const typed::Argument& given) {
  return given.value != nullptr && !copies_out(given.direction);
}

// Whether the call returns nothing, and has `count` inputs, of which the first is a Boolean.
bool is_check(const typed::Expr& call, size_t count) {
  return call.arguments.size() == count && !call.type->is_storable() &&
         std::ranges::all_of(call.arguments, is_input) &&
         call.arguments[0].type->kind == Type::Kind::boolean;
}

}  // namespace

Value Lowering::extern_call(const Expr& expr) {
  if (is_packet(expr.object)) {
    return packet_method(expr);
  }
  if (expr.object != nullptr) {
    std::optional<Value> modelled = modelled_method(expr);
    return modelled ? std::move(*modelled) : logged_call(expr);
  }
  if (!expr.may_have_model) {
    return logged_call(expr);
  }
  if (expr.text == "verify" && is_check(expr, 2) && expr.arguments[1].type->is_error()) {
    verify(expr);
    return {};
  }
  if (parser_.architecture.reads_whole_bytes && (expr.text == "assert" || expr.text == "assume") &&
      is_check(expr, 1)) {
    check_assertion(flow_, argument(expr, 0, 1), expr.position);
    return {};
  }
  if (const auto size = parser_.architecture.port_metadata_size;
      size && expr.text == "port_metadata_unpack") {
    return unpack_port_metadata(expr, *size);
  }
  if (is_log_message(expr)) {
    flow_.assume("what log_msg prints is not compared");
    for (const typed::Argument& given : expr.arguments) {
      value(*given.value);
    }
    return {};
  }
  return logged_call(expr);
}

bool Lowering::is_log_message(const Expr& expr) const {
  const size_t count = expr.arguments.size();
  return parser_.architecture.has_log_msg && expr.text == "log_msg" && !expr.type->is_storable() &&
         (count == 1 || count == 2) && expr.arguments[0].type == parser_.types.string() &&
         std::ranges::all_of(expr.arguments, is_input);
}

// Only its name tells the other side which object is meant.
void Lowering::require_own_name(const typed::Object& object) {
  if (object.has_namesake) {
    throw InputError(object.position, "two externs are both called '{}'", object.name);
  }
}

// The bits of an `in` argument that the architecture declares to be of this width.
Term Lowering::argument(const Expr& call, size_t index, uint32_t width) {
  const typed::Argument& given = call.arguments.at(index);
  if (given.value == nullptr || copies_out(given.direction) || !given.type->is_scalar() ||
      given.type->width != width) {
    refuse_signature(call);
  }
  return bits(*given.value);
}

Value Lowering::packet_method(const Expr& expr) {
  if (!expr.may_have_model) {
    refuse_signature(expr);
  }
  const size_t count = expr.arguments.size();
  const bool is_void = !expr.type->is_storable();
  if (expr.text == "extract" && (count == 1 || count == 2) && is_void) {
    extract(expr);
    return {};
  }
  if (expr.text == "lookahead" && count == 0) {
    return packet_.read(*expr.type, false, "lookahead", expr.position);
  }
  if (expr.text == "advance" && count == 1 && is_void) {
    packet_.advance(argument(expr, 0, 32), expr.position);
    return {};
  }
  if (expr.text == "length" && count == 0 && expr.type->is_scalar() && expr.type->width == 32) {
    return {{packet_.length()}};
  }
  throw InputError(expr.position, "this method '{}' of packet_in is not supported", expr.text);
}

void Lowering::extract(const Expr& expr) {
  const typed::Argument& into = expr.arguments[0];
  if (into.direction != Direction::out) {
    refuse_signature(expr);
  }
  std::optional<Place> target;
  Value length;
  for (const typed::Argument* given : in_turn(expr)) {
    if (given != &into) {
      length = {{argument(expr, 1, 32)}};
    } else if (into.value != nullptr) {
      length = hold(std::move(length));
      target = place(*into.value);
      length = resolve(std::move(length));
    }
  }
  const std::string name = target ? target->name : "_";
  const Value read = length.empty() ? packet_.read(*into.type, true, name, expr.position)
                                    : packet_.read(*into.type, length[0].bits, name, expr.position);
  if (target) {
    storage_.write(*target, read);
    if (target->cursor) {
      storage_.advance(*target->cursor);
    }
  }
}

void Lowering::verify(const Expr& expr) {
  const Expr* const operands[] = {expr.arguments[0].value, expr.arguments[1].value};
  const size_t first = expr.arguments[0].turn < expr.arguments[1].turn ? 0 : 1;
  const Expr* const as_written[] = {operands[first], operands[1 - first]};
  std::vector<Value> evaluated = values(as_written);
  std::swap(evaluated[0], evaluated[first]);
  const Term condition = use(evaluated[0], *operands[0]);
  std::string label = fmt::format("verify fails on line {}", expr.position.line());
  if (operands[1]->kind == Expr::Kind::symbol) {
    flow_.require(condition, std::string(operands[1]->text), std::move(label));
  } else {
    flow_.require(condition, use(evaluated[1], *operands[1]), std::move(label));
  }
}

Value Lowering::unpack_port_metadata(const Expr& expr, uint32_t size) {
  if (expr.arguments.size() != 1 || !is_packet(expr.arguments[0].object)) {
    refuse_signature(expr);
  }
  return packet_.read_from_front(*expr.type, size, "port metadata", expr.position);
}

Value Lowering::logged_call(const Expr& expr) {
  std::string method =
      (expr.object != nullptr ? expr.object->name + "." : "") + std::string(expr.text);
  flow_.assume(fmt::format(
      "'{}' has no model: the same calls to it, in the same order, give the same results", method));
  if (expr.has_loose_identity) {
    flow_.assume(
        fmt::format("to '{}', a type is the same as what p4c lowers it to: a 'type' or an enum is "
                    "its bits, a tuple is a struct, and nested structs are flat",
                    method));
  }
  if (expr.object != nullptr) {
    require_own_name(*expr.object);
  }
  if (!expr.type->is_storable() && expr.type != parser_.types.nothing()) {
    throw InputError(expr.position, "a result of type '{}' is not supported", expr.type->name);
  }
  // Each of these is by the argument's index, whatever its turn.
  std::vector<Value> passed(expr.arguments.size());
  std::vector<std::optional<Place>> targets(expr.arguments.size());
  std::vector<size_t> first_results;
  const auto index_of = [&](const typed::Argument* given) {
    return static_cast<size_t>(given - expr.arguments.data());
  };
  for (const typed::Argument* given : in_turn(expr)) {
    if (is_packet(given->object)) {
      throw InputError(expr.position, "'{}' takes '{}', so it needs a model, and has none", method,
                       given->object->name);
    }
    if (given->value == nullptr || !given->type->is_storable()) {
      continue;
    }
    if (!copies_out(given->direction)) {
      passed[index_of(given)] = hold(value(*given->value));
      continue;
    }
    const Place& target = targets[index_of(given)].emplace(place(*given->value));
    if (given->direction == Direction::inout) {
      passed[index_of(given)] = hold(storage_.read(target));
    }
  }
  Value arguments;
  // What Tofino gives as the residual of a checksum depends on how much has been parsed so far.
  if (parser_.architecture.port_metadata_size && expr.object != nullptr &&
      expr.object->type->name == "Checksum" &&
      (expr.text == "get" || expr.text == "subtract_all_and_deposit")) {
    arguments.push_back(hold({{flow_.consumed()}})[0]);
  }
  std::vector<uint32_t> result_widths;
  const auto expect = [&](const Type& type) {
    std::ranges::transform(type.cells, std::back_inserter(result_widths), &Cell::width);
  };
  for (const typed::Argument& given : expr.arguments) {
    const Value& cells = passed[index_of(&given)];
    arguments.insert(arguments.end(), cells.begin(), cells.end());
    first_results.push_back(result_widths.size());
    if (copies_out(given.direction)) {
      expect(*given.type);
    }
  }
  const size_t first_returned = result_widths.size();
  expect(*expr.type);
  // Calls count as the same only if all that is known at compile time is the same.
  flow_.spend(expr.identity.size());
  const bool starts_clear = expr.object != nullptr && !expr.object->outlives_parser &&
                            expr.object->type->name == "InternetChecksum";
  const std::string shape = fmt::format("{} {} {}", arguments.size(), starts_clear, expr.identity);
  method.append(flow_.context().codes.code("calls to " + method, shape), '\'');

  const std::vector<Term> results =
      calls_.call(method, resolve(std::move(arguments)), result_widths, expr.position);
  const auto take = [&](const Type& type, size_t first) {
    const auto cells = std::span(results).subspan(first, type.cell_count());
    return storage_.well_formed(type, {cells.begin(), cells.end()});
  };
  for (const typed::Argument* given : in_turn(expr)) {
    if (const std::optional<Place>& to = targets[index_of(given)]) {
      storage_.write(*to, take(*given->type, first_results[index_of(given)]));
    }
  }
  return take(*expr.type, first_returned);
}

}  // namespace leapcert::p4
