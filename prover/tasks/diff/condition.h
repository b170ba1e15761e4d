// From one packet to the condition of its change: as much of the two paths from the anchor as it
// takes to keep clear of the packets on which the versions agree.
#pragma once

#include "prover/tasks/diff/agreement.h"

namespace leapcert::diff {

// The old version comes to `anchor`, and `holds` is true there. A packet that ends before the bits
// of a test counts as passing it.
struct Condition {
  bool operator==(const Condition& that) const {
    return anchor == that.anchor && holds == that.holds && fewer_bits_than == that.fewer_bits_than;
  }

  Target anchor = 0;
  Term holds = kTrue;                            // over the old store and `kBits`
  std::optional<uint32_t> fewer_bits_than = {};  // if set, the packet also ends this soon
  bool is_coarse = false;
  Sided<size_t> steps = {0, 0};  // of the scene, whose choices it rests on
  bool is_rekeyed = false;       // the anchor branches on other bits than it did
  // The last case that it rests on, of those that test what the other version does not: its side,
  // state and target. Causes at one anchor with the same are one.
  std::optional<std::tuple<Side, Target, Target>> lone_case = {};
};

// For a difference within the first `steps` of the scene, and none where `agrees` holds.
Condition condition_for(Trails& trails, Sided<size_t> steps, const Agreement& agreement,
                        Term agrees);

// Adds the tests of `if` statements on which it depends whether `values` differ. `agrees` says
// that they do not, and `own` are the variables that hold them.
void narrow_by_choices(Trails& trails, std::span<const Term> values, Term agrees,
                       const std::set<Symbol>& own, Condition& condition);

// Whether they read a bit in common.
bool overlap(const Terms& terms, Term first, Term second);

// How many bits after the anchor a term needs.
uint32_t reach_of(const Terms& terms, Term term);

}  // namespace leapcert::diff
