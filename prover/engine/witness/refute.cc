#include "prover/engine/witness/refute.h"

#include "prover/base/memory_file.h"
#include "prover/engine/solver/cadical.h"
#include "prover/engine/witness/hinter.h"

namespace leapcert {
namespace {

// Binary DRAT gives a literal as twice its variable, plus one if negated, seven bits to a byte.
int32_t take_literal(std::string_view& proof) {
  uint32_t code = 0;
  for (unsigned shift = 0;; shift += 7) {
    ensure(!proof.empty(), "the SAT solver's proof ends with a whole clause");
    const auto byte = static_cast<unsigned char>(proof.front());
    proof.remove_prefix(1);
    code |= (byte & 0x7fU) << shift;
    if (byte < 0x80) {
      const auto variable = static_cast<int32_t>(code / 2);
      return code % 2 == 0 ? variable : -variable;
    }
  }
}

void replay_drat(std::string_view proof, Hinter& hinter, const Deadline& deadline) {
  std::vector<int32_t> clause;
  while (!proof.empty() && !hinter.refuted()) {
    deadline.check();
    const bool is_deletion = proof.front() == 'd';
    proof.remove_prefix(1);
    clause.clear();
    while (const int32_t literal = take_literal(proof)) {
      clause.push_back(literal);
    }
    if (is_deletion) {
      hinter.delete_lemma(clause);
    } else {
      hinter.add_lemma(clause);
    }
  }
}

}  // namespace

std::optional<format::Witness> refute(const certchecker::Cnf& cnf, const Deadline& deadline) {
  Hinter hinter(cnf);
  if (!hinter.refuted()) {
    MemoryFile proof;
    Cadical solver(deadline);
    solver->set("binary", 1);
    solver->trace_proof(proof.file(), "proof");
    solver->reserve(cnf.variables);
    for (size_t number = 1; number <= cnf.size(); ++number) {
      for (const int32_t literal : cnf.clause(number)) {
        solver->add(literal);
      }
      solver->add(0);
    }
    if (solver.solve() != Answer::unsatisfiable) {
      return std::nullopt;
    }
    replay_drat(proof.content(), hinter, deadline);
  }
  return hinter.trimmed_witness();
}

}  // namespace leapcert
