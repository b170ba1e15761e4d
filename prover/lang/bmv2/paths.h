// What may come before and after a step of a parser, by its transitions alone.
#pragma once

#include <functional>

#include "prover/lang/bmv2/declarations.h"
#include "prover/lang/machine/flow.h"

namespace leapcert::bmv2 {

// An operation of a state, or the state's key, which is the step after its last operation.
struct Step {
  size_t state = 0;
  size_t index = 0;
};

// "default", "hexstr" or "parse_vset", if it is well formed.
std::string type_of_transition(const Json& transition);

// Its work is charged to the flow. Throws `InputError`.
class Paths {
 public:
  Paths(const p4::Flow& flow, const Declarations& declarations, const Json& parser);

  // Whether an operation that passes `test` may run before `step`.
  bool may_follow(Step step, const std::function<bool(const Json&)>& test) const;
  // Whether a run that has fewer than `bytes` left after `step` is sure to fail. With `at_once`, it
  // must fail for that reason, and before it has done anything else.
  bool fails_without(uint32_t bytes, Step step, bool at_once) const;

 private:
  struct State {
    Json::List operations;
    std::vector<size_t> successors;
    std::vector<size_t> predecessors;
    bool may_accept = false;
  };

  uint64_t least_bytes(const Json& operation) const;
  bool may_end_without_error(const Json& operation) const;

  const p4::Flow& flow_;
  const Declarations& declarations_;
  std::vector<State> states_;
};

}  // namespace leapcert::bmv2
