#include "prover/lang/api/work_limit.h"

#include "prover/base/error.h"

namespace leapcert {
namespace {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// A fuzzer would spend its time on the few inputs that run up to the real limit.
constexpr uint64_t kMaxSteps = uint64_t{1} << 22U;
#else
constexpr uint64_t kMaxSteps = uint64_t{1} << 28U;
#endif

// Some rules of simplification recurse on a term.
constexpr uint32_t kMaxTermDepth = 10'000;

uint64_t bytes_of(const BitVector& value) {
  return mpz_size(value.value().get_mpz_t()) * sizeof(mp_limb_t);
}

}  // namespace

WorkLimit::WorkLimit(const Terms& terms) : terms_(&terms) {
  for (uint32_t id = 0; id < terms.size(); ++id) {
    add_depth(terms[Term{id}]);
  }
}

uint32_t WorkLimit::add_depth(const Node& node) {
  uint32_t depth = 0;
  for (const Term operand : node.operands) {
    depth = std::max(depth, depths_[operand.id] + 1);
  }
  return depths_.emplace_back(depth);
}

void WorkLimit::spend(uint64_t steps, Position position) {
  spent_ += steps;
  while (terms_ != nullptr && depths_.size() < terms_->size()) {
    const Node& node = (*terms_)[Term{static_cast<uint32_t>(depths_.size())}];
    spent_ += 2 * kStepsPerRecord + 2 * sizeof(Term) * node.operands.size() + bytes_of(node.value);
    if (add_depth(node) > kMaxTermDepth) {
      throw InputError(position, "a value here is over the limit of {} operations deep",
                       kMaxTermDepth);
    }
  }
  if (spent_ > kMaxSteps) {
    throw InputError(position, "expanding this parser is over the limit of {} steps of work",
                     kMaxSteps);
  }
}

void WorkLimit::spend_on(Term operand, Position position) {
  const Node& node = (*terms_)[operand];
  uint64_t pieces = node.operands.size();
  if (node.op == Op::constant && node.width > 64) {
    const mpz_class edges = node.value.value() ^ (node.value.value() >> 1U);
    pieces = mpz_popcount(edges.get_mpz_t());
  }
  // Each piece may take a slice of a constant, which costs a pass over that constant.
  const uint64_t pass = node.width / 256;
  spend((pieces + 1) * (kStepsPerVisit + pass) + bytes_of(node.value), position);
}

}  // namespace leapcert
