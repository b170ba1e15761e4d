#include "certchecker/bit_blast.h"

#include <algorithm>

namespace certchecker {
namespace {

// The word whose bit i is `bit(i)`.
template <typename Bit>
Word make_word(Circuit& circuit, uint64_t width, const Bit& bit) {
  const std::span<Literal> word = circuit.new_word(width);
  for (size_t i = 0; i < width; ++i) {
    word[i] = bit(i);
  }
  return word;
}

Word single_bit(Circuit& circuit, Literal bit) {
  return make_word(circuit, 1, [&](size_t) { return bit; });
}

Word flip(Circuit& circuit, Word a) {
  return make_word(circuit, a.size(), [&](size_t i) { return negate(a[i]); });
}

Word bitwise(Circuit& circuit, Literal (Circuit::*gate)(Literal, Literal), Word a, Word b) {
  return make_word(circuit, a.size(), [&](size_t i) { return (circuit.*gate)(a[i], b[i]); });
}

// Ripple carry, from the last bit, which is the least significant.
Word add(Circuit& circuit, Word a, Word b, Literal carry) {
  const std::span<Literal> sum = circuit.new_word(a.size());
  for (size_t i = a.size(); i-- > 0;) {
    const Literal differ = circuit.differ(a[i], b[i]);
    sum[i] = circuit.differ(differ, carry);
    carry = circuit.choose(differ, carry, a[i]);
  }
  return sum;
}

// `a` moved by `places`, towards bit 0 if `left`.
Word moved(Circuit& circuit, Word a, size_t places, bool left) {
  return make_word(circuit, a.size(), [&](size_t i) {
    if (left) {
      return i + places < a.size() ? a[i + places] : kFalse;
    }
    return i >= places ? a[i - places] : kFalse;
  });
}

// Adds up one shifted copy of `a` for each bit of `b` that is set, least significant first.
Word multiply(Circuit& circuit, Word a, Word b) {
  const Word zero = circuit.new_word(a.size());
  Word product = zero;
  for (size_t places = 0; places < b.size(); ++places) {
    const Word shifted = moved(circuit, a, places, true);
    const Word row = choose_word(circuit, b[b.size() - 1 - places], shifted, zero);
    product = add(circuit, product, row, kFalse);
  }
  return product;
}

// Moves by 1, 2, 4, ... places for each bit of `amount` that is set, least significant first.
Word shift(Circuit& circuit, Word a, Word amount, bool left) {
  size_t places = 1;
  for (size_t i = amount.size(); i-- > 0;) {
    a = choose_word(circuit, amount[i], moved(circuit, a, places, left), a);
    places = std::min(2 * places, a.size());
  }
  return a;
}

// The most significant bit in which they differ decides.
Literal less(Circuit& circuit, Word a, Word b) {
  circuit.spend(a.size());
  Literal is_less = kFalse;
  for (size_t i = a.size(); i-- > 0;) {
    is_less = circuit.choose(circuit.differ(a[i], b[i]), b[i], is_less);
  }
  return is_less;
}

}  // namespace

Word constant_word(Circuit& circuit, const std::string& packed, uint64_t width) {
  return make_word(circuit, width, [&](size_t i) { return bit_at(packed, i) ? kTrue : kFalse; });
}

Word concatenate(Circuit& circuit, std::span<const Word> parts) {
  uint64_t width = 0;
  for (const Word part : parts) {
    width += part.size();
  }
  const std::span<Literal> whole = circuit.new_word(width);
  auto next = whole.begin();
  for (const Word part : parts) {
    next = std::copy(part.begin(), part.end(), next);
  }
  return whole;
}

Word choose_word(Circuit& circuit, Literal condition, Word then, Word otherwise) {
  return make_word(circuit, then.size(),
                   [&](size_t i) { return circuit.choose(condition, then[i], otherwise[i]); });
}

Literal equal(Circuit& circuit, Word a, Word b) {
  circuit.spend(a.size());
  if (std::ranges::equal(a, b)) {
    return kTrue;
  }
  Literal all_equal = kTrue;
  for (size_t i = 0; i < a.size() && all_equal != kFalse; ++i) {
    all_equal = circuit.both(all_equal, negate(circuit.differ(a[i], b[i])));
  }
  return all_equal;
}

Word BitBlaster::word(uint32_t term) {
  const auto is_done = [&](uint32_t index) { return !words_[index].empty(); };
  const auto blast = [&](uint32_t index) {
    const Term& next = term_at(certificate_, index);
    operands_.clear();
    for (const uint32_t operand : next.operands()) {
      operands_.push_back(words_[operand]);
    }
    circuit_.spend(kStepsPerRecord + operands_.size());
    words_[index] = apply(next, operands_);
  };
  circuit_.spend(1);
  visit_operands_first(certificate_, term, is_done, blast);
  return words_[term];
}

Word BitBlaster::apply(const Term& term, std::span<const Word> operands) {
  switch (term.op()) {
    case Term::CONSTANT:
      return constant_word(circuit_, term.value(), term.width());
    case Term::LEFT_VARIABLE:
    case Term::RIGHT_VARIABLE:
      return read_(term);
    case Term::WINDOW:
    case Term::NOISE:
    case Term::LEFT_BUFFER:
    case Term::RIGHT_BUFFER:
      return read_(term).subspan(term.index(), term.width());
    case Term::SLICE:
      return operands[0].subspan(term.index(), term.width());
    case Term::CONCAT:
      return concatenate(circuit_, operands);
    case Term::NOT:
      return flip(circuit_, operands[0]);
    case Term::AND:
      return bitwise(circuit_, &Circuit::both, operands[0], operands[1]);
    case Term::OR:
      return bitwise(circuit_, &Circuit::either, operands[0], operands[1]);
    case Term::XOR:
      return bitwise(circuit_, &Circuit::differ, operands[0], operands[1]);
    case Term::ADD:
      return add(circuit_, operands[0], operands[1], kFalse);
    case Term::SUBTRACT:  // a - b = a + ~b + 1
      return add(circuit_, operands[0], flip(circuit_, operands[1]), kTrue);
    case Term::MULTIPLY:
      return multiply(circuit_, operands[0], operands[1]);
    case Term::SHIFT_LEFT:
    case Term::SHIFT_RIGHT:
      return shift(circuit_, operands[0], operands[1], term.op() == Term::SHIFT_LEFT);
    case Term::EQUAL:
      return single_bit(circuit_, equal(circuit_, operands[0], operands[1]));
    case Term::LESS:
      return single_bit(circuit_, less(circuit_, operands[0], operands[1]));
    case Term::IF:
      break;
  }
  return choose_word(circuit_, operands[0][0], operands[1], operands[2]);
}

}  // namespace certchecker
