// Compares every rule that two grammars share.
#pragma once

#include "prover/tasks/prove/command.h"

namespace leapcert {

// Of the right rule, against the left one.
enum class Change { same, wider, narrower, different, not_decided };
const char* name_of(Change change);

struct RuleRow {
  std::string rule;
  Change change = Change::not_decided;
  std::string reason;                      // why it is not decided
  std::optional<uint32_t> depth;           // if the verdict holds only up to it
  bool is_vacuous = false;                 // they are the same only in that neither has a string
  Sided<std::optional<std::string>> only;  // a shortest string that only this side has
  // Checked certificates, each a proof or a refutation, or empty. The inclusion is asked only if
  // the equivalence fails, and in the direction which that leaves open.
  std::string equivalence;
  std::string inclusion;
  std::string equivalence_path;  // empty where none was saved
  std::string inclusion_path;

  bool is_bounded() const { return depth && change != Change::not_decided; }
};

struct RuleTable {
  std::vector<RuleRow> rows;  // in the order of the left file
  Sided<std::vector<std::string>> unshared;
  ClaimKind claim = ClaimKind::language;
  std::optional<uint32_t> depth;  // if some verdict holds only up to it

  size_t count(Change change) const;
  Verdict verdict() const;
};

// Whether the request names two grammars, and no rule of either. Throws `InputError`.
bool asks_for_rule_table(Sources& sources, const Request& request);

// Saves the certificates too. The time limit is for each proof. Throws `InputError`.
RuleTable compare_rules(Sources& sources, const ProveCommand& command);

}  // namespace leapcert
