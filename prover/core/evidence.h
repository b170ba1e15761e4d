// What a search finds: a relation that proves a claim, or a packet that refutes it.
#pragma once

#include <variant>

#include "prover/core/interpreter.h"

namespace leapcert {

// One side at rest: its place, and how many bits it has been given and has not consumed.
struct Template {
  Target place = 0;
  uint32_t count = 0;

  bool has_buffer() const { return !is_finished(place) && count > 0; }
  bool operator==(const Template& that) const = default;
  std::strong_ordering operator<=>(const Template& that) const = default;
};

struct Pair : Sided<Template> {
  bool finished() const { return is_finished(left.place) && is_finished(right.place); }
  bool operator<(const Pair& that) const {
    return std::pair(left, right) < std::pair(that.left, that.right);
  }
};

// The value of a variable or buffer.
struct Binding {
  Symbol location;
  Term value;
  bool operator==(const Binding& that) const = default;
};

struct RelationEntry {
  Pair pair;
  std::vector<Binding> definitions;  // each over locations that have none
  std::vector<Term> conjuncts;
  std::vector<uint32_t> successors;
  // The pairs of the frame that need not be equal here, rising. Definitions mention no others.
  std::vector<uint32_t> suspended = {};
};

struct ProofRelation {
  std::vector<RelationEntry> entries;
  std::vector<uint32_t> initial_entries;
  std::vector<SharedPair> frame = {};  // variables that are equal in every entry, unless suspended
};

struct SearchStatistics {
  size_t leaps = 0;  // explored by forward passes
  size_t sat_calls = 0;
  size_t smt_calls = 0;
  size_t backward_conjuncts = 0;
};

struct Decision {
  std::variant<ProofRelation, Counterexample> evidence;
  bool vacuous = false;  // the claim holds, and no packet is accepted by both sides
  SearchStatistics statistics;
};

}  // namespace leapcert
