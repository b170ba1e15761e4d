// Forwarding tables and forwarding loops, written as policies.
#pragma once

#include "prover/lang/netkat/policy/policy.h"

namespace leapcert::netkat {

struct Rule {
  Policy match;  // a test
  Policy action;
};

// The action of the first rule that matches. With none, the packet is dropped.
Policy first_match(Policies& policies, std::span<const Rule> rules);

// The histories that start with `from`, take `hop` again and again, and end in a packet that they
// had after an earlier hop, or at the start. Each hop is logged.
Policy looping_paths(Policies& policies, Policy from, Policy hop);

}  // namespace leapcert::netkat
