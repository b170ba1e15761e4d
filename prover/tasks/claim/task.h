// From two lowered parsers and a claim to a core problem.
#pragma once

#include "prover/tasks/claim/comparison.h"

namespace leapcert {

// One pair of parsers, lowered, and the claim about them.
struct Task {
  struct Requirement {
    // The part of `A || B` that spares B.
    struct Excuse {
      std::string text;
      Term holds;
    };
    std::string text;
    Term condition;
    std::optional<Excuse> excuse = {};
  };
  struct Filter {
    Side side = Side::left;
    std::string text;
    Term passes;
    Target state = 0;  // that tests it
  };

  // For a step that is about to restate `problem`.
  void keep_lowered_problem() { lowered_problem_ = lowered_problem(); }
  void drop_restatement() {
    problem = Problem(lowered_problem());
    lowered_problem_.reset();
    bits_left.reset();
  }
  bool is_restated() const { return lowered_problem_.has_value(); }
  // Over the automata of `parsers`. Counterexamples are shown on it.
  const Problem& lowered_problem() const { return lowered_problem_ ? *lowered_problem_ : problem; }

  Terms terms;
  Sided<std::unique_ptr<LoweredParser>> parsers;  // with their filters
  std::vector<Filter> filters;
  Comparison comparison;
  std::vector<Requirement> requirements;
  Problem problem;  // what is decided and certified
  ClaimKind claim = ClaimKind::language;
  Sided<Undefined> undefined{};

  // These are of a `problem` that has been restated.
  Term both_accept = kTrue;              // where both automata accept: that both parsers do
  std::optional<SharedPair> bits_left;   // if `length()` is tied to the packet
  std::optional<Target> undefined_path;  // the left's state for runs that a refinement leaves out

 private:
  std::optional<Problem> lowered_problem_;
};

// What the front ends and the pairing of their outputs took for granted, each once.
std::vector<std::string> assumptions_of(const Task& task);

// Adds a state, with no cases yet, to which all that went to accept now goes.
State& add_state_before_accept(LoweredParser& parser, const char* name, const char* label);

// To make a task of two parsers: lower them into its `terms` and `parsers`, set its `claim`, add
// any filters, and state the claim. Both throw `InputError`.
void add_filter(Task& task, Side side, const SourceFile& text);

struct ClaimOptions {
  uint32_t unit = 8;
  bool is_unit_chosen = false;  // by the user
  bool endless = false;
  PairingOptions pairing = {};
  std::vector<std::string> requirements = {};
};

// Options that name what the parsers lack are left out, and added to `misfits`.
void state_claim(Task& task, const ClaimOptions& options, Sources& sources, Misfits& misfits);

}  // namespace leapcert
