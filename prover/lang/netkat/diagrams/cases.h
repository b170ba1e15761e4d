// A union read as a switch on one field: `f=1⋅a ∪ c ∪ f=1⋅b` is `f=1⋅(a ∪ b) ∪ c`.
#pragma once

#include "prover/lang/netkat/policy/policy.h"

namespace leapcert::netkat {

struct Cases {
  std::map<Value, Policy> by_value;  // what follows the test of each value
  std::vector<Policy> others;        // the alternatives that do not start by testing the field
};

// Remembers its answers, since one large union is asked about once for each value.
class CaseFinder {
 public:
  explicit CaseFinder(Policies& policies) : policies_(policies) {}

  const Cases& cases(Policy either, FieldId field);

  // The field that most alternatives test first, if any tests one.
  std::optional<FieldId> commonest_field(Policy either);

 private:
  // Of nested unions too, each once.
  std::vector<Policy> alternatives(Policy either) const;
  // Its operands if it is a sequence, or else itself.
  std::span<const Policy> steps(const Policy& alternative) const;

  Policies& policies_;
  std::map<std::pair<Policy, FieldId>, Cases> cases_;
  std::map<Policy, std::optional<FieldId>> commonest_;
};

}  // namespace leapcert::netkat
