#include "prover/core/frame.h"
#include "prover/engine/certificate/decoder.h"
#include "prover/output/export/evidence_queries.h"
#include "prover/output/export/formats.h"
#include "prover/output/json/line.h"

namespace leapcert {
namespace {

using certchecker::Obligation;

constexpr const char* kHoldsIfUnsat = "It holds exactly if this is unsatisfiable.";

// SMT-LIB states the frame for each entry, so a small certificate could ask for any amount of it.
constexpr int64_t kMostPairsRestated = int64_t{1} << 24U;

std::string file_name(std::string name, const char* ending) {
  std::ranges::replace(name, ' ', '-');
  return name + ending;
}

void add_index(const Examined& subject, const char* format, Json formulas,
               const AddFile& add_file) {
  const bool is_proof = subject.certificate.has_proof();
  const Json index = {{"format", format},
                      {"certificate_sha256", subject.sha256},
                      {"evidence", is_proof ? "proof" : "refutation"},
                      {"error", subject.refusal ? Json(*subject.refusal) : Json()},
                      {"expect", is_proof ? "unsat" : "sat"},
                      {"entries", subject.certificate.proof().entries_size()},
                      {"formulas", std::move(formulas)}};
  add_file("index.json", index.dump(2, ' ', true, Json::error_handler_t::replace) + "\n");
}

// The checker stops at its first objection, so in an invalid certificate it has not vouched for
// the definitions and sizes that come after.
void require_formulas(const Examined& subject, const certchecker::WellFormed& checked) {
  if (!subject.refusal) {
    return;
  }
  if (subject.certificate.has_refutation()) {
    certchecker::require(subject.refusal->find("over the limit") == std::string::npos,
                         *subject.refusal);
    return;
  }
  certchecker::Budget budget(subject.certificate.ByteSizeLong());
  for (const Obligation obligation : certchecker::list_obligations(subject.certificate.proof())) {
    derive(checked, obligation, budget);
  }
}

Query query_for(Obligation obligation, Product& product, const ProofRelation& relation) {
  if (obligation.kind == Obligation::kInitial) {
    return initial_query(product, relation);
  }
  const auto entry = static_cast<uint32_t>(obligation.entry);
  return obligation.kind == Obligation::kClosure ? closure_query(product, relation, entry)
                                                 : claim_query(product, relation, entry);
}

template <typename Numbers>
void append_with_zero(std::string& text, const Numbers& numbers) {
  for (const auto number : numbers) {
    text += std::to_string(number);
    text += ' ';
  }
  text += '0';
}

std::string dimacs_text(const std::string& comment, const certchecker::Cnf& cnf) {
  std::string text = fmt::format("c {}\np cnf {} {}\n", comment, cnf.variables, cnf.size());
  for (size_t number = 1; number <= cnf.size(); ++number) {
    append_with_zero(text, cnf.clause(number));
    text += '\n';
  }
  return text;
}

std::string lrat_text(const format::Witness& witness, size_t clauses) {
  std::string text;
  for (const format::Lemma& lemma : witness.lemmas()) {
    text += std::to_string(++clauses) + ' ';
    append_with_zero(text, lemma.literals());
    text += ' ';
    append_with_zero(text, lemma.hints());
    text += '\n';
  }
  return text;
}

// The checker has no clauses for a constant. These stand in, so that every obligation has files
// that a solver answers rightly: variable 1 is the constant, and the last clause denies it.
certchecker::Cnf clauses_against_constant(bool value) {
  certchecker::Cnf cnf;
  cnf.variables = 1;
  cnf.add(std::array{value ? 1 : -1});
  cnf.add(std::array{-1});
  return cnf;
}

constexpr const char* kRefutationAgainstTrue = "3 0 1 2 0\n";

}  // namespace

void export_smtlib(const Examined& subject, const AddFile& add_file) {
  const certchecker::WellFormed checked(subject.certificate);
  const format::Proof& proof = subject.certificate.proof();
  certchecker::require(int64_t{proof.frame_size()} * proof.entries_size() <= kMostPairsRestated,
                       "its entries times the pairs of its frame are over the limit of ",
                       kMostPairsRestated, " for SMT-LIB; try --format dimacs");
  require_formulas(subject, checked);
  Terms terms;
  const Decoded decoded = decode(checked, terms);
  const Deadline none;
  Product product(terms, decoded.problem, none, DeadWrites::kept);

  Json formulas = Json::array();
  const auto add_query = [&](const std::string& name, const char* meaning, Query query) {
    query.description.insert(query.description.begin(), fmt::format("{}. {}", name, meaning));
    const std::string file = file_name(name, ".smt2");
    add_file(file, smtlib_text(terms, decoded.problem, query));
    formulas.push_back({{"name", name}, {"file", file}});
  };
  if (const auto* framed = std::get_if<ProofRelation>(&decoded.evidence)) {
    const ProofRelation relation = without_frame(terms, decoded.problem, *framed);
    for (const Obligation obligation : certchecker::list_obligations(proof)) {
      add_query(obligation.name(), kHoldsIfUnsat, query_for(obligation, product, relation));
    }
  } else {
    add_query("refutation", "It is valid exactly if this is satisfiable.",
              refutation_query(product, std::get<Counterexample>(decoded.evidence)));
  }
  add_index(subject, "smtlib", std::move(formulas), add_file);
}

void export_dimacs(const Examined& subject, const AddFile& add_file) {
  ensure(subject.certificate.has_proof(), "only a proof has clauses");
  const format::Proof& proof = subject.certificate.proof();
  const certchecker::WellFormed checked(subject.certificate);
  certchecker::Budget budget(subject.certificate.ByteSizeLong());
  Json formulas = Json::array();
  for (const Obligation obligation : certchecker::list_obligations(proof)) {
    const std::string name = obligation.name();
    const std::string file = file_name(name, ".cnf");
    const std::string witness = file_name(name, ".lrat");
    const auto [clauses, folds_to] = derive(checked, obligation, budget);
    if (clauses) {
      add_file(file, dimacs_text(fmt::format("{}. {}", name, kHoldsIfUnsat), *clauses));
      add_file(witness, lrat_text(obligation.witness(proof), clauses->size()));
    } else {
      add_file(file, dimacs_text(fmt::format("{}. It folds to {}.", name, folds_to),
                                 clauses_against_constant(folds_to)));
      add_file(witness, folds_to ? kRefutationAgainstTrue : "");
    }
    formulas.push_back({{"name", name},
                        {"file", file},
                        {"witness", witness},
                        {"folds_to", clauses ? Json() : Json(folds_to)}});
  }
  add_index(subject, "dimacs", std::move(formulas), add_file);
}

}  // namespace leapcert
