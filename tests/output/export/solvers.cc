#include "tests/output/export/solvers.h"

#include <doctest/doctest.h>

#include "prover/engine/witness/refute.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"

namespace leapcert::testing {
namespace {

constexpr std::string_view kLogic = "(set-logic QF_BV)\n";

}  // namespace

Files exported(void (*exporter)(const Examined&, const AddFile&),
               const format::Certificate& certificate) {
  Files files;
  exporter(examine_certificate(certificate.SerializeAsString()),
           [&](const std::string& name, std::string_view content) {
             REQUIRE(files.emplace(name, content).second);
           });
  return files;
}

std::string file_of(std::string name, const char* ending) {
  std::ranges::replace(name, ' ', '-');
  return name + ending;
}

std::map<std::string, bool> truth_of_obligations(const format::Certificate& certificate) {
  const certchecker::WellFormed checked(certificate);
  certchecker::Budget budget(certificate.ByteSizeLong());
  std::map<std::string, bool> truth;
  for (const auto obligation : certchecker::list_obligations(certificate.proof())) {
    const auto [clauses, folds_to] = derive(checked, obligation, budget);
    truth[obligation.name()] = clauses ? refute(*clauses, {}).has_value() : folds_to;
  }
  return truth;
}

void Cvc5Batch::expect(bool satisfiable, const std::string& label, const std::string& script) {
  const size_t logic = script.find(kLogic);
  REQUIRE(logic != std::string::npos);
  scripts_ += "(push 1)\n" + script.substr(logic + kLogic.size()) + "(pop 1)\n";
  expected_.emplace_back(label, satisfiable ? "sat" : "unsat");
}

void Cvc5Batch::check() const {
  const ScratchDir scratch;
  const std::string file = scratch.write("all.smt2", std::string(kLogic) + scripts_);
  const Finished solver = run_program({"cvc5", "--incremental", "--strict-parsing", file});
  CAPTURE(solver.err);
  CHECK(solver.code == 0);
  std::istringstream answers(solver.out);
  for (const auto& expected : expected_) {
    CAPTURE(expected.first);
    std::string answer;
    std::getline(answers, answer);
    REQUIRE(answer == expected.second);
  }
}

}  // namespace leapcert::testing
