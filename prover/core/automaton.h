// The core automaton, to which every input language is lowered, and claims about two of them.
// proto/certificate.proto gives the meaning of each field.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "prover/core/terms.h"

namespace leapcert {

// The index of a state, or one of the two ends.
using Target = uint32_t;
inline constexpr Target kAccept = UINT32_MAX - 1;
inline constexpr Target kReject = UINT32_MAX;
inline bool is_finished(Target target) { return target >= kAccept; }

struct Variable {
  std::string name;
  uint32_t width = 0;
};

struct Assignment {
  uint32_t variable = 0;
  Term value;
};

struct Case {
  Term guard;
  Target target = kReject;
};

// Every term of a state reads the store as it was on entry.
struct State {
  std::string name;
  uint32_t need = 0;
  uint32_t consume = 0;  // at most `need`
  uint32_t noise = 0;
  bool accepts_at_end = false;
  std::vector<Assignment> assignments;  // simultaneous, at most one per variable
  std::vector<Case> cases;              // the first that holds is taken; with none, reject
};

// State 0 starts. No cycle of states may consume nothing.
struct Automaton {
  Side side = Side::left;
  std::vector<Variable> variables;
  std::vector<State> states;

  // The term that reads a whole variable.
  Term read(Terms& terms, uint32_t variable) const {
    return terms.leaf(Symbol::variable(side, variable), 0, variables[variable].width);
  }
};

// The states in an order in which one that consumes nothing comes before its targets, as each
// state's rank. If there is no such order, `cycle` names a state on a cycle that consumes nothing.
struct StateOrder {
  std::vector<uint32_t> rank;
  std::optional<uint32_t> cycle;
};
StateOrder order_states(const Automaton& automaton);

inline constexpr size_t kMaxNameLength = 1024;

// Whether a variable or state may be called `name`: a letter or underscore, then letters, digits
// and `_ . $`, and none of the words `accept`, `reject`, `goto` and `_`.
bool is_core_name(std::string_view name);

// Hands out distinct core names that stay close to the user's own.
class CoreNames {
 public:
  // "hdr.mpls[0].label" becomes "hdr.mpls.0.label", and a second "start" becomes "start$2".
  std::string take(std::string_view wanted);

 private:
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, uint32_t> last_suffix_;
};

enum class Relation { equivalent, included, unconstrained };

struct SharedPair {
  uint32_t left = 0;
  uint32_t right = 0;
};

struct Claim {
  uint32_t unit = 1;
  bool endless = false;
  std::vector<SharedPair> shared;
  Relation relation = Relation::equivalent;
  Term on_accept = kTrue;
  std::optional<Term> on_failure;
};

// Whether the other side has to accept where `accepting` does.
inline bool must_follow(const Claim& claim, Side accepting) {
  return claim.relation == Relation::equivalent ||
         (claim.relation == Relation::included && accepting == Side::left);
}

// What the search decides and a certificate is about. Its terms live in one `Terms`.
struct Problem {
  Sided<Automaton> automata;
  Claim claim;
};

}  // namespace leapcert
