// Writes the prover's data into the certificate format.
#pragma once

#include <map>
#include <unordered_map>

#include "certificate.pb.h"
#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"

namespace leapcert {

// Terms are numbered in the order of their first use, so the bytes do not depend on what else the
// `Terms` holds.
class Encoder {
 public:
  explicit Encoder(const Terms& terms);

  void add_automaton(const Automaton& automaton);

  // Both automata and the claim. The evidence comes after.
  void add_problem(const Problem& problem);
  void add_relation(const ProofRelation& relation);  // with no witnesses
  void add_counterexample(const Counterexample& example);

  format::Certificate& certificate() { return certificate_; }

 private:
  uint32_t number(Term term);
  uint32_t add_node(const Node& node);
  uint32_t add_term(format::Term::Operator op, uint32_t width, std::span<const uint32_t> operands,
                    std::optional<uint32_t> index = {});
  // All of a variable, or `width` bits of any other symbol.
  uint32_t add_read(Symbol symbol, uint32_t offset, uint32_t width);

  const Terms& terms_;
  format::Certificate certificate_;
  std::unordered_map<Term, uint32_t, TermHash> numbers_;
  std::map<std::tuple<Symbol, uint32_t, uint32_t>, uint32_t> reads_;
  std::unordered_map<uint64_t, std::unordered_map<Term, uint32_t, TermHash>> definitions_;
};

}  // namespace leapcert
