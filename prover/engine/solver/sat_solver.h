// Satisfiability of conditions, by bit-blasting them for CaDiCaL.
//
// This serves the forward pass and the search for packets, whose questions are small and many: it
// starts in a fraction of a millisecond, where Z3 takes tens. It shares no code with the checker.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <unordered_map>

#include "prover/core/terms.h"
#include "prover/engine/solver/cadical.h"

namespace leapcert {

// Which conjunctions can hold, for the solvers of one `Terms` to share. An entry is looked at again
// whenever it loses a fact, and most of its questions are then the same as before.
using KnownAnswers = std::map<std::vector<Term>, bool>;

// Keeps the clauses of every term that it has seen, so use one for related questions only.
class SatSolver {
 public:
  SatSolver(const Terms& terms, const Deadline& deadline, KnownAnswers* known = nullptr)
      : terms_(terms), deadline_(deadline), known_(known) {}

  // Whether all `conditions` can hold together. With `max_conflicts`, it may give up.
  Answer solve(std::span<const Term> conditions, std::optional<int> max_conflicts = {});

  // False only if `conditions` cannot hold together. It leaves no model. A question with no known
  // answer goes first to `holds_on_a_guess`, if that is set.
  bool may_hold(std::span<const Term> conditions, int max_conflicts,
                const std::function<bool()>& holds_on_a_guess = {});

  // Bits of a symbol in the model of the last question. Those that no condition read are zero.
  BitVector value(Symbol symbol, uint32_t offset, uint32_t width);

  size_t calls() const { return calls_; }

 private:
  using Bits = std::vector<int>;  // DIMACS literals, first bit first

  const Bits& bits_of(Term term);
  Bits translate(const Node& node);
  Bits read(const Node& leaf);
  Bits sum(const Bits& a, const Bits& b, int carry);
  Bits product(const Bits& a, const Bits& b);
  Bits shifted(Bits bits, const Bits& amount, bool left);
  int below(const Bits& a, const Bits& b);

  int conjunction(Bits literals);
  int select(int condition, int then, int otherwise);
  int exclusive(int a, int b) { return select(a, -b, b); }
  void add_clause(std::initializer_list<int> literals);

  struct BitsHash {
    size_t operator()(const Bits& bits) const;
  };

  const Terms& terms_;
  const Deadline& deadline_;
  KnownAnswers* known_;
  std::unique_ptr<Cadical> cadical_;  // made for the first question that needs it
  int variables_ = 1;                 // variable 1 is true
  size_t calls_ = 0;
  std::unordered_map<Term, Bits, TermHash> translated_;
  std::unordered_map<uint64_t, Bits> symbols_;  // 0 for a bit that nothing has read
  std::unordered_map<Bits, int, BitsHash> conjunctions_;
  std::unordered_map<Bits, int, BitsHash> selections_;
};

}  // namespace leapcert
