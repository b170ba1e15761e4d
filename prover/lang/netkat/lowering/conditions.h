// Tests and sets of packets, as conditions on one automaton's store.
#pragma once

#include "prover/lang/netkat/lowering/setting.h"

namespace leapcert::netkat {

class Conditions {
 public:
  // With a `place`, the conditions are right only for stores that are there.
  Conditions(Terms& terms, Setting& setting, Side side, std::optional<Place> place = {})
      : terms_(terms), setting_(setting), side_(side), place_(place) {}

  Term stored(uint32_t column) const;
  Term has(uint32_t column, Value value);
  Term of_test(Policy test);
  Term of_set(Diagram set) { return of_test(setting_.semantics.as_policy(set)); }

  // Many tests of one field for a value become a tree on its bits. A witness then takes a few
  // steps for each value, where it would take a step for every other.
  Term any_of(std::span<const Term> conditions);

 private:
  struct Values {
    uint32_t column = 0;
    std::vector<Value> values;
  };

  Term has_one_of(uint32_t column, std::vector<Value> values);
  // The values must agree before `bit`, and rise as bits do.
  Term tree_from(uint32_t column, uint32_t bit, std::span<const Value> values);

  Terms& terms_;
  Setting& setting_;
  Side side_;
  std::optional<Place> place_;
  std::unordered_map<uint32_t, Term> tests_;
  std::unordered_map<uint32_t, Values> tested_by_;  // by term, if it only tests for these
};

}  // namespace leapcert::netkat
