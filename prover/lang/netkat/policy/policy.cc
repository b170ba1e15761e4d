#include "prover/lang/netkat/policy/policy.h"

#include <algorithm>

namespace leapcert::netkat {
namespace {

// A short chain is spliced into the one around it, so that a loop which adds to a name nests
// slowly. A long one stays whole, so that the work on it is shared.
constexpr size_t kLongestSpliced = 64;

constexpr uint32_t kSizeCap = 1U << 30U;
constexpr uint64_t kStepsPerNode = 24;

uint64_t mixed(uint64_t hash, uint64_t more) {
  hash = (hash ^ more) * 0x9e3779b97f4a7c15U + 1;
  return hash ^ (hash >> 29U);
}

bool is_query(Kind kind) { return kind >= Kind::forward; }

}  // namespace

Policies::Policies() {
  for (const Kind kind : {Kind::drop, Kind::skip, Kind::dup}) {
    intern({kind});
  }
}

void Policies::describe(PolicyNode& node) const {
  node.has_dup = node.kind == Kind::dup;
  node.is_test = node.is_plain_test = !node.has_dup && node.kind != Kind::set;
  node.fields_read = node.kind == Kind::is || node.kind == Kind::is_not ? bit_for(node.field) : 0;
  for (const Policy operand : node.operands) {
    const PolicyNode& inner = (*this)[operand];
    node.depth = std::max(node.depth, inner.depth + 1);
    if (!is_query(node.kind)) {
      node.is_test &= inner.is_test;
      node.has_dup |= inner.has_dup;
      node.is_regular &= inner.is_regular;
      node.size = std::min(kSizeCap, node.size + inner.size);
    }
    node.is_plain_test &= inner.is_plain_test && !is_query(node.kind);
    node.fields_read |= inner.fields_read;
  }
  node.is_regular &= !node.has_dup || (node.kind != Kind::both && node.kind != Kind::except);
}

Policy Policies::intern(PolicyNode node) {
  node.fingerprint = mixed(mixed(static_cast<uint64_t>(node.kind) + 1, node.field),
                           static_cast<uint32_t>(node.value));
  for (const Policy operand : node.operands) {
    node.fingerprint = mixed(node.fingerprint, (*this)[operand].fingerprint);
  }
  const auto [first, last] = by_fingerprint_.equal_range(node.fingerprint);
  for (auto candidate = first; candidate != last; ++candidate) {
    const PolicyNode& known = (*this)[candidate->second];
    if (known.kind == node.kind && known.field == node.field && known.value == node.value &&
        known.operands == node.operands) {
      return candidate->second;
    }
  }
  allowance_.spend(kStepsPerNode + node.operands.size());
  describe(node);
  if (node.depth > kMaxPolicyDepth) {
    throw Undecided(fmt::format("a policy is over the limit of {} levels", kMaxPolicyDepth));
  }
  const Policy policy{static_cast<uint32_t>(nodes_.size())};
  by_fingerprint_.emplace(node.fingerprint, policy);
  nodes_.push_back(std::move(node));
  return policy;
}

Policy Policies::chain(Kind kind, Policy unit, std::span<const Policy> operands) {
  PolicyNode node{kind};
  for (const Policy operand : operands) {
    const PolicyNode& inner = (*this)[operand];
    if (inner.kind == kind && inner.operands.size() < kLongestSpliced) {
      node.operands.insert(node.operands.end(), inner.operands.begin(), inner.operands.end());
    } else if (operand != unit) {
      node.operands.push_back(operand);
    }
  }
  if (node.operands.size() < 2) {
    return node.operands.empty() ? unit : node.operands[0];
  }
  return intern(std::move(node));
}

Policy Policies::either(std::span<const Policy> operands) {
  for (const Policy operand : operands) {
    const PolicyNode& node = (*this)[operand];
    if (node.kind == Kind::then && (*this)[node.operands[0]].kind == Kind::is) {
      fields_.add_weight((*this)[node.operands[0]].field, node.size);
    }
  }
  return chain(Kind::either, kDrop, operands);
}

Policy Policies::then(std::span<const Policy> operands) {
  return std::ranges::count(operands, kDrop) > 0 ? kDrop : chain(Kind::then, kSkip, operands);
}

Policy Policies::star(Policy operand) {
  return (*this)[operand].is_test ? kSkip : intern({Kind::star, 0, 0, {operand}});
}

Policy Policies::both(Policy a, Policy b) {
  if (a == kDrop || b == kDrop || ((*this)[a].is_test && (*this)[b].is_test)) {
    return then(a, b);
  }
  return intern({Kind::both, 0, 0, {a, b}});
}

Policy Policies::except(Policy a, Policy b) {
  if (a == kDrop || b == kDrop) {
    return a;
  }
  if ((*this)[a].is_test && (*this)[b].is_test) {
    return then(a, negation(b));
  }
  return intern({Kind::except, 0, 0, {a, b}});
}

Policy Policies::negation(Policy test) {
  const PolicyNode& node = (*this)[test];
  ensure(node.is_test, "only a test is negated");
  if (test == kDrop || test == kSkip) {
    return test == kDrop ? kSkip : kDrop;
  }
  if (node.kind == Kind::is || node.kind == Kind::is_not) {
    return atom(node.kind == Kind::is ? Kind::is_not : Kind::is, node.field, node.value);
  }
  if (is_query(node.kind)) {
    return intern({Kind::except, 0, 0, {kSkip, test}});
  }
  if (node.kind == Kind::except) {
    return node.operands[1];  // the case above is the only such test
  }
  if (const auto known = negations_.find(test.id); known != negations_.end()) {
    return known->second;
  }
  std::vector<Policy> negated;
  negated.reserve(node.operands.size());
  for (const Policy operand : node.operands) {
    negated.push_back(negation(operand));
  }
  const Policy result = node.kind == Kind::either ? then(negated) : either(negated);
  negations_.emplace(test.id, result);
  return result;
}

Policy Policies::query(Kind kind, Policy operand, FieldId field) {
  return intern({kind, field, 0, {operand}});
}

Policy Policies::adopt(const Policies& source, Policy policy) {
  std::vector<Policy> parts = source.parts_of(policy);
  std::ranges::sort(parts);  // operands first
  std::unordered_map<uint32_t, Policy> adopted;
  for (const Policy part : parts) {
    const PolicyNode& original = source[part];
    PolicyNode node{original.kind, 0, original.value};
    if (node.kind == Kind::is || node.kind == Kind::is_not || node.kind == Kind::set ||
        node.kind == Kind::exists || node.kind == Kind::forall) {
      node.field = fields_.adopt(source.fields_, original.field);
    }
    for (const Policy operand : original.operands) {
      node.operands.push_back(adopted.at(operand.id));
    }
    adopted[part.id] = intern(std::move(node));
  }
  return adopted.at(policy.id);
}

std::vector<Policy> Policies::parts_of(Policy root) const {
  std::vector<Policy> parts = {root};
  std::vector<bool> seen(root.id);
  for (size_t index = 0; index < parts.size(); ++index) {
    for (const Policy operand : (*this)[parts[index]].operands) {
      if (!seen[operand.id]) {
        seen[operand.id] = true;
        parts.push_back(operand);
      }
    }
  }
  return parts;
}

}  // namespace leapcert::netkat
