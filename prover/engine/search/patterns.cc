#include "prover/engine/search/patterns.h"

#include <algorithm>

namespace leapcert {
namespace {

// Larger covers and patterns would cost more to compare than a solver call does.
constexpr size_t kMaxPatterns = 64;
constexpr size_t kMaxPieces = 64;
// Of a conjunction of two disjunctions, which nested guards would otherwise multiply out.
constexpr size_t kMaxCrossedPatterns = 8;

bool is_connective(const Node& node) { return node.op == Op::bit_and || node.op == Op::bit_or; }

}  // namespace

Piece piece_of(const Terms& terms, Term term) {
  constexpr uint64_t kTermBase = uint64_t{1} << 48U;
  const Node& node = terms[term];
  if (node.op == Op::leaf) {
    return {node.symbol.key(), node.offset, node.width};
  }
  if (node.op == Op::slice) {
    return {kTermBase | node.operands[0].id, node.offset, node.width};
  }
  return {kTermBase | term.id, 0, node.width};
}

std::span<const Term> parts_of(const Terms& terms, const Term& term) {
  return terms[term].op == Op::concat ? std::span(terms[term].operands) : std::span(&term, 1);
}

const Patterns::Cover& Patterns::cover(Term condition) {
  const auto is_done = [this](Term term) {
    if (!is_connective(terms_[term]) && !covers_.contains(term)) {
      covers_.emplace(term, compute(term));
    }
    return covers_.contains(term);
  };
  visit_operands_first(terms_, condition, is_done,
                       [this](Term term) { covers_.emplace(term, compute(term)); });
  return covers_.at(condition);
}

Patterns::Cover Patterns::compute(Term condition) const {
  const Node& node = terms_[condition];
  if (node.op == Op::constant) {
    return condition == kTrue ? Cover(1) : Cover();
  }
  if (node.op == Op::equal && terms_.is_constant(node.operands[1])) {
    return {{{piece_of(terms_, node.operands[0]), node.operands[1]}}};
  }
  if (node.op == Op::bit_not) {
    return {{{piece_of(terms_, node.operands[0]), kFalse}}};
  }
  if (!is_connective(node)) {
    return {{{piece_of(terms_, condition), kTrue}}};
  }
  const Cover& first = covers_.at(node.operands[0]);
  const Cover& second = covers_.at(node.operands[1]);
  Cover result;
  if (node.op == Op::bit_or) {
    if (first.size() + second.size() > kMaxPatterns) {
      return Cover(1);
    }
    result = first;
    result.insert(result.end(), second.begin(), second.end());
    return result;
  }
  if (std::min(first.size(), second.size()) > 1 &&
      first.size() * second.size() > kMaxCrossedPatterns) {
    return first.size() < second.size() ? first : second;
  }
  for (const Pattern& a : first) {
    for (const Pattern& b : second) {
      if (!clash(a, b)) {
        Pattern& both = result.emplace_back(a);
        both.insert(both.end(), b.begin(), b.end());
        both.resize(std::min(both.size(), kMaxPieces));
      }
    }
  }
  return result;
}

bool Patterns::clash(const Pattern& a, const Pattern& b) const {
  for (const auto& [x, x_value] : a) {
    for (const auto& [y, y_value] : b) {
      if (x.base != y.base) {
        continue;
      }
      if (x.offset == y.offset && x.width == y.width) {
        if (x_value != y_value) {
          return true;
        }
        continue;
      }
      const uint32_t end = std::min(x.offset + x.width, y.offset + y.width);
      for (uint32_t bit = std::max(x.offset, y.offset); bit < end; ++bit) {
        if (terms_[x_value].value.bit(bit - x.offset) !=
            terms_[y_value].value.bit(bit - y.offset)) {
          return true;
        }
      }
    }
  }
  return false;
}

void CoverIndex::add(const Patterns::Cover& cover) {
  for (const Patterns::Pattern& pattern : cover) {
    Shape shape;
    std::vector<Term> values;
    for (const auto& [piece, value] : pattern) {
      shape.emplace_back(piece.base, piece.offset, piece.width);
      values.push_back(value);
    }
    by_shape_[shape].emplace(std::move(values), Listed{&pattern, size_});
  }
  ++size_;
}

std::vector<size_t> CoverIndex::compatible(const Patterns::Cover& cover) const {
  std::vector<size_t> positions;
  std::vector<Term> values;
  for (const Patterns::Pattern& pattern : cover) {
    for (const auto& [shape, listed] : by_shape_) {
      // The values that `pattern` gives to the first pieces of the shape select a range.
      values.clear();
      for (const auto& piece : shape) {
        const auto same = std::ranges::find(pattern, piece, [](const Patterns::FixedBits& fixed) {
          return std::tuple(fixed.piece.base, fixed.piece.offset, fixed.piece.width);
        });
        if (same == pattern.end()) {
          break;
        }
        values.push_back(same->value);
      }
      for (auto next = listed.lower_bound(values);
           next != listed.end() && std::equal(values.begin(), values.end(), next->first.begin());
           ++next) {
        if (!patterns_.clash(pattern, *next->second.pattern)) {
          positions.push_back(next->second.position);
        }
      }
    }
  }
  std::ranges::sort(positions);
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  return positions;
}

}  // namespace leapcert
