// Partial derivatives, after Antimirov. Labels stay policies, so that the checker sees them as the
// user wrote them. Only a difference needs the subset construction here.
#include <algorithm>

#include "prover/base/numbering.h"
#include "prover/lang/netkat/diagrams/semantics.h"

namespace leapcert::netkat {
namespace {

constexpr uint32_t kMaxStates = 10'000;
constexpr uint64_t kStepsPerLabel = 16;

// Leaves one step for each rest.
void merge_steps(Policies& policies, std::vector<Derivative::Step>& steps) {
  Numbering<Policy> rests;
  std::vector<std::vector<Policy>> labels;
  for (const auto& [label, rest] : steps) {
    if (label != kDrop && rest != kDrop) {
      const uint32_t number = rests.number(rest);
      labels.resize(rests.size());
      labels[number].push_back(label);
    }
  }
  steps.clear();
  for (uint32_t number = 0; number < rests.size(); ++number) {
    steps.push_back({policies.either(labels[number]), rests[number]});
  }
}

}  // namespace

Nfa Semantics::nfa_of(Policy policy) {
  Numbering<Policy> states;
  states.number(policy);
  Nfa nfa;
  while (nfa.size() < states.size()) {
    if (states.size() > kMaxStates) {
      throw Undecided(fmt::format("a policy is over the limit of {} derivatives", kMaxStates));
    }
    const Derivative& next = derivative(states[static_cast<uint32_t>(nfa.size())]);
    NfaState& state = nfa.emplace_back(NfaState{next.output, {}});
    for (const auto& [label, rest] : next.steps) {
      state.steps.push_back({label, states.number(rest)});
    }
  }
  return nfa;
}

const Derivative& Semantics::derivative(Policy policy) {
  if (const auto known = derivatives_.find(policy.id); known != derivatives_.end()) {
    return known->second;
  }
  Derivative result = derive(policy);
  diagrams.allowance().spend(kStepsPerLabel * result.steps.size());
  merge_steps(policies, result.steps);
  return derivatives_[policy.id] = std::move(result);
}

Derivative Semantics::derive(Policy policy) {
  const PolicyNode& node = policies[policy];
  if (!node.has_dup) {
    return {policy, {}};
  }
  if (node.kind == Kind::dup) {
    return {kDrop, {{kSkip, kSkip}}};
  }
  if (node.kind == Kind::then) {
    return derive_sequence(node.operands);
  }
  const Derivative& first = derivative(node.operands[0]);
  if (node.kind == Kind::both) {
    return derive_intersection(first, derivative(node.operands[1]));
  }
  if (node.kind == Kind::except) {
    return derive_difference(first, derivative(node.operands[1]));
  }
  Derivative result;
  if (node.kind == Kind::star) {
    result.output = policies.star(first.output);
    for (const auto& [label, rest] : first.steps) {
      result.steps.push_back({policies.then(result.output, label), policies.then(rest, policy)});
    }
    return result;
  }
  std::vector<Policy> outputs;
  for (const Policy operand : node.operands) {
    const Derivative& inner = derivative(operand);
    outputs.push_back(inner.output);
    result.steps.insert(result.steps.end(), inner.steps.begin(), inner.steps.end());
  }
  result.output = policies.either(outputs);
  return result;
}

Derivative Semantics::derive_sequence(std::span<const Policy> operands) {
  Derivative result;
  std::vector<Policy> passed;
  for (size_t index = 0; index < operands.size(); ++index) {
    const Derivative& inner = derivative(operands[index]);
    if (!inner.steps.empty()) {
      const Policy before = policies.then(passed);
      const Policy after = policies.then(operands.subspan(index + 1));
      for (const auto& [label, rest] : inner.steps) {
        result.steps.push_back({policies.then(before, label), policies.then(rest, after)});
      }
    }
    if (inner.output == kDrop) {
      return result;
    }
    passed.push_back(inner.output);
  }
  result.output = policies.then(passed);
  return result;
}

Derivative Semantics::derive_intersection(const Derivative& a, const Derivative& b) {
  Derivative result{policies.both(a.output, b.output), {}};
  for (const Derivative::Step& first : a.steps) {
    for (const Derivative::Step& second : b.steps) {
      diagrams.allowance().spend(1);
      result.steps.push_back(
          {policies.both(first.label, second.label), policies.both(first.rest, second.rest)});
    }
  }
  return result;
}

Derivative Semantics::derive_difference(const Derivative& a, const Derivative& b) {
  // One order, so that a set of rests is always the same union.
  std::vector<Derivative::Step> subtracted = b.steps;
  std::ranges::stable_sort(subtracted, {},
                           [&](const auto& step) { return policies[step.rest].fingerprint; });
  Derivative result{policies.except(a.output, b.output), {}};
  for (const Derivative::Step& step : a.steps) {
    // The parts of the label, each with the rests that `b` then goes on with.
    std::vector<std::pair<Policy, std::vector<Policy>>> parts = {{step.label, {}}};
    for (const auto& [label, rest] : subtracted) {
      decltype(parts) finer;
      for (auto& [part, rests] : parts) {
        diagrams.allowance().spend(kStepsPerLabel + rests.size());
        const Diagram shared = diagrams.intersect(relation(part), relation(label));
        if (shared != relation(part)) {
          finer.emplace_back(shared == kNothing ? part : policies.except(part, label), rests);
        }
        if (shared != kNothing) {
          rests.push_back(rest);
          finer.emplace_back(policies.both(part, label), std::move(rests));
        }
      }
      parts = std::move(finer);
    }
    for (const auto& [part, rests] : parts) {
      result.steps.push_back({part, policies.except(step.rest, policies.either(rests))});
    }
  }
  return result;
}

}  // namespace leapcert::netkat
