#include "tests/tools/support/certificates.h"

#include "prover/engine/certificate/certify.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/lang/registry.h"

namespace leapcert::testing {

Certificate encode(const Terms& terms, const Problem& problem) {
  Encoder encoder(terms);
  encoder.add_problem(problem);
  return std::move(encoder.certificate());
}

Certificate encode(const Terms& terms, const Problem& problem, const ProofRelation& relation) {
  Encoder encoder(terms);
  encoder.add_problem(problem);
  encoder.add_relation(relation);
  return std::move(encoder.certificate());
}

Certificate encode(const Terms& terms, const Problem& problem, const Counterexample& example) {
  Encoder encoder(terms);
  encoder.add_problem(problem);
  encoder.add_counterexample(example);
  return std::move(encoder.certificate());
}

format::Witness witness_of(const std::vector<Lemma>& lemmas) {
  format::Witness witness;
  for (const Lemma& lemma : lemmas) {
    format::Lemma& added = *witness.add_lemmas();
    added.mutable_literals()->Add(lemma.literals.begin(), lemma.literals.end());
    added.mutable_hints()->Add(lemma.hints.begin(), lemma.hints.end());
  }
  return witness;
}

Draft::Draft(const std::string& left, const std::string& right) {
  Sources sources;
  SharedCodes codes;
  for (const Side side : kSides) {
    const SourceFile& file = sources.add(name_of(side), side == Side::left ? left : right);
    problem.automata[side] = language_of({}, "p4a")
                                 .read(sources, file, "", {})
                                 ->lower(0, {terms, codes, side, Undefined::initial})
                                 ->automaton;
  }
}

Certificate Draft::honest() {
  const Decision decision = decide(terms, problem, Engine::automatic, {});
  const Provenance provenance{"leapcert", {"prove"}, {{"left.p4a", "00"}}, {}};
  return certchecker::check_certificate(certify(terms, problem, decision, provenance, {}))
      .certificate;
}

Certificate Draft::with_relation(const ProofRelation& relation) const {
  Certificate certificate = encode(terms, problem, relation);
  try {
    add_witnesses(certificate, {});
  } catch (const certchecker::Rejected&) {
    // The tests want to see the checker refuse it too.
  }
  return certificate;
}

std::string verdict_on_bytes(const std::string& bytes) {
  try {
    certchecker::check_certificate(bytes);
  } catch (const certchecker::Rejected& rejected) {
    return rejected.what();
  }
  return "valid";
}

std::string verdict_on(const Certificate& certificate) {
  return verdict_on_bytes(certificate.SerializeAsString());
}

std::string first_false_obligation(Certificate certificate) {
  try {
    add_witnesses(certificate, {});
  } catch (const certchecker::Rejected& rejected) {
    const std::string reason = rejected.what();
    return reason.substr(0, reason.find(':'));
  }
  return "none";
}

uint32_t add_term(Certificate& certificate, format::Term::Operator op, uint32_t width,
                  const std::vector<uint32_t>& operands, std::optional<uint32_t> index) {
  format::Term& term = *certificate.add_terms();
  term.set_op(op);
  term.set_width(width);
  term.mutable_operands()->Add(operands.begin(), operands.end());
  if (index) {
    term.set_index(*index);
  }
  if (op == format::Term::CONSTANT) {
    term.set_value(std::string((width + 7) / 8, '\0'));
  }
  return certificate.terms_size() - 1;
}

}  // namespace leapcert::testing
