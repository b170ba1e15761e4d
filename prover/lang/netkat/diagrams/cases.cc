#include "prover/lang/netkat/diagrams/cases.h"

#include <algorithm>
#include <unordered_set>

namespace leapcert::netkat {

std::vector<Policy> CaseFinder::alternatives(Policy either) const {
  std::vector<Policy> found;
  std::unordered_set<uint32_t> seen;
  std::vector<Policy> pending = {either};
  while (!pending.empty()) {
    const Policy next = pending.back();
    pending.pop_back();
    if (!seen.insert(next.id).second) {
      continue;
    }
    if (const PolicyNode& node = policies_[next]; node.kind == Kind::either) {
      pending.insert(pending.end(), node.operands.rbegin(), node.operands.rend());
    } else {
      found.push_back(next);
    }
  }
  return found;
}

std::span<const Policy> CaseFinder::steps(const Policy& alternative) const {
  const PolicyNode& node = policies_[alternative];
  return node.kind == Kind::then ? std::span(node.operands) : std::span(&alternative, 1);
}

const Cases& CaseFinder::cases(Policy either, FieldId field) {
  if (const auto known = cases_.find({either, field}); known != cases_.end()) {
    return known->second;
  }
  Cases cases;
  std::map<Value, std::vector<Policy>> rests;
  for (const Policy& alternative : alternatives(either)) {
    std::vector<Policy> rest(steps(alternative).begin(), steps(alternative).end());
    // Tests commute, so any of those in front can come first.
    const auto stop = std::ranges::find_if(rest, [&](Policy step) {
      const PolicyNode& node = policies_[step];
      return !node.is_test || (node.kind == Kind::is && node.field == field);
    });
    if (stop == rest.end() || !policies_[*stop].is_test) {
      cases.others.push_back(alternative);
      continue;
    }
    const Value value = policies_[*stop].value;
    rest.erase(stop);
    rests[value].push_back(policies_.then(rest));
  }
  for (const auto& [value, rest] : rests) {
    cases.by_value[value] = policies_.either(rest);
  }
  return cases_[{either, field}] = std::move(cases);
}

std::optional<FieldId> CaseFinder::commonest_field(Policy either) {
  const auto [known, is_new] = commonest_.try_emplace(either);
  if (is_new) {
    std::map<FieldId, size_t> counts;
    size_t most = 0;
    for (const Policy& alternative : alternatives(either)) {
      const PolicyNode& first = policies_[steps(alternative)[0]];
      if (first.kind == Kind::is && ++counts[first.field] > most) {
        most = counts[first.field];
        known->second = first.field;
      }
    }
  }
  return known->second;
}

}  // namespace leapcert::netkat
