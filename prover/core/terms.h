// Bit-vector terms: one shared DAG for both automata, the claim and the search.
//
// Offsets count from the first bit on the wire, which is the most significant. A condition is a
// term of one bit. No term has width 0.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <vector>

#include "prover/core/bit_vector.h"

namespace leapcert {

enum class Side : uint8_t { left, right };
inline constexpr Side kSides[] = {Side::left, Side::right};
inline Side other(Side side) { return side == Side::left ? Side::right : Side::left; }
inline const char* name_of(Side side) { return side == Side::left ? "left" : "right"; }

template <typename T>
struct Sided {
  T left;
  T right;
  T& operator[](Side side) { return side == Side::left ? left : right; }
  const T& operator[](Side side) const { return side == Side::left ? left : right; }
};

// A string of bits that terms can read.
struct Symbol {
  enum class Kind : uint8_t {
    variable,  // number `index` of `side`
    buffer,    // the bits that `side` has been given and has not consumed
    window,    // of the state that holds the term
    noise,     // of the state that holds the term
    input,     // the search's name for the bits of a leap
    draw,      // the search's name for the noise of one run of a state of `side`
  };
  Kind kind = Kind::variable;
  Side side = Side::left;
  uint32_t index = 0;

  static Symbol variable(Side side, uint32_t index) { return {Kind::variable, side, index}; }
  static Symbol buffer(Side side) { return {Kind::buffer, side, 0}; }
  uint64_t key() const {
    return static_cast<uint64_t>(kind) << 33U | static_cast<uint64_t>(side) << 32U | index;
  }
  bool operator==(const Symbol& that) const = default;
  std::strong_ordering operator<=>(const Symbol& that) const { return key() <=> that.key(); }
};

enum class Op : uint8_t {
  constant,
  leaf,  // some bits of a symbol
  slice,
  concat,
  bit_not,
  bit_and,
  bit_or,
  bit_xor,
  add,
  subtract,
  multiply,
  shift_left,   // by an unsigned amount of any width; zeros come in
  shift_right,  // likewise
  equal,
  less,  // unsigned
  choice,
};

// A handle into one `Terms`. Two handles are equal exactly when their terms are built alike.
struct Term {
  uint32_t id = 0;
  bool operator==(const Term& that) const = default;
  std::strong_ordering operator<=>(const Term& that) const { return id <=> that.id; }
};
inline constexpr Term kFalse{0};
inline constexpr Term kTrue{1};

struct TermHash {
  size_t operator()(Term term) const { return term.id; }
};

struct Node {
  Op op = Op::constant;
  uint32_t width = 0;
  uint32_t offset = 0;  // of a leaf in its symbol, or of a slice in its operand
  Symbol symbol;        // of a leaf
  std::vector<Term> operands;
  BitVector value;                       // of a constant
  std::vector<uint32_t> part_ends = {};  // of a concatenation, to slice it without a scan
};

// How many bits two leaves have in common.
inline uint32_t common_bits(const Node& a, const Node& b) {
  const uint32_t from = std::max(a.offset, b.offset);
  const uint32_t to = std::min(a.offset + a.width, b.offset + b.width);
  return a.symbol == b.symbol && from < to ? to - from : 0;
}

// The widest term, variable or window that a certificate may hold.
inline constexpr uint32_t kMaxWidth = 1U << 20U;

// Builds terms, simplifying as it goes. Building a term again from its own operands gives the same
// term, which is what lets core text read back unchanged.
//
// Operand widths that do not fit are a fault of the caller, and throw `std::logic_error`.
// References to nodes stay valid as terms are added.
class Terms {
 public:
  Terms();

  const Node& operator[](Term term) const { return nodes_[term.id]; }
  uint32_t width(Term term) const { return nodes_[term.id].width; }
  bool is_constant(Term term) const { return nodes_[term.id].op == Op::constant; }
  size_t size() const { return nodes_.size(); }

  Term constant(const BitVector& value);
  Term constant(uint32_t width, const mpz_class& value) { return constant({width, value}); }
  Term leaf(Symbol symbol, uint32_t offset, uint32_t width);
  Term window(uint32_t offset, uint32_t width) {
    return leaf({Symbol::Kind::window}, offset, width);
  }
  Term noise(uint32_t offset, uint32_t width) { return leaf({Symbol::Kind::noise}, offset, width); }

  Term slice(Term term, uint32_t offset, uint32_t width);
  Term concat(std::span<const Term> parts);
  Term concat(Term first, Term second);
  Term bit_not(Term term);
  Term bit_and(Term a, Term b);
  Term bit_or(Term a, Term b);
  Term bit_xor(Term a, Term b);
  Term add(Term a, Term b);
  Term subtract(Term a, Term b);
  Term multiply(Term a, Term b);
  Term shift_left(Term term, Term amount);
  Term shift_right(Term term, Term amount);
  Term equal(Term a, Term b);
  Term less(Term a, Term b);
  Term choice(Term condition, Term then, Term otherwise);

  Term implies(Term premise, Term conclusion) { return bit_or(bit_not(premise), conclusion); }
  Term all_of(std::span<const Term> conditions);
  Term any_of(std::span<const Term> conditions);
  // Adds zeros in front, or drops the bits in front, as an unsigned cast does.
  Term resize(Term term, uint32_t width);

  // `like`'s operator on other operands of the same widths.
  Term rebuild(const Node& like, std::span<const Term> operands);

 private:
  Term intern(Op op, uint32_t width, std::span<const Term> operands, uint32_t offset = 0,
              Symbol symbol = {}, const BitVector* value = nullptr);
  void grow_table();
  // Folds two constants, and otherwise makes the node as it is.
  Term binary(Op op, Term a, Term b);
  bool are_complements(Term a, Term b) const;
  // Replaces the bits of `term` where `mask` has the bit `absorbing` by that bit.
  Term apply_mask(Term term, const BitVector& mask, bool absorbing);
  Term equal_in_parts(Term concatenation, Term whole);
  bool try_merge(Term& first, Term second);

  struct Slot {
    uint32_t hash = 0;
    uint32_t id_plus_one = 0;  // 0 if the slot is empty
  };
  std::deque<Node> nodes_;
  std::vector<Slot> table_;  // open addressing; at most half full
};

// Calls `visit` on `root` and the terms below it, operands first, except on and below those for
// which `done` holds. `visit(t)` must make `done(t)` hold. Uses no recursion.
template <typename Done, typename Visit>
void visit_operands_first(const Terms& terms, Term root, Done done, Visit visit) {
  if (done(root)) {
    return;
  }
  if (terms[root].operands.empty()) {
    visit(root);
    return;
  }
  std::vector<std::pair<Term, size_t>> stack = {{root, 0}};
  while (!stack.empty()) {
    auto& [term, next] = stack.back();
    const std::vector<Term>& operands = terms[term].operands;
    if (next == operands.size()) {
      visit(term);
      stack.pop_back();
    } else if (const Term operand = operands[next++]; !done(operand)) {
      stack.emplace_back(operand, 0);
    }
  }
}

}  // namespace leapcert
