// Each format, as other people's tools read it.
#include "prover/output/export/formats.h"

#include <doctest/doctest.h>

#include <set>

#include "prover/engine/certificate/encoder.h"
#include "prover/output/export/query.h"
#include "tests/output/export/samples.h"
#include "tests/output/export/solvers.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

// Debian's Python packages are for Debian's Python, which need not be the first on the PATH.
Finished run_script(const char* name, const ScratchDir& scratch) {
  const char* python = std::filesystem::exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
  return run_program({python, "-B", project_dir() / "tests/output/export" / name, scratch.dir()});
}

// A parser that sets a variable, which nothing reads, and accepts; against one that accepts.
Problem dead_write_problem() {
  Problem problem;
  problem.automata.left = {
      Side::left, {{"dead", 1}}, {{"q", 1, 1, 0, false, {{0, kTrue}}, {{kTrue, kAccept}}}}};
  problem.automata.right = {Side::right, {}, {{"q", 1, 1, 0, false, {}, {{kTrue, kAccept}}}}};
  return problem;
}

format::Certificate dead_write_proof(const Terms& terms, Term at_start, Term at_end) {
  Encoder encoder(terms);
  encoder.add_problem(dead_write_problem());
  const Pair end{{{kAccept, 0}, {kAccept, 0}}};
  encoder.add_relation({{{Pair{}, {}, {at_start}, {1}}, {end, {}, {at_end}, {}}}, {0}});
  return encoder.certificate();
}

}  // namespace

TEST_CASE("cvc5 confirms the SMT-LIB of honest certificates") {
  Cvc5Batch batch;
  for (const Sample& sample : honest_samples(rounds(300))) {
    Files files = exported(export_smtlib, sample.certificate);
    CHECK(files.erase("index.json") == 1);
    CHECK(files.size() == 1 + 2 * sample.certificate.proof().entries().size());
    for (const auto& [name, script] : files) {
      batch.expect(sample.certificate.has_refutation(), sample.name + "/" + name, script);
    }
  }
  batch.check();
}

TEST_CASE("cvc5 and the checker agree on each obligation and refutation of damaged evidence") {
  Cvc5Batch batch;
  std::set<std::pair<std::string, bool>> seen;  // a kind of formula, and its truth
  for (uint32_t seed = 0; seed < rounds(600); ++seed) {
    const auto [name, certificate] = damaged_sample(seed);
    const Files files = exported(export_smtlib, certificate);
    if (certificate.has_refutation()) {
      const bool valid = !examine_certificate(certificate.SerializeAsString()).refusal;
      batch.expect(valid, name, files.at("refutation.smt2"));
      seen.emplace("refutation", valid);
      continue;
    }
    for (const auto& [obligation, holds] : truth_of_obligations(certificate)) {
      batch.expect(!holds, fmt::format("{}: {}", name, obligation),
                   files.at(file_of(obligation, ".smt2")));
      seen.emplace(obligation.substr(0, obligation.find(' ')), holds);
    }
  }
  batch.check();
  CHECK(seen.size() == 8);
}

TEST_CASE("a relation sees the writes to a variable that nothing else reads") {
  Terms terms;
  const Term set = terms.leaf(Symbol::variable(Side::left, 0), 0, 1);
  const Term clear = terms.bit_not(set);
  const auto closure = [&](Term at_end) {
    return exported(export_smtlib, dead_write_proof(terms, clear, at_end))
        .at("closure-of-entry-0.smt2");
  };
  Cvc5Batch batch;
  batch.expect(false, "it is set", closure(set));
  batch.expect(true, "it stays clear", closure(clear));
  batch.check();
}

TEST_CASE("a deep term that shares its parts gives a script of linear size") {
  constexpr uint32_t kDepth = 50000;
  Terms terms;
  const Term variable = terms.leaf(Symbol::variable(Side::left, 0), 0, 1);
  Term term = variable;
  for (uint32_t level = 0; level < kDepth; ++level) {
    term = terms.add(terms.multiply(term, term), variable);
  }
  const Files files = exported(export_smtlib, dead_write_proof(terms, term, kTrue));
  CHECK(files.at("closure-of-entry-0.smt2").size() > kDepth);
  CHECK(files.at("closure-of-entry-0.smt2").size() < 300 * kDepth);
}

