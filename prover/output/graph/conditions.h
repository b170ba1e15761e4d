// The guards of cases, as short tests on the user's own fields.
#pragma once

#include <span>

#include "prover/lang/api/lowered.h"

namespace leapcert {

// That a field has one of some values; or, with no values, whatever `subject` says.
struct Test {
  struct Value {
    std::string text;
    std::optional<uint64_t> number;  // if it is one small number, so that runs can be joined
    bool operator==(const Value& that) const = default;
  };
  std::string subject;
  std::vector<Value> values;
  bool operator==(const Test& that) const = default;
};

// When a case is taken: all its tests hold.
struct Condition {
  std::vector<Test> tests;
  bool yields = false;  // to an earlier case, which may match too and goes elsewhere
  bool operator==(const Condition& that) const = default;
};

// One condition per case of a core state. `names` are the `variable_names`. Cases with the same
// number in `outcomes` need not yield to each other, and none yields to a case that has no number.
std::vector<Condition> conditions_of(Terms& terms, const LoweredParser& parser, uint32_t state,
                                     const std::vector<std::string>& names,
                                     std::span<const std::optional<uint64_t>> outcomes);

// Adds an alternative, folding it into one that differs only in the values of one field.
void add_alternative(std::vector<Condition>& alternatives, const Condition& added);

// A line per test: "etherType = 0x8100, 0x9100", "and ihl = 5..15", "otherwise". None if an
// alternative always holds.
std::vector<std::string> condition_lines(const std::vector<Condition>& alternatives);

}  // namespace leapcert
