#include "prover/engine/search/case_screen.h"

#include "prover/engine/search/patterns.h"

namespace leapcert {
namespace {

constexpr int kMaxDepth = 4;
constexpr uint32_t kMaxKeyWidth = 63;

}  // namespace

bool CaseScreen::rules_out(Term guard, int depth) {
  const Node& node = terms_[guard];
  if (node.op == Op::bit_and && depth < kMaxDepth) {
    return rules_out(node.operands[0], depth + 1) || rules_out(node.operands[1], depth + 1);
  }
  if (node.op != Op::equal) {
    return false;
  }
  const Node& wanted = terms_[node.operands[1]];
  if (wanted.op != Op::constant || wanted.width > kMaxKeyWidth) {
    return false;
  }
  const KnownBits& known = known_bits(node.operands[0]);
  return (wanted.value.value().get_ui() & known.mask) != known.value;
}

const CaseScreen::KnownBits& CaseScreen::known_bits(Term key) {
  const auto [found, is_new] = known_.try_emplace(key);
  KnownBits& known = found->second;
  if (is_new) {
    const Term value = evaluate_(key);
    for (const Term part : parts_of(terms_, value)) {
      const Node& node = terms_[part];
      known.mask <<= node.width;
      known.value <<= node.width;
      if (node.op == Op::constant) {
        known.mask |= (uint64_t{1} << node.width) - 1;
        known.value |= node.value.value().get_ui();
      }
    }
  }
  return known;
}

}  // namespace leapcert
