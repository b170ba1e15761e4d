#include "prover/lang/bmv2/extraction.h"

#include <algorithm>

#include "prover/lang/machine/assertions.h"

namespace leapcert::bmv2 {
namespace {

using p4::Operator;
using p4::Place;
using p4::Type;

constexpr uint32_t kLengthWidth = 32;

// The operations and primitives that may give a variable field a length, or move one.
constexpr std::string_view kLengthWriters[] = {
    "extract_VL",         "set",          "assign_VL",
    "assign_header",      "assign_union", "assign_header_stack",
    "assign_union_stack", "push",         "pop"};

Term is_at_least(Machine& machine, const Integer& value, const mpz_class& least) {
  return least <= 0 && !value.is_signed()
             ? kTrue
             : Integer::compare(Operator::greater_or_equal, value, Integer(machine.terms, least));
}

Term is_under_power(Machine& machine, const Integer& value, uint32_t exponent) {
  return value.width() <= exponent
             ? kTrue
             : machine.terms.bit_not(is_at_least(machine, value, mpz_class(1) << exponent));
}

// The switch clamps a length to the largest number of `width` bits, which is odd.
void require_whole_bytes(Machine& machine, const Integer& length, uint32_t width) {
  const Term is_whole = p4::equals_number(machine.terms, length.low_bits(3), 0);
  machine.flow.require(machine.terms.bit_and(is_whole, is_under_power(machine, length, width)),
                       "ParserInvalidArgument", "the length is no whole number of bytes");
}

// In bits. `fixed` is the size of the rest of the header, in which a negative length may hide.
Term variable_length(Machine& machine, const Json& parameter, uint64_t fixed,
                     bool may_be_added_to) {
  const Integer length = evaluate_bounded(machine, operand_of(parameter, {"expression"}));
  // Any such length fails for want of room, so this is needed only to tell which error it is.
  const bool may_be_huge = length.width() >= kLengthWidth;
  if (length.is_signed() || length.width() > kLengthWidth ||
      (may_be_huge && (may_be_added_to || machine.flow.observes_failures()))) {
    require_whole_bytes(machine, length, kLengthWidth - 1);
  }
  machine.flow.require(is_at_least(machine, length, -mpz_class(fixed)), "PacketTooShort",
                       "the header's length is negative");
  p4::abort_unless(machine.flow, is_at_least(machine, length, 0), "the length is negative");
  return length.low_bits(kLengthWidth);
}

Place extraction_target(Machine& machine, const Json& target) {
  const Headers& headers = machine.headers;
  const std::string& type = target["type"].string();
  if (type == "regular") {
    return headers.find(Declarations::Space::header, target["value"]);
  }
  if (type == "stack") {
    return machine.storage.next(headers.find(Declarations::Space::header_stack, target["value"]));
  }
  if (type == "union_stack") {
    const Json::List names = target["value"].tuple(2);
    return headers.member(
        machine.storage.next(headers.find(Declarations::Space::union_stack, *names[0])), *names[1]);
  }
  target["type"].refuse("cannot extract into something of type '{}'", type);
}

bool may_have_length(const Machine& machine, const Place& header) {
  if (header.candidates.empty()) {
    return false;
  }
  const std::vector<std::string>& names = machine.headers.root_of(header).part_names;
  const std::string& variable_field =
      std::ranges::find(header.type->members, Type::Kind::varbit, [](const Type::Member& member) {
        return member.type->kind;
      })->name;
  return machine.paths.may_follow(machine.step, [&](const Json& operation) {
    const Json& call =
        operation.text_of("op") == "primitive" ? *operation["parameters"].tuple(1)[0] : operation;
    if (std::ranges::count(kLengthWriters, call.text_of("op")) == 0) {
      return false;
    }
    const Json& target = *call["parameters"].tuple(2)[0];
    if (call.text_of("op") == "set" && !target.mentions(variable_field)) {
      return false;
    }
    // Extractions alone never come back to an element of a stack.
    const std::string& type = target.text_of("type");
    if (header.cursor && (type == "stack" || type == "union_stack")) {
      return false;
    }
    machine.flow.spend(names.size() * target.size());
    return std::ranges::any_of(names,
                               [&](const std::string& name) { return target.mentions(name); });
  });
}

// When the switch checks for room in the packet and in the header, it also counts the length that
// the variable field has from before. Leaves the flow in a new state, where both checks have
// passed.
void check_with_earlier_length(Machine& machine, const Place& header, const Json& parameter,
                               uint32_t fixed) {
  p4::Flow& flow = machine.flow;
  Terms& terms = machine.terms;
  const Type& type = machine.headers.wire_type(header);
  const auto earlier = [&] {
    const Term bits = terms.resize(machine.headers.variable_length(header), kLengthWidth);
    return terms.bit_and(bits, terms.constant(kLengthWidth, -8));
  };
  const auto total = [&] {
    const Term length = variable_length(machine, parameter, fixed, true);
    return terms.add(length, earlier());
  };
  const Term wanted = total();
  const Target done = flow.add_continuation();
  flow.add_case(p4::equals_number(terms, earlier(), 0), done);
  std::vector<Target> checks;  // by the bytes wanted, from 1
  const uint64_t capacity = p4::wire_size(type, true, parameter.position()) - fixed;
  for (uint64_t bits = 8; bits <= capacity; bits += 8) {
    checks.push_back(flow.add_continuation());
    flow.add_case(p4::equals_number(terms, wanted, bits), checks.back());
  }
  const Target too_long = flow.add_continuation();
  flow.jump(too_long, "the header's earlier length counts too");
  for (uint32_t index = 0; index < checks.size(); ++index) {
    flow.enter(checks[index]);
    flow.read(fixed + 8 * (index + 1), false, header.name + " with its earlier length");
    flow.jump(done);
  }
  flow.enter(too_long);
  if (flow.observes_failures()) {
    // This read cannot succeed, but tells which error comes first.
    machine.packet.read(type, total(), header.name, parameter.position());
  }
  flow.jump(flow.failure("HeaderTooShort"));
  flow.enter(done);
}

}  // namespace

void extract(Machine& machine, Json::List parameters) {
  const Json& target = *parameters[0];
  const Place header = extraction_target(machine, target);
  const Type& type = machine.headers.wire_type(header);
  const bool has_variable_field = std::ranges::any_of(
      type.cells, [](const p4::Cell& cell) { return cell.role == p4::Cell::Role::length; });
  if (has_variable_field != (parameters.size() == 2)) {
    target.refuse("'{}' has {} field of variable length, so it needs '{}'", header.name,
                  has_variable_field ? "a" : "no", has_variable_field ? "extract_VL" : "extract");
  }
  if (has_variable_field) {
    const Json& parameter = *parameters[1];
    const auto fixed = static_cast<uint32_t>(p4::wire_size(type, false, target.position()));
    if (may_have_length(machine, header)) {
      check_with_earlier_length(machine, header, parameter, fixed);
    }
    const Term length = variable_length(machine, parameter, fixed, false);
    machine.headers.write(header,
                          machine.packet.read(type, length, header.name, parameter.position()));
  } else {
    machine.headers.write(header, machine.packet.read(type, true, header.name, target.position()));
  }
  if (header.cursor) {
    machine.storage.advance(*header.cursor);
  }
}

void shift(Machine& machine, Json::List parameters) {
  const uint32_t bytes = parameters[0]->number(kMaxWidth / 8);
  machine.flow.read(8 * bytes, true, "shift");
}

void advance(Machine& machine, Json::List parameters) {
  const Integer length =
      evaluate_bounded(machine, operand_of(*parameters[0], {"field", "hexstr", "expression"}));
  p4::abort_unless(machine.flow, is_at_least(machine, length, 0), "the length is negative");
  if (length.width() > kLengthWidth) {
    require_whole_bytes(machine, length, 2 * kLengthWidth);
    machine.flow.require(is_under_power(machine, length, kLengthWidth), "PacketTooShort",
                         "the length is more than any packet holds");
  }
  machine.packet.advance(length.low_bits(kLengthWidth), parameters[0]->position());
}

Lookahead::Lookahead(const Json& value)
    : offset(value.tuple(2)[0]->number(kMaxWidth / 2)),
      width(value.tuple(2)[1]->number(kMaxWidth / 2)) {
  if (width == 0) {
    value.refuse("a lookahead needs at least one bit");
  }
}

uint32_t look_ahead(Machine& machine, uint32_t width, uint32_t checked, const Json& operand) {
  const LowerContext& context = machine.flow.context();
  const uint32_t bytes = (width + 7) / 8;
  // To fail where the switch may accept takes nothing from a claim that this side accepts.
  const bool is_harmless = context.other_program == nullptr ||
                           (context.claim == ClaimKind::inclusion && context.side == Side::right);
  if (bytes > (checked + 7) / 8 && !is_harmless &&
      !machine.paths.fails_without(bytes, machine.step, machine.flow.observes_failures())) {
    operand.refuse(
        "the switch does not check that the packet has these bits, so {} may depend on what lies "
        "past its end; --claim inclusion, with this file on the right, leaves such packets out",
        machine.flow.observes_failures() ? "how it fails" : "whether it accepts");
  }
  return machine.flow.read(width, false, "lookahead");
}

}  // namespace leapcert::bmv2
