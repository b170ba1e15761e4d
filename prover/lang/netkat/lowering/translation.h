// One comparison of two policies as core automata, with the search for its evidence.
#pragma once

#include "prover/lang/api/lowered.h"
#include "prover/lang/netkat/lowering/setting.h"

namespace leapcert::netkat {

// Its methods throw `Undecided` at a limit.
class Translation : public Notation, public OwnSearch {
 public:
  Translation(std::shared_ptr<Semantics> semantics, const Sided<Policy>& compared,
              bool is_inclusion)
      : semantics_(std::move(semantics)), setting_(*semantics_, compared, is_inclusion) {}

  // Fills in the automaton of `parser.automaton.side`, and its notes, from that side's policy.
  virtual void lower(Terms& terms, LoweredParser& parser) = 0;

  // The work so far that the checker will not see, in sentences.
  const std::vector<std::string>& unchecked() const { return setting_.unchecked; }

  const char* noun() const override { return "history"; }
  std::string plural() const override { return "histories"; }
  std::string spell(const BitVector& input) const override;
  std::vector<FieldValues> history(const BitVector& input) const override;
  bool asks_for_none() const override {
    return setting_.compared.right == kDrop ||
           (setting_.compared.left == kDrop && !setting_.is_inclusion);
  }
  BitVector read(const SourceFile& text) const override;

 protected:
  // What an input of the automata stands for. It may be cut short, if neither side accepts it.
  virtual History history_of(const BitVector& input) const = 0;

  std::shared_ptr<Semantics> semantics_;
  Setting setting_;
};

// For any two policies. The automata read a history, one packet a step.
std::shared_ptr<Translation> translate_histories(std::shared_ptr<Semantics> semantics,
                                                 const Sided<Policy>& compared, bool is_inclusion);

// Whether the claim is just that one policy is empty, and `translate_paths` can take that policy.
bool asks_emptiness(const Policies& policies, const Sided<Policy>& compared, bool is_inclusion);

// The automata hold a packet in their store, and read from the input which way it goes.
std::shared_ptr<Translation> translate_paths(std::shared_ptr<Semantics> semantics,
                                             const Sided<Policy>& compared, bool is_inclusion);

}  // namespace leapcert::netkat
