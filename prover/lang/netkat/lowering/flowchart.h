// A policy as a flowchart, as in Thompson's construction. It is empty exactly if no packet can get
// from the start to accept. This is the plain translation: it reasons about no set of packets.
#pragma once

#include "prover/lang/netkat/lowering/setting.h"

namespace leapcert::netkat {

struct Branch {
  Policy test = kSkip;
  Target target = kReject;
};

// What a step means for the history, which matters only in showing a path.
enum class Mark : uint8_t {
  none,
  logs,    // it is a dup
  begins,  // the path so far only found an input packet, for `forward`
  ends,    // the rest of the path only confirms the output, for `backward`
};

// Either it sets fields and has one branch that every packet takes, or it sets none.
struct FlowStep {
  std::vector<Branch> branches;  // to different targets
  bool chooses = false;          // if not, no packet passes two of the tests
  std::map<FieldId, Value> sets = {};
  Mark mark = Mark::none;
};

inline constexpr size_t kMaxFlowSteps = 200'000;

// Step 0 starts, and only goes on. Each cycle has a step that chooses. The policy must be regular.
// Throws `Undecided` at a limit.
std::vector<FlowStep> flowchart_of(Setting& setting, Policy policy);

}  // namespace leapcert::netkat