TEST_CASE("a frame that is too large to state in every entry is refused as SMT-LIB") {
  constexpr uint32_t kSize = 4097;
  const Terms terms;
  Problem problem = dead_write_problem();
  problem.automata.left.variables.clear();
  problem.automata.left.states[0].assignments.clear();
  ProofRelation relation{std::vector<RelationEntry>(kSize), {0}};
  for (uint32_t index = 0; index < kSize; ++index) {
    for (const Side side : kSides) {
      problem.automata[side].variables.push_back({fmt::format("v{}", index), 1});
    }
    relation.frame.push_back({index, index});
  }
  Encoder encoder(terms);
  encoder.add_problem(problem);
  encoder.add_relation(relation);
  CHECK_THROWS_WITH_AS(exported(export_smtlib, encoder.certificate()),
                       doctest::Contains("over the limit of 16777216"), certchecker::Rejected);
}

TEST_CASE("cvc5 gives terms of every operator and many widths the interpreter's value") {
  Cvc5Batch batch;
  std::set<Op> operators;
  for (uint32_t seed = 0; seed < rounds(300); ++seed) {
    Random random(seed);
    Terms terms;
    Problem problem;
    Query query;
    Store store;
    std::vector<Term> leaves;
    for (const uint32_t width : {1U, 3U, 8U, 70U}) {
      const auto index = static_cast<uint32_t>(store.size());
      problem.automata.left.variables.push_back({fmt::format("v.{}$", index), width});
      leaves.push_back(problem.automata.left.read(terms, index));
      store.push_back(random.bits(width));
      query.definitions.push_back({terms[leaves.back()].symbol, terms.constant(store.back())});
    }
    const Term term = random_term(random, terms, leaves, random.between(1, 12), 3);
    const Term value = terms.constant(store_evaluator(terms, store, {}).value(term));
    query.assertions.push_back({"It differs.", terms.bit_not(terms.equal(term, value))});
    batch.expect(false, std::to_string(seed), smtlib_text(terms, problem, query));
    operators.insert(terms[term].op);
  }
  batch.check();
  CHECK(operators.size() == static_cast<size_t>(Op::choice) + 1);
}

TEST_CASE("picosat confirms the DIMACS, and a second checker replays the LRAT") {
  std::vector<Sample> samples = honest_samples(rounds(20));
  for (uint32_t seed = 0; seed < rounds(20); ++seed) {
    samples.push_back(damaged_sample(seed));
  }
  const ScratchDir scratch;
  std::set<std::string> expected;
  for (const auto& [name, certificate] : samples) {
    if (!certificate.has_proof()) {
      continue;
    }
    for (const auto& [file, content] : exported(export_dimacs, certificate)) {
      scratch.write(fmt::format("{}/{}", name, file), content);
    }
    for (const auto& [obligation, holds] : truth_of_obligations(certificate)) {
      expected.insert(fmt::format("{}: {}: {}", name, obligation, holds ? "unsat" : "sat"));
    }
  }
  const Finished script = run_script("confirm_dimacs.py", scratch);
  REQUIRE_MESSAGE(script.code == 0, script.err);
  std::istringstream lines(script.out);
  for (std::string line; std::getline(lines, line);) {
    CHECK_MESSAGE(expected.erase(line) == 1, line);
  }
  CHECK(expected.empty());
}

TEST_CASE("Protobuf's own library reads the JSON back to the same bytes, and finds every field") {
  std::vector<Sample> samples = honest_samples(rounds(100));
  samples[0].certificate.mutable_provenance()->add_arguments(
      std::string("\"\\\n\x1b\x7f é € \xf0\x9f\x98\x80") + '\0');
  samples[1].certificate.mutable_left()->mutable_states(0)->clear_noise();
  const ScratchDir scratch;
  for (const auto& [name, certificate] : samples) {
    scratch.write(name + ".cert", certificate.SerializeAsString());
    scratch.write(name + ".json", certificate_json(certificate));
  }
  const Finished protoc = run_program(
      {"protoc", "--python_out", scratch.dir(), "certificate.proto"}, project_dir() / "proto");
  REQUIRE_MESSAGE(protoc.code == 0, protoc.err);
  const Finished script = run_script("confirm_json.py", scratch);
  CHECK(script.err == "");
  CHECK(script.out == fmt::format("{} read back; fields never seen: []\n", samples.size()));
}

TEST_CASE("JSON keeps each byte of a provenance that is not UTF-8") {
  format::Certificate certificate;
  certificate.mutable_provenance()->set_prover("caf\xe9 \"\x1b\\ \xc3\xa9");
  CHECK(certificate_json(certificate) == R"({"provenance":{"prover":"Y2Fm6SAiG1wgw6k="}})"
                                         "\n");
}

}  // namespace leapcert::testing
