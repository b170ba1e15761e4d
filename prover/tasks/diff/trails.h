// The runs from an anchor, on terms: over the old store there and the bits that follow.
#pragma once

#include "prover/engine/solver/sat_solver.h"
#include "prover/tasks/diff/scene.h"

namespace leapcert::diff {

// The packet from the anchor on.
inline constexpr Symbol kBits{Symbol::Kind::input, Side::left, 0};

// One side at some point after the anchor.
class Way {
 public:
  Way(const Versions& versions, Side side, Target place)
      : place(place), versions_(&versions), side_(side) {}

  Term value_of(uint32_t variable) const;
  // For the terms of the state at `place`. This must outlive the result, and not move.
  Substitution reader() const;
  // Runs the state at `place`, up to its cases.
  void run(Substitution& read);

  Target place;
  uint32_t offset = 0;  // from the anchor
  Term guard = kTrue;

 private:
  const Versions* versions_;
  Side side_;
  uint32_t steps_ = 0;
  std::map<uint32_t, Term> writes_;
};

// The condition for each target of a state.
std::map<Target, Term> branches_of(Terms& terms, const State& state, Substitution& read);

// One step of a scene's walk.
struct Passage {
  Step step;  // with its offset from the anchor
  Term guard = kTrue;
  std::vector<Term> inner_branches;  // if it stays in its source state: all the ways to do so
  Term elsewhere = kFalse;           // that it takes another way, which is no failure
  std::vector<Field> keys;
  std::vector<Assignment> values;
};

class Trails {
 public:
  // `scene` must outlive this object.
  Trails(const Versions& versions, const Scene& scene, const Deadline& deadline);

  const Versions& versions() const { return versions_; }
  const Scene& scene() const { return scene_; }
  const std::vector<Passage>& of(Side side) const { return passages_[side]; }
  Sided<size_t> ends() const { return {passages_.left.size(), passages_.right.size()}; }

  // For terms over both stores, after so many steps.
  Substitution after(Sided<size_t> steps) const;

  // Whether a condition holds in the scene itself.
  bool holds(Term condition) { return in_scene_.holds(condition); }
  // With the scene's values for the leaves that `is_fixed` picks.
  Term with_values(Term term, const std::function<bool(const Node&)>& is_fixed) const;
  Term with_store(Term term) { return with_store_(term); }
  // False only if the conditions cannot hold together.
  bool may_hold(std::span<const Term> conditions);
  // Whether it may also hold on another packet that takes the same path from the same store.
  bool may_hold_on_path(Term condition);

 private:
  void follow(Side side);

  const Versions& versions_;
  const Scene& scene_;
  Sided<std::vector<Passage>> passages_;
  Evaluator in_scene_;
  Substitution with_store_;
  Term path_ = kTrue;
  SatSolver solver_;
};

}  // namespace leapcert::diff
