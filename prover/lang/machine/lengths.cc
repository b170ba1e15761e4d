#include "prover/lang/machine/lengths.h"

#include <algorithm>
#include <unordered_map>

#include "prover/core/evaluate.h"

namespace leapcert::p4 {
namespace {

constexpr uint32_t kMaxListedBits = 10;
constexpr size_t kMaxListed = size_t{1} << kMaxListedBits;

struct Range {
  uint32_t zeros = 0;             // how many of the last bits are always 0
  std::vector<BitVector> values;  // empty if there are too many
};

template <typename Combine>
std::vector<BitVector> each_pair(const std::vector<BitVector>& firsts,
                                 const std::vector<BitVector>& seconds, Combine combine) {
  std::vector<BitVector> results;
  if (firsts.size() * seconds.size() <= 4 * kMaxListed) {
    for (const BitVector& first : firsts) {
      for (const BitVector& second : seconds) {
        results.push_back(combine(first, second));
      }
    }
  }
  return results;
}

uint32_t trailing_zeros(const BitVector& value) {
  return value.is_zero() ? value.width()
                         : static_cast<uint32_t>(mpz_scan1(value.value().get_mpz_t(), 0));
}

class RangeFinder {
 public:
  explicit RangeFinder(const Flow& flow) : flow_(flow), terms_(flow.terms()) {}

  const Range& range_of(Term root) {
    visit_operands_first(
        terms_, root, [this](Term term) { return ranges_.contains(term); },
        [this](Term term) { ranges_.emplace(term, compute(terms_[term])); });
    return ranges_.at(root);
  }

 private:
  const Range& operand(const Node& node, size_t index) const {
    return ranges_.at(node.operands[index]);
  }

  Range compute(const Node& node) const {
    Range range{std::min(zeros(node), node.width), {}};
    if (node.width <= 64) {
      range.values = values(node);
    }
    std::ranges::sort(range.values, {}, &BitVector::value);
    range.values.erase(std::unique(range.values.begin(), range.values.end()), range.values.end());
    if (range.values.size() > kMaxListed) {
      range.values.clear();
    }
    if (const uint32_t free = node.width - range.zeros;
        range.values.empty() && free <= kMaxListedBits) {
      for (uint32_t number = 0; number >> free == 0; ++number) {
        range.values.emplace_back(node.width, mpz_class(number) << range.zeros);
      }
    }
    if (!range.values.empty()) {
      range.zeros = trailing_zeros(std::ranges::min(range.values, {}, trailing_zeros));
    }
    flow_.spend(kStepsPerRecord + node.operands.size() +
                kStepsPerRecord / 2 * range.values.capacity());
    return range;
  }

  uint32_t zeros(const Node& node) const {
    switch (node.op) {
      case Op::constant:
        return trailing_zeros(node.value);
      case Op::slice: {
        const uint32_t dropped = terms_.width(node.operands[0]) - node.offset - node.width;
        return operand(node, 0).zeros - std::min(operand(node, 0).zeros, dropped);
      }
      case Op::concat:
        return operand(node, node.operands.size() - 1).zeros;
      case Op::add:
      case Op::subtract:
        return std::min(operand(node, 0).zeros, operand(node, 1).zeros);
      case Op::multiply:
        return operand(node, 0).zeros + operand(node, 1).zeros;
      case Op::shift_left:
        return operand(node, 0).zeros;
      case Op::choice:
        return std::min(operand(node, 1).zeros, operand(node, 2).zeros);
      default:
        return 0;
    }
  }

  std::vector<BitVector> values(const Node& node) const {
    if (node.operands.empty()) {
      return node.op == Op::constant ? std::vector{node.value} : std::vector<BitVector>();
    }
    std::vector<BitVector> result = operand(node, node.op == Op::choice ? 1 : 0).values;
    if (node.op == Op::slice || node.op == Op::bit_not) {
      for (BitVector& value : result) {
        value = node.op == Op::slice ? value.slice(node.offset, node.width)
                                     : BitVector(node.width, ~value.value());
      }
      return result;
    }
    if (node.op == Op::choice) {
      const std::vector<BitVector>& others = operand(node, 2).values;
      if (result.empty() || others.empty()) {
        return {};
      }
      result.insert(result.end(), others.begin(), others.end());
      return result;
    }
    for (size_t index = 1; index < node.operands.size(); ++index) {
      flow_.spend(kStepsPerVisit * result.size());
      result = each_pair(
          result, operand(node, index).values, [&](const BitVector& a, const BitVector& b) {
            return node.op == Op::concat ? a.followed_by(b) : apply_binary(node.op, a, b);
          });
    }
    return result;
  }

  const Flow& flow_;
  const Terms& terms_;
  std::unordered_map<Term, Range, TermHash> ranges_;
};

}  // namespace

Lengths possible_lengths(const Flow& flow, Term length) {
  RangeFinder finder(flow);
  const Range& range = finder.range_of(length);
  Lengths lengths{uint64_t{1} << range.zeros, std::nullopt};
  if (!range.values.empty()) {
    lengths.values.emplace();
    for (const BitVector& value : range.values) {
      lengths.values->push_back(value.value().get_ui());
    }
  }
  return lengths;
}

}  // namespace leapcert::p4
