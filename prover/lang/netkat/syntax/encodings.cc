#include "prover/lang/netkat/syntax/encodings.h"

#include <set>

#include "prover/lang/netkat/diagrams/layout.h"

namespace leapcert::netkat {
namespace {

// All the rules as one. Halving keeps the policy shallow, and its size near the table's.
Rule as_one_rule(Policies& policies, std::span<const Rule> rules) {
  if (rules.size() == 1) {
    return {rules[0].match, policies.then(rules[0].match, rules[0].action)};
  }
  const Rule upper = as_one_rule(policies, rules.first(rules.size() / 2));
  const Rule lower = as_one_rule(policies, rules.subspan(rules.size() / 2));
  const Policy missed = policies.then(policies.negation(upper.match), lower.action);
  return {policies.either(upper.match, lower.match), policies.either(upper.action, missed)};
}

}  // namespace

Policy first_match(Policies& policies, std::span<const Rule> rules) {
  return rules.empty() ? kDrop : as_one_rule(policies, rules).action;
}

// NetKAT cannot copy a field, so that is done value by value. Only a value that `hop` can set needs
// telling apart: a field that has another one at the end has kept it all along.
Policy looping_paths(Policies& policies, Policy from, Policy hop) {
  std::map<FieldId, std::set<Value>> assigned;
  for (const Policy part : policies.parts_of(hop)) {
    if (const PolicyNode& node = policies[part]; node.kind == Kind::set) {
      assigned[node.field].insert(node.value);
    }
  }
  std::vector<Policy> remember;
  std::vector<Policy> is_as_remembered;
  for (const auto& [field, values] : assigned) {
    const FieldId copy = policies.fields().copy_of(field);
    std::vector<Policy> copies;
    std::vector<Policy> comparisons;
    std::vector<Policy> none_of_them;
    const auto add = [&](Policy test, Value code) {
      copies.push_back(policies.then(test, policies.atom(Kind::set, copy, code)));
      comparisons.push_back(policies.then(test, policies.atom(Kind::is, copy, code)));
    };
    for (const Value value : values) {
      add(policies.atom(Kind::is, field, value), value);
      none_of_them.push_back(policies.atom(Kind::is_not, field, value));
    }
    add(policies.then(none_of_them), spare_value(values));
    remember.push_back(policies.either(copies));
    is_as_remembered.push_back(policies.either(comparisons));
  }
  const bool ends_in_dup =
      policies[hop].kind == Kind::then && policies[hop].operands.back() == kDup;
  const Policy logged_hop = ends_in_dup ? hop : policies.then(hop, kDup);
  const Policy hops = policies.star(logged_hop);
  return policies.then(std::array{from, hops, policies.then(remember), logged_hop, hops,
                                  policies.then(is_as_remembered)});
}

}  // namespace leapcert::netkat
