#include <set>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/lang/abnf/grammar.h"

namespace leapcert::abnf {
namespace {

using Kind = Element::Kind;

constexpr size_t kMaxFindings = 1'000;

// Per element, whether it may match some string. What is not known may.
std::vector<bool> may_match(const Grammar& grammar) {
  const size_t count = grammar.elements.size();
  std::vector<std::vector<ElementIndex>> users(count);
  std::vector<size_t> missing(count);  // how many more of its parts must be found to match
  std::vector<ElementIndex> found;
  for (ElementIndex index = 0; index < count; ++index) {
    const Element& element = grammar.elements[index];
    for (const ElementIndex part : element.parts) {
      users[part].push_back(index);
    }
    if (element.kind == Kind::sequence) {
      missing[index] = element.parts.size();
    } else if (element.kind == Kind::choice || element.least > 0) {
      missing[index] = 1;
    } else if (element.rule && grammar.rules[*element.rule].flaws.empty()) {
      missing[index] = 1;
      users[grammar.rules[*element.rule].body].push_back(index);
    }
    if (missing[index] == 0) {
      found.push_back(index);
    }
  }
  std::vector<bool> matches(count);
  for (size_t next = 0; next < found.size(); ++next) {
    matches[found[next]] = true;
    for (const ElementIndex user : users[found[next]]) {
      if (missing[user] > 0 && --missing[user] == 0) {
        found.push_back(user);
      }
    }
  }
  return matches;
}

std::vector<bool> used_rules(const Grammar& grammar, std::optional<RuleIndex> root) {
  std::vector<bool> used(grammar.rules.size());
  used[root.value_or(0)] = true;
  std::vector<RuleIndex> users = {root.value_or(0)};
  for (RuleIndex rule = 1; rule < grammar.own_rules && !root; ++rule) {
    users.push_back(rule);
  }
  for (size_t next = 0; next < users.size(); ++next) {
    for (const ElementIndex mention : grammar.rules[users[next]].mentions) {
      const RuleIndex rule = grammar.elements[mention].rule.value_or(users[next]);
      if (rule != users[next] && !used[rule]) {
        used[rule] = true;
        users.push_back(rule);
      }
    }
  }
  return used;
}

// In the order of the file. Of too many, the errors are kept first.
void arrange(std::vector<Finding>& findings) {
  if (findings.size() > kMaxFindings) {
    std::stable_partition(findings.begin(), findings.end(),
                          [](const Finding& one) { return one.is_error; });
    findings[kMaxFindings].message =
        fmt::format("{} more findings are not listed", findings.size() - kMaxFindings);
    findings.resize(kMaxFindings + 1);
  }
  std::ranges::stable_sort(findings, {}, [](const Finding& one) { return one.position.offset; });
}

}  // namespace

std::vector<Finding> findings_of(const Grammar& grammar, std::optional<RuleIndex> root) {
  const std::vector<bool> matches = may_match(grammar);
  const std::vector<bool> used = used_rules(grammar, root);
  std::vector<Finding> findings;
  std::set<std::string> undefined;
  for (RuleIndex index = 0; index < grammar.own_rules; ++index) {
    const Rule& rule = grammar.rules[index];
    std::ranges::copy(rule.flaws, std::back_inserter(findings));
    if (rule.flaws.empty() && !matches[rule.body]) {
      findings.push_back(
          {rule.position,
           fmt::format("'{}' is empty: no string matches it, since its recursion never ends",
                       rule.name)});
    }
    if (!used[index]) {
      findings.push_back({rule.position, fmt::format("'{}' is unused", rule.name), false});
    }
    for (const ElementIndex mention : rule.mentions) {
      const Element& name = grammar.elements[mention];
      if (name.kind == Kind::name && !name.rule && undefined.insert(lower_case(name.text)).second) {
        findings.push_back(gap_in(grammar, name).value_or(Finding()));
      }
    }
  }
  arrange(findings);
  return findings;
}

}  // namespace leapcert::abnf
