// Short names for the parts of a certificate. proto/certificate.proto says what they mean.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "certchecker/rejected.h"
#include "certificate.pb.h"

namespace certchecker {

namespace format = leapcert::format;
using format::Certificate;
using format::Term;
using Pairs = google::protobuf::RepeatedPtrField<format::SharedPair>;

// A certificate has the lowest version that can express it.
inline constexpr uint32_t kPlainVersion = 1;
inline constexpr uint32_t kFrameVersion = 2;

// An index into anything that has a value per side.
enum Side { kLeft = 0, kRight = 1 };
inline constexpr std::array<Side, 2> kSides = {kLeft, kRight};
inline constexpr std::array<const char*, 2> kSideNames = {"left", "right"};

// The part of a certificate, entry, refutation or shared pair that belongs to `side`.
template <typename Message>
decltype(auto) side_of(const Message& message, Side side) {
  return side == kLeft ? message.left() : message.right();
}

inline constexpr int32_t kAccept = -1;
inline constexpr int32_t kReject = -2;

// A side at rest: its place, and how many bits it has been given and has not consumed.
struct Template {
  int32_t place = 0;
  uint64_t count = 0;

  bool finished() const { return place < 0; }
  std::strong_ordering operator<=>(const Template& that) const = default;
};
using TemplatePair = std::array<Template, 2>;

inline TemplatePair templates_of(const format::Entry& entry) {
  return {Template{entry.left().place(), entry.left().count()},
          Template{entry.right().place(), entry.right().count()}};
}

inline bool is_in_force(const format::Entry& entry, uint32_t pair) {
  return !std::binary_search(entry.suspended().begin(), entry.suspended().end(), pair);
}

// Element `index` of a repeated field. Rejects an index that is out of range.
template <typename List>
const auto& element(const List& list, uint32_t index, const char* kind) {
  require(int64_t{index} < list.size(), "there is no ", kind, " ", index);
  return list[static_cast<int>(index)];
}

inline const Term& term_at(const Certificate& certificate, uint32_t index) {
  return element(certificate.terms(), index, "term");
}

inline bool is_variable(const Term& term) {
  return term.op() == Term::LEFT_VARIABLE || term.op() == Term::RIGHT_VARIABLE;
}

inline bool is_buffer(const Term& term) {
  return term.op() == Term::LEFT_BUFFER || term.op() == Term::RIGHT_BUFFER;
}

// The side of a variable or buffer.
inline Side side_of(const Term& term) {
  return term.op() == Term::LEFT_VARIABLE || term.op() == Term::LEFT_BUFFER ? kLeft : kRight;
}

inline bool bit_at(const std::string& packed, uint64_t index) {
  return (static_cast<unsigned char>(packed[index / 8]) & (0x80U >> (index % 8))) != 0;
}

// Calls `visit` on `root` and the terms below it, operands first and in order, except on and below
// those for which `done` holds. `visit(t)` must make `done(t)` hold. Uses no recursion.
template <typename Done, typename Visit>
void visit_operands_first(const Certificate& certificate, uint32_t root, Done done, Visit visit) {
  std::vector<std::pair<uint32_t, int>> stack;
  if (!done(root)) {
    stack.reserve(8);
    stack.emplace_back(root, 0);
  }
  while (!stack.empty()) {
    auto& [index, next_operand] = stack.back();
    const Term& term = term_at(certificate, index);
    if (next_operand == term.operands_size()) {
      visit(index);
      stack.pop_back();
    } else if (const uint32_t operand = term.operands(next_operand++); !done(operand)) {
      stack.emplace_back(operand, 0);
    }
  }
}

}  // namespace certchecker
