// Two versions of a parser, with their variables, outputs and states matched up.
//
// The matching only guides the search for causes. What the certificates state is the task's claim.
#pragma once

#include <fmt/format.h>

#include <set>

#include "prover/core/rewrite.h"
#include "prover/tasks/claim/task.h"

namespace leapcert::diff {

inline constexpr Side kOld = Side::left;
inline constexpr Side kNew = Side::right;

using OutputSet = std::set<size_t>;

struct Output {
  const Field& field() const { return fields.right ? *fields.right : fields.left.value(); }
  bool is_lone() const { return !fields.left || !fields.right; }

  Sided<std::optional<Field>> fields;
  Term agrees;
  bool is_call = false;
  bool is_negated = false;  // the new one is compared with the old one's opposite
  std::string group;        // outputs that change together: a header, a stack, a method's calls
};

// Names of an old output and of a new one.
using NamePairs = std::vector<std::pair<std::string, std::string>>;

class Versions {
 public:
  // Restates the task for a comparison of versions, and lists what that assumes.
  Versions(Task& task, const NamePairs& negated);

  Task& task() const { return task_; }
  Terms& terms() const { return task_.terms; }
  const Problem& problem() const { return task_.problem; }
  const LoweredParser& parser(Side side) const { return *task_.parsers[side]; }
  const Automaton& automaton(Side side) const { return parser(side).automaton; }
  const StateNotes& notes(Side side, Target state) const { return parser(side).notes[state]; }
  const std::vector<Output>& outputs() const { return outputs_; }

  // A variable's value where the versions are in step: for a new one, that of its old partner.
  Term in_step(Symbol variable) const;
  Substitution in_step() const;

  bool starts_source_state(Side side, Target state) const;
  bool is_common(const std::string& label) const { return common_.contains(label); }

  bool have_few_states_in_common() const;

  // Two runs at one offset meet in states with the same key. All states that the other version
  // lacks have one key, since they may only be renamed.
  const std::optional<std::string>& meeting_key(Side side, Target state) const {
    return keys_[side][state];
  }

 private:
  void give_start_to_assignments(Side side);
  void share_common_undefined_reads();
  void share_new_inputs();
  void list_outputs(const NamePairs& negated);
  void pair_variables();
  void find_meeting_keys(Side side);

  Task& task_;
  std::vector<Output> outputs_;
  std::vector<std::optional<Term>> partners_;  // by new variable
  std::set<std::string> common_;
  Sided<std::vector<std::optional<std::string>>> keys_;
};

// The terms that make up a field.
std::vector<Term> terms_of(const Field& field);

// The states that cases lead to from `from`, without leaving one of `barriers`.
std::vector<bool> reachable_from(const Automaton& automaton, Target from,
                                 const std::set<Target>& barriers = {});

}  // namespace leapcert::diff
