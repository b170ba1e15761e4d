#include "prover/lang/netkat/diagrams/layout.h"

#include <algorithm>
#include <bit>

namespace leapcert::netkat {
namespace {

void set_width(Column& column) {
  const Value lowest = column.constants.front();
  const Value highest = std::max(column.constants.back(), column.spare);
  column.is_signed = lowest < 0;
  const auto magnitude = static_cast<uint32_t>(std::max(highest, column.is_signed ? ~lowest : 0));
  column.width = static_cast<uint32_t>(std::bit_width(magnitude)) + (column.is_signed ? 1U : 0U);
}

}  // namespace

Value spare_value(const std::set<Value>& taken) {
  Value spare = 0;
  for (auto next = taken.find(0); next != taken.end() && *next == spare; ++next) {
    ++spare;
  }
  return spare;
}

Layout::Layout(const Policies& policies, const Sided<Policy>& compared) {
  std::map<Level, std::pair<Column, std::set<Value>>> found;
  for (const Side side : kSides) {
    for (const Policy part : policies.parts_of(compared[side])) {
      const PolicyNode& node = policies[part];
      if (node.kind == Kind::is || node.kind == Kind::is_not || node.kind == Kind::set) {
        auto& [column, constants] = found[policies.fields().level(node.field)];
        column.field = node.field;
        column.is_assigned |= node.kind == Kind::set;
        constants.insert(node.value);
      }
    }
  }
  for (auto& [level, entry] : found) {
    auto& [column, constants] = entry;
    column.level = level;
    column.constants.assign(constants.begin(), constants.end());
    column.spare = spare_value(constants);
    column.offset = bits_;
    set_width(column);
    bits_ += column.width;
    indices_[column.field] = static_cast<uint32_t>(columns_.size());
    columns_.push_back(std::move(column));
  }
}

BitVector Layout::encode(const Packet& packet) const {
  BitVector bits;
  for (size_t index = 0; index < columns_.size(); ++index) {
    bits = bits.followed_by({columns_[index].width, packet[index]});
  }
  return bits;
}

Packet Layout::decode(const BitVector& input, uint32_t offset) const {
  Packet packet;
  for (const Column& column : columns_) {
    int64_t value = column.is_signed && input.bit(offset + column.offset) ? -1 : 0;
    for (uint32_t bit = 0; bit < column.width; ++bit) {
      value = 2 * value + (input.bit(offset + column.offset + bit) ? 1 : 0);
    }
    packet.push_back(static_cast<Value>(value));
  }
  return packet;
}

std::vector<Assignment> Layout::add_variables(Terms& terms, const Fields& fields, CoreNames& names,
                                              Automaton& automaton) const {
  std::vector<Assignment> from_window;
  for (const Column& column : columns_) {
    from_window.push_back({index_of(column.field), terms.window(column.offset, column.width)});
    automaton.variables.push_back({names.take(fields.name(column.field)), column.width});
  }
  return from_window;
}

Packet Layout::pick(const Diagrams& diagrams, Diagram set, const Packet& like) const {
  Packet packet;
  for (const Column& column : columns_) {
    const auto is_allowed = [&](Value value) {
      return diagrams.given(set, column.level, value) != kNothing;
    };
    Value value = like.empty() ? column.constants.front() : like[packet.size()];
    if (!is_allowed(value)) {
      const auto constant = std::ranges::find_if(column.constants, is_allowed);
      value = constant != column.constants.end() ? *constant : column.spare;
    }
    packet.push_back(value);
    set = diagrams.given(set, column.level, value);
  }
  ensure(set == kIdentity, "a packet is picked from a set that has one");
  return packet;
}

bool Layout::contains(const Diagrams& diagrams, Diagram set, const Packet& packet) const {
  for (size_t index = 0; index < columns_.size(); ++index) {
    set = diagrams.given(set, columns_[index].level, packet[index]);
  }
  return set == kIdentity;
}

Diagram Layout::only(Diagrams& diagrams, const Packet& packet) const {
  Diagram set = kIdentity;
  for (size_t index = columns_.size(); index-- > 0;) {
    set = diagrams.compose(diagrams.test(columns_[index].level, packet[index], true), set);
  }
  return set;
}

}  // namespace leapcert::netkat
