// Storing and sharing terms. The simplifying constructors are in simplify.cc.
#include "prover/core/terms.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert {
namespace {

uint64_t mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15ULL;
  return hash ^ (hash >> 29U);
}

}  // namespace

Terms::Terms() : table_(256) {
  constant(1, 0);
  constant(1, 1);
}

Term Terms::intern(Op op, uint32_t width, std::span<const Term> operands, uint32_t offset,
                   Symbol symbol, const BitVector* value) {
  ensure(width > 0, "a term has at least one bit");
  uint64_t wide = mix(mix(mix(static_cast<uint64_t>(op), width), offset), symbol.key());
  for (const Term operand : operands) {
    wide = mix(wide, operand.id);
  }
  if (value != nullptr) {
    const mpz_srcptr number = value->value().get_mpz_t();
    for (size_t limb = 0; limb < mpz_size(number); ++limb) {
      wide = mix(wide, mpz_getlimbn(number, static_cast<mp_size_t>(limb)));
    }
  }
  const auto hash = static_cast<uint32_t>(wide);
  size_t place = hash & (table_.size() - 1);
  for (; table_[place].id_plus_one != 0; place = (place + 1) & (table_.size() - 1)) {
    if (table_[place].hash != hash) {
      continue;
    }
    const Term found{table_[place].id_plus_one - 1};
    const Node& node = nodes_[found.id];
    if (node.op == op && node.width == width && node.offset == offset && node.symbol == symbol &&
        std::ranges::equal(node.operands, operands) && (value == nullptr || node.value == *value)) {
      return found;
    }
  }
  const Term term{static_cast<uint32_t>(nodes_.size())};
  nodes_.push_back({op,
                    width,
                    offset,
                    symbol,
                    {operands.begin(), operands.end()},
                    value != nullptr ? *value : BitVector()});
  if (op == Op::concat) {
    uint32_t end = 0;
    for (const Term part : nodes_.back().operands) {
      nodes_.back().part_ends.push_back(end += nodes_[part.id].width);
    }
  }
  table_[place] = {hash, term.id + 1};
  if (nodes_.size() * 2 > table_.size()) {
    grow_table();
  }
  return term;
}

void Terms::grow_table() {
  std::vector<Slot> larger(table_.size() * 4);
  for (const Slot& slot : table_) {
    if (slot.id_plus_one != 0) {
      size_t place = slot.hash & (larger.size() - 1);
      while (larger[place].id_plus_one != 0) {
        place = (place + 1) & (larger.size() - 1);
      }
      larger[place] = slot;
    }
  }
  table_ = std::move(larger);
}

Term Terms::constant(const BitVector& value) {
  return intern(Op::constant, value.width(), {}, 0, {}, &value);
}

Term Terms::leaf(Symbol symbol, uint32_t offset, uint32_t width) {
  return intern(Op::leaf, width, {}, offset, symbol);
}

Term Terms::all_of(std::span<const Term> conditions) {
  if (conditions.size() <= 1) {
    return conditions.empty() ? kTrue : conditions[0];
  }
  const Term first_half = all_of(conditions.first(conditions.size() / 2));
  return bit_and(first_half, all_of(conditions.subspan(conditions.size() / 2)));
}

Term Terms::any_of(std::span<const Term> conditions) {
  if (conditions.size() <= 1) {
    return conditions.empty() ? kFalse : conditions[0];
  }
  const Term first_half = any_of(conditions.first(conditions.size() / 2));
  return bit_or(first_half, any_of(conditions.subspan(conditions.size() / 2)));
}

Term Terms::resize(Term term, uint32_t new_width) {
  const uint32_t old_width = width(term);
  if (new_width <= old_width) {
    return slice(term, old_width - new_width, new_width);
  }
  return concat(constant(new_width - old_width, 0), term);
}

Term Terms::rebuild(const Node& like, std::span<const Term> operands) {
  switch (like.op) {
    case Op::constant:
      return constant(like.value);
    case Op::leaf:
      return leaf(like.symbol, like.offset, like.width);
    case Op::slice:
      return slice(operands[0], like.offset, like.width);
    case Op::concat:
      return concat(operands);
    case Op::bit_not:
      return bit_not(operands[0]);
    case Op::bit_and:
      return bit_and(operands[0], operands[1]);
    case Op::bit_or:
      return bit_or(operands[0], operands[1]);
    case Op::bit_xor:
      return bit_xor(operands[0], operands[1]);
    case Op::add:
      return add(operands[0], operands[1]);
    case Op::subtract:
      return subtract(operands[0], operands[1]);
    case Op::multiply:
      return multiply(operands[0], operands[1]);
    case Op::shift_left:
      return shift_left(operands[0], operands[1]);
    case Op::shift_right:
      return shift_right(operands[0], operands[1]);
    case Op::equal:
      return equal(operands[0], operands[1]);
    case Op::less:
      return less(operands[0], operands[1]);
    case Op::choice:
      return choice(operands[0], operands[1], operands[2]);
  }
  throw std::logic_error("every operator can be rebuilt");
}

}  // namespace leapcert
