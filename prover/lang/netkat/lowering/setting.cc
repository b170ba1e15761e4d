#include "prover/lang/netkat/lowering/setting.h"

#include "prover/base/text.h"

namespace leapcert::netkat {

Setting::Setting(Semantics& shared, const Sided<Policy>& policies, bool inclusion)
    : semantics(shared),
      compared(policies),
      is_inclusion(inclusion),
      layout(shared.policies, policies),
      places(shared.policies, policies, layout) {}

Policy Setting::worked_out(Policy policy) {
  const PolicyNode& node = semantics.policies[policy];
  if (node.is_test) {
    note_unchecked("which packets pass each forward, backward, exists and forall");
  } else {
    note_unchecked(node.kind == Kind::star ? "what a star without dup does"
                                           : "what an intersection or difference without dup does");
  }
  return semantics.as_policy(semantics.relation(policy));
}

void Setting::note_unchecked(const char* work) {
  add_once(unchecked, std::string("not re-checked: the front end worked out ") + work);
}

}  // namespace leapcert::netkat
