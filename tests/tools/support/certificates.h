// Small certificates for tests: honest ones to damage, and explicit relations.
#pragma once

#include "certchecker/check.h"
#include "prover/core/interpreter.h"
#include "prover/engine/search/graph.h"

namespace leapcert::testing {

using format::Certificate;

// A certificate with no evidence, with a relation that has no witnesses, or with a counterexample.
Certificate encode(const Terms& terms, const Problem& problem);
Certificate encode(const Terms& terms, const Problem& problem, const ProofRelation& relation);
Certificate encode(const Terms& terms, const Problem& problem, const Counterexample& example);

struct Lemma {
  std::vector<int32_t> literals;
  std::vector<uint32_t> hints;
};
format::Witness witness_of(const std::vector<Lemma>& lemmas);

// Two `.p4a` texts under the claim `language`, on bits.
struct Draft {
  Draft(const std::string& left, const std::string& right);

  // What the prover makes of the problem.
  Certificate honest();

  // This relation, with a true witness for each obligation up to the first that does not hold.
  Certificate with_relation(const ProofRelation& relation) const;

  Terms terms;
  Problem problem;
};

// The checker's reason to refuse, or "valid".
std::string verdict_on(const Certificate& certificate);
std::string verdict_on_bytes(const std::string& bytes);

// The first obligation that has no witness at all, because it does not hold; or "none".
std::string first_false_obligation(Certificate certificate);

uint32_t add_term(Certificate& certificate, format::Term::Operator op, uint32_t width,
                  const std::vector<uint32_t>& operands = {}, std::optional<uint32_t> index = {});

}  // namespace leapcert::testing
