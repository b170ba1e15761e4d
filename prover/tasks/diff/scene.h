// Where on its way through a packet a difference arises.
//
// The two runs *meet* where they are in like states at one offset. From each meeting, the last
// first, the new version is run on with the old one's values. The first from which the difference
// still arises is its *anchor*: what came before is not to blame.
#pragma once

#include "prover/core/interpreter.h"
#include "prover/tasks/diff/versions.h"

namespace leapcert::diff {

struct Walk {
  bool ran_out() const { return !is_finished(end.end); }

  Run start;
  std::vector<Step> steps;  // if it ran out, the last is the state that it could not run
  Run end;
};

struct Scene {
  Target anchor() const { return walks.left.start.end; }
  bool both_accept() const { return walks.left.end.accepted && walks.right.end.accepted; }
  // One accepts and the other does not, or does at another offset.
  bool differs_in_path() const;

  Counterexample example;
  Sided<Walk> walks;  // from the anchor; the old one is part of the real run
};

// The steps at which two walks meet, in order. The first is their start.
std::vector<Sided<size_t>> meetings_of(const Versions& versions, const Sided<Walk>& walks);

// The scene from the last meeting of which `shows` holds, or else that of the whole runs.
Scene last_scene(const Versions& versions, const Problem& problem, const Counterexample& example,
                 const std::function<bool(const Scene&)>& shows);

// Gives each new variable that has a partner the value of that.
void put_in_step(const Versions& versions, const Store& old_store, Store& new_store);

}  // namespace leapcert::diff
