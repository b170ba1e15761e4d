// A policy with no dup, as the condition that it takes the stored packet to the one in the window.
//
// The policy is run on symbols, step by step as it is written, so that it is the checker who finds
// two policies alike. What it has made so far is a list of boxes. A box lets each field take any of
// some values, each under its own condition, so a union that sets one field stays one box.
#pragma once

#include "prover/base/numbering.h"
#include "prover/lang/netkat/lowering/conditions.h"

namespace leapcert::netkat {

// For the state at one place. Its methods throw `Undecided` at a limit.
class Guards {
 public:
  // What the states of one automaton share.
  struct Shared {
    std::set<Policy> too_large;  // to be run on symbols
    Allowance allowance{uint64_t{1} << 26U, "steps in writing policies as formulas"};
  };

  Guards(Terms& terms, Setting& setting, Side side, Place place, Shared& shared);

  Term of(Policy policy);

  // Where the packet in the window can be, if one of the guards so far holds.
  const std::set<Place>& next_places() const { return next_places_; }

 private:
  // What a field can hold, where the box's guard does: always something.
  struct Options {
    Term stays = kTrue;
    std::map<Value, Term> values = {};
    bool operator<(const Options& that) const {
      return std::tie(stays, values) < std::tie(that.stays, that.values);
    }
  };
  struct Box {
    Term guard = kTrue;
    std::vector<uint32_t> options;  // for each column, a number in `options_`; 0 if it stays
    uint64_t fields_set = 0;        // as `bit_for` each
  };
  using Boxes = std::vector<Box>;
  struct TooLarge {};

  Term build(Policy policy);
  void run(Policy policy, Box box, Boxes& results);
  void run_sequence(const PolicyNode& node, Box box, Boxes& results);
  void run_union(Policy policy, Box box, Boxes& results);
  Term narrow(const PolicyNode& test, Box& box);
  std::optional<Place> known_place(const Box& box) const;
  void merge(Boxes& boxes);
  uint32_t merged_options(const Boxes& boxes, uint32_t column);
  void spend(uint64_t steps);

  Term contains_window(const Box& box);
  Term window_has(uint32_t column, Value value);
  Term window_keeps(uint32_t column);
  // For when there would be too many boxes. The columns before `column` are not looked at.
  Term of_diagram(Diagram relation, uint32_t column);

  Terms& terms_;
  Setting& setting_;
  const Policies& policies_;
  Place place_;
  Shared& shared_;
  Conditions conditions_;
  Numbering<Options> options_;
  uint64_t steps_on_policy_ = 0;
  std::map<Policy, Term> guards_;
  std::map<std::pair<Diagram, uint32_t>, Term> diagram_guards_;
  std::set<Place> next_places_;
};

}  // namespace leapcert::netkat
