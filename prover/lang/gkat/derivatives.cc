#include "prover/lang/gkat/derivatives.h"

#include <utility>

#include "prover/base/error.h"
#include "prover/lang/api/work_limit.h"

namespace leapcert::gkat {
namespace {

using Kind = Node::Kind;

constexpr NodeIndex kEnd = UINT32_MAX;
constexpr Target kNoState = kReject;
// Keys serve traces, which nobody reads of a larger program. They cost much time.
constexpr size_t kMostStatesWithKeys = 150;

class Lowering {
 public:
  Lowering(const File& file, const Alphabet& alphabet, Terms& terms, LoweredParser& parser)
      : file_(file),
        alphabet_(alphabet),
        terms_(terms),
        parser_(parser),
        work_(terms),
        facts_(file.nodes.size()) {}

  void run(NodeIndex program) {
    link(program, kEnd);
    state_for(program, "start", file_.nodes[program]);
    for (size_t state = 0; state < remainders_.size(); ++state) {
      add_cases(remainders_[state]);
      parser_.automaton.states[state].cases = std::exchange(cases_, {});
    }
    if (remainders_.size() <= kMostStatesWithKeys) {
      add_keys();
    }
  }

 private:
  struct Facts {
    NodeIndex next = kEnd;      // the program that runs after this one
    std::optional<Term> holds;  // of a guard; for a program, that it ends with no action
    Target state = kNoState;    // in which this program is the next to run
  };

  void add_keys() {
    for (size_t state = 0; state < remainders_.size(); ++state) {
      std::vector<Term> guards;
      for (const Case& option : parser_.automaton.states[state].cases) {
        guards.push_back(option.guard);
      }
      parser_.notes[state].keys = alphabet_.keys_of(terms_, guards);
      work_.spend(4 * kStepsPerRecord * parser_.notes[state].keys.size(),
                  parser_.notes[state].position);
    }
  }

  void link(NodeIndex program, NodeIndex next) {
    const Node& node = file_.nodes[program];
    facts_[program].next = next;
    if (node.kind == Kind::sequence) {
      for (uint32_t part = 0; part < node.part_count; ++part) {
        link(file_.part(node, part),
             part + 1 < node.part_count ? file_.part(node, part + 1) : next);
      }
    } else if (node.kind == Kind::branch) {
      link(file_.part(node, 1), next);
      link(file_.part(node, 2), next);
    } else if (node.kind == Kind::loop) {
      link(file_.part(node, 1), program);
    }
  }

  Term holds(NodeIndex index) {
    std::optional<Term>& known = facts_[index].holds;
    if (!known) {
      known = compute_holds(file_.nodes[index]);
    }
    return *known;
  }

  Term compute_holds(const Node& node) {
    const auto part = [&](uint32_t index) { return holds(file_.part(node, index)); };
    switch (node.kind) {
      case Kind::never:
      case Kind::action:
        return kFalse;
      case Kind::always:
        return kTrue;
      case Kind::primitive:
        return terms_.window(alphabet_.test_bit(file_.tests[node.name]), 1);
      case Kind::test:
        return part(0);
      case Kind::negation:
      case Kind::loop:  // a body that ends with no action leaves the guard true, for ever
        return terms_.bit_not(part(0));
      case Kind::branch: {
        const Term guard = part(0);
        const Term then = part(1);
        return terms_.choice(guard, then, part(2));
      }
      case Kind::conjunction:
      case Kind::disjunction:
      case Kind::sequence:
        break;
    }
    std::vector<Term> parts;
    for (uint32_t index = 0; index < node.part_count; ++index) {
      parts.push_back(part(index));
      if (parts.back() == kFalse && node.kind != Kind::disjunction) {
        return kFalse;
      }
    }
    return node.kind == Kind::disjunction ? terms_.any_of(parts) : terms_.all_of(parts);
  }

  // The state in which `remainder` and all that follows it are left to run.
  Target state_for(NodeIndex remainder, std::string_view name, const Node& origin) {
    Target& state = remainder == kEnd ? end_state_ : facts_[remainder].state;
    if (state == kNoState) {
      state = static_cast<Target>(remainders_.size());
      remainders_.push_back(remainder);
      const uint32_t bits = alphabet_.symbol_bits();
      State& added = parser_.automaton.states.emplace_back();
      added.name = names_.take(name);
      added.need = added.consume = bits;
      StateNotes& notes = parser_.notes.emplace_back();
      notes.label = added.name;
      notes.position = file_.position(remainder == kEnd ? origin : file_.nodes[remainder]);
      work_.spend(4 * kStepsPerRecord + 3 * name.size(), notes.position);
    }
    return state;
  }

  void add_case(Term guard, uint32_t code, Target target) {
    cases_.push_back({alphabet_.guard_of(terms_, {guard, code}), target});
  }

  void add_cases(NodeIndex remainder) {
    Term reached = kTrue;
    for (; remainder != kEnd && reached != kFalse; remainder = facts_[remainder].next) {
      add_first_actions(remainder, reached);
      reached = terms_.bit_and(reached, holds(remainder));
    }
    if (reached != kFalse) {
      add_case(reached, kHalt, kAccept);
    }
  }

  // Adds a case for each action that can be the first of `program`, which starts under `reached`.
  void add_first_actions(NodeIndex program, Term reached) {
    const Node& node = file_.nodes[program];
    work_.spend(kStepsPerVisit, file_.position(node));
    if (reached == kFalse) {
      return;
    }
    if (node.kind == Kind::action) {
      const std::string_view action = file_.actions[node.name];
      const Target target = state_for(facts_[program].next, fmt::format("after_{}", action), node);
      add_case(reached, alphabet_.action_code(action), target);
    } else if (node.kind == Kind::sequence) {
      for (uint32_t part = 0; part < node.part_count && reached != kFalse; ++part) {
        add_first_actions(file_.part(node, part), reached);
        reached = terms_.bit_and(reached, holds(file_.part(node, part)));
      }
    } else if (node.kind != Kind::test) {
      const Term guard = holds(file_.part(node, 0));
      add_first_actions(file_.part(node, 1), terms_.bit_and(reached, guard));
      if (node.kind == Kind::branch) {
        add_first_actions(file_.part(node, 2), terms_.bit_and(reached, terms_.bit_not(guard)));
      }
    }
  }

  const File& file_;
  const Alphabet& alphabet_;
  Terms& terms_;
  LoweredParser& parser_;
  WorkLimit work_;
  CoreNames names_;
  std::vector<Facts> facts_;           // per node
  std::vector<NodeIndex> remainders_;  // per state
  Target end_state_ = kNoState;
  std::vector<Case> cases_;  // of the state at hand
};

}  // namespace

void lower_program(const File& file, NodeIndex program, const Alphabet& alphabet, Terms& terms,
                   LoweredParser& parser) {
  Lowering(file, alphabet, terms, parser).run(program);
}

}  // namespace leapcert::gkat
