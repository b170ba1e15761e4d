// The packet, `verify`, and the externs whose calls are compared because they have no model.
#include <algorithm>

#include "prover/p4/lowering/lowering.h"
#include "prover/support/error.h"

namespace leapcert::p4 {
namespace {

[[noreturn]] void refuse_signature(const typed::Expr& call) {
  throw InputError(call.position, "'{}' is not declared as the architecture declares it",
                   call.text);
}

bool is_packet(const typed::Object* object) {
  return object != nullptr && object->type->name == "packet_in";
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
  if (expr.text == "verify") {
    verify(expr);
    return {};
  }
  if (const auto size = parser_.architecture.port_metadata_size;
      size && expr.text == "port_metadata_unpack") {
    return unpack_port_metadata(expr, *size);
  }
  const auto is_input = [](const typed::Argument& given) {
    return given.value != nullptr && !copies_out(given.direction);
  };
  if (expr.text == "log_msg" && !expr.type->is_storable() &&
      std::ranges::all_of(expr.arguments, is_input)) {
    flow_.assume("what log_msg prints is not compared");
    for (const typed::Argument& given : expr.arguments) {
      value(*given.value);
    }
    return {};
  }
  return logged_call(expr);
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
  const std::optional<Place> target =
      into.value != nullptr ? std::optional(place(*into.value)) : std::nullopt;
  const std::string name = target ? target->name : "_";
  const Value read = expr.arguments.size() == 1
                         ? packet_.read(*into.type, true, name, expr.position)
                         : packet_.read(*into.type, argument(expr, 1, 32), name, expr.position);
  if (target) {
    storage_.write(*target, read);
    if (target->cursor) {
      storage_.advance(*target->cursor);
    }
  }
}

void Lowering::verify(const Expr& expr) {
  if (expr.arguments.size() != 2 || expr.arguments[0].type->kind != Type::Kind::boolean ||
      !expr.arguments[1].type->is_error() || expr.type->is_storable() ||
      expr.arguments[0].value == nullptr || expr.arguments[1].value == nullptr) {
    refuse_signature(expr);
  }
  const Expr* const operands[] = {expr.arguments[0].value, expr.arguments[1].value};
  const std::vector<Value> evaluated = values(operands);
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
  // Calls count as the same only if all that is known at compile time is the same.
  std::string shape = expr.object != nullptr ? expr.object->type->name : "";
  Value arguments;
  std::vector<uint32_t> result_widths;
  const auto pass = [&](const Expr& source, const Value& cells) {
    shape += source.type->is_storable() ? "," : "," + describe(source) + std::string(source.text);
    for (const Scalar& cell : hold(cells)) {
      arguments.push_back(cell);
      shape += fmt::format(" {}", terms_.width(cell.bits));
    }
  };
  const auto expect = [&](const Type& type) {
    shape += ">";
    for (const Cell& cell : type.cells) {
      result_widths.push_back(cell.width);
      shape += fmt::format(" {}", cell.width);
    }
  };
  if (expr.object != nullptr) {
    for (const Expr* constant : expr.object->constructor_arguments) {
      pass(*constant, value(*constant));
    }
  }
  // What Tofino gives as the residual of a checksum depends on how much has been parsed so far.
  if (parser_.architecture.port_metadata_size && expr.object != nullptr &&
      expr.object->type->name == "Checksum" &&
      (expr.text == "get" || expr.text == "subtract_all_and_deposit")) {
    arguments.push_back(hold({{flow_.consumed()}})[0]);
  }
  std::vector<std::optional<Place>> targets;
  for (const typed::Argument& given : expr.arguments) {
    if (given.object != nullptr) {
      throw InputError(expr.position, "'{}' takes '{}', so it needs a model, and has none", method,
                       given.object->name);
    }
    if (!copies_out(given.direction)) {
      pass(*given.value, value(*given.value));
      continue;
    }
    targets.push_back(given.value != nullptr ? std::optional(place(*given.value)) : std::nullopt);
    if (given.direction == Direction::inout) {
      pass(*given.value, storage_.read(targets.back().value()));
    }
    expect(*given.type);
  }
  if (!expr.type->is_storable() && expr.type != parser_.types.nothing()) {
    throw InputError(expr.position, "a result of type '{}' is not supported", expr.type->name);
  }
  expect(*expr.type);
  method.append(flow_.context().codes.code("shapes of " + method, shape), '\'');

  const std::vector<Term> results =
      calls_.call(method, resolve(std::move(arguments)), result_widths, expr.position);
  auto next = results.begin();
  const auto take = [&](const Type& type) {
    next += type.cell_count();
    return storage_.well_formed(type, {next - type.cell_count(), next});
  };
  auto target = targets.begin();
  for (const typed::Argument& given : expr.arguments) {
    if (copies_out(given.direction)) {
      const Value result = take(*given.type);
      if (const std::optional<Place>& to = *target++) {
        storage_.write(*to, result);
      }
    }
  }
  return take(*expr.type);
}

}  // namespace leapcert::p4
