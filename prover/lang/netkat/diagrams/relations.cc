// From a policy with no dup to its diagram, and back.
#include <algorithm>

#include "prover/base/numbering.h"
#include "prover/lang/netkat/diagrams/reach.h"
#include "prover/lang/netkat/diagrams/semantics.h"

namespace leapcert::netkat {

Diagram Semantics::relation(Policy policy) {
  if (const auto known = relations_.find(policy.id); known != relations_.end()) {
    return known->second;
  }
  const Diagram diagram = work_out(policies[policy]);
  relations_.emplace(policy.id, diagram);
  return diagram;
}

Diagram Semantics::work_out(const PolicyNode& node) {
  const auto operand = [&](size_t index) { return relation(node.operands[index]); };
  const auto level = [&] { return policies.fields().level(node.field); };
  switch (node.kind) {
    case Kind::drop:
      return kNothing;
    case Kind::skip:
      return kIdentity;
    case Kind::is:
    case Kind::is_not:
      return diagrams.test(level(), node.value, node.kind == Kind::is);
    case Kind::set:
      return diagrams.assign(level(), node.value);
    case Kind::either: {
      std::vector<Diagram> all;
      for (size_t index = 0; index < node.operands.size(); ++index) {
        all.push_back(operand(index));
      }
      return diagrams.unite(all);
    }
    case Kind::then:
      return sequence_relation(node.operands, node.is_test);
    case Kind::star:
      return diagrams.closure(operand(0));
    case Kind::both:
      return diagrams.intersect(operand(0), operand(1));
    case Kind::except:
      return diagrams.subtract(operand(0), operand(1));
    case Kind::forward:
      return last_packets(node.operands[0]);
    case Kind::backward:
      return first_packets(node.operands[0]);
    case Kind::exists:
      return diagrams.exists(level(), operand(0));
    case Kind::forall:
      return diagrams.subtract(kIdentity,
                               diagrams.exists(level(), diagrams.subtract(kIdentity, operand(0))));
    case Kind::dup:
      break;
  }
  throw std::logic_error("only a policy with no dup is a relation");
}

// From the front, where tests tend to narrow it. But a long row of tests is halved, like a union.
Diagram Semantics::sequence_relation(std::span<const Policy> operands, bool are_tests) {
  constexpr size_t kLongRow = 16;
  if (are_tests && operands.size() >= kLongRow) {
    const size_t half = operands.size() / 2;
    const Diagram front = sequence_relation(operands.first(half), true);
    return diagrams.intersect(front, sequence_relation(operands.subspan(half), true));
  }
  Diagram so_far = kIdentity;
  for (size_t index = 0; index < operands.size() && so_far != kNothing; ++index) {
    so_far = diagrams.compose(so_far, relation(operands[index]));
  }
  return so_far;
}

Diagram Semantics::last_packets(Policy policy) {
  const Nfa nfa = nfa_of(policy);
  std::vector<std::vector<Move>> moves(nfa.size());
  for (size_t state = 0; state < nfa.size(); ++state) {
    for (const NfaState::Step& step : nfa[state].steps) {
      moves[state].push_back({relation(step.label), step.to});
    }
  }
  Reach reach(diagrams, [&](uint32_t state) { return std::span<const Move>(moves[state]); });
  reach.explore({0, kIdentity});
  std::vector<Diagram> all;
  for (const auto& [state, packets] : reach.reached()) {
    all.push_back(diagrams.image(packets, relation(nfa[state].output)));
  }
  return diagrams.unite(all);
}

Diagram Semantics::first_packets(Policy policy) {
  const Nfa nfa = nfa_of(policy);
  std::vector<Diagram> finishing;
  for (const NfaState& state : nfa) {
    finishing.push_back(diagrams.inputs(relation(state.output)));
  }
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (size_t state = nfa.size(); state-- > 0;) {
      for (const NfaState::Step& step : nfa[state].steps) {
        diagrams.allowance().spend(1);
        const Diagram more = diagrams.unite(
            finishing[state],
            diagrams.inputs(diagrams.compose(relation(step.label), finishing[step.to])));
        has_grown |= more != finishing[state];
        finishing[state] = more;
      }
    }
  }
  return finishing[0];
}

Policy Semantics::as_policy(Diagram relation) {
  if (relation <= kIdentity) {
    return relation == kIdentity ? kSkip : kDrop;
  }
  if (const auto known = policies_by_relation_.find(relation);
      known != policies_by_relation_.end()) {
    return known->second;
  }
  const Level level = diagrams.top(relation);
  const FieldId field = policies.fields().at(level);
  const Branching branching = diagrams.at(relation, level);

  // What is done to this field, grouped by what is then done to the later ones.
  Numbering<Diagram> later;
  std::vector<std::vector<Policy>> ways;
  const auto add = [&](Policy test, std::optional<Value> set_to, Diagram rest) {
    const uint32_t group = later.number(rest);
    ways.resize(later.size());
    ways[group].push_back(set_to ? policies.then(test, policies.atom(Kind::set, field, *set_to))
                                 : test);
  };
  std::vector<Policy> no_case;
  for (const Edge& one_case : branching.cases) {
    for (const Edge& edge : diagrams.row(one_case)) {
      add(policies.atom(Kind::is, field, one_case.value),
          edge.value == one_case.value ? std::nullopt : std::optional(edge.value), edge.to);
    }
    if (!branching.has_only_cases()) {
      no_case.push_back(policies.atom(Kind::is_not, field, one_case.value));
    }
  }
  const Policy otherwise = policies.then(no_case);
  for (const Edge& edge : branching.sets) {
    add(otherwise, edge.value, edge.to);
  }
  if (branching.keep != kNothing) {
    add(otherwise, std::nullopt, branching.keep);
  }
  std::vector<Policy> alternatives;
  for (uint32_t group = 0; group < later.size(); ++group) {
    const Policy here = policies.either(ways[group]);
    alternatives.push_back(policies.then(here, as_policy(later[group])));
  }
  return policies_by_relation_[relation] = policies.either(alternatives);
}

}  // namespace leapcert::netkat
