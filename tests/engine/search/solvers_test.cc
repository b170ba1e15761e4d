#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "prover/base/files.h"
#include "prover/engine/solver/sat_solver.h"
#include "prover/engine/solver/smt_solver.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

Term input_bits(Terms& terms, uint32_t offset, uint32_t width) {
  return terms.leaf({Symbol::Kind::input}, offset, width);
}

// Gets SIGINT while Z3 looks for the factors of a prime, and exits only if it outlives that.
[[noreturn]] void be_interrupted_in_z3() {
  std::signal(SIGINT, SIG_DFL);
  alarm(60);
  Terms terms;
  const Deadline never;
  SmtSolver solver(terms, never);
  solver.satisfiable(std::array{input_bits(terms, 0, 1)});  // loads Z3
  const Term product = terms.multiply(terms.resize(input_bits(terms, 0, 64), 128),
                                      terms.resize(input_bits(terms, 64, 64), 128));
  const Term is_prime = terms.equal(product, terms.constant(128, (mpz_class(1) << 127U) - 1));
  std::thread([] {
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    kill(getpid(), SIGINT);
  }).detach();
  try {
    solver.satisfiable(std::array{is_prime});
  } catch (const Undecided&) {
    _exit(3);
  }
  _exit(0);
}

}  // namespace

TEST_CASE("solvers: an interrupt during a question to Z3 ends the program by the signal") {
  const pid_t child = fork();
  if (child == 0) {
    be_interrupted_in_z3();
  }
  int status = 0;
  waitpid(child, &status, 0);
  REQUIRE(WIFSIGNALED(status));
  CHECK(WTERMSIG(status) == SIGINT);
}

TEST_CASE("solvers: a term serves Z3 in later questions, and both solvers give true models") {
  Random random(1);
  Terms terms;
  const Deadline never;
  const std::vector leaves = {input_bits(terms, 0, 3), input_bits(terms, 3, 3)};
  std::vector<Term> conditions;
  SmtSolver smt(terms, never);
  const auto holds_on = [&](std::span<const Term> question, const Evaluator::LeafValue& value) {
    Evaluator model(terms, value);
    return std::ranges::all_of(question, [&](Term condition) { return model.holds(condition); });
  };
  uint32_t satisfiable = 0;
  const uint32_t questions = rounds(200);
  for (uint32_t round = 0; round < questions; ++round) {
    CAPTURE(round);
    conditions.push_back(random_term(random, terms, leaves, 1, 3));
    const std::array question = {conditions.back(), conditions[random.below(conditions.size())]};
    bool expected = false;
    for (uint32_t bits = 0; bits < 64; ++bits) {
      expected |= holds_on(question, [&](const Node& leaf) {
        return BitVector(6, bits).slice(leaf.offset, leaf.width);
      });
    }
    SatSolver sat(terms, never);
    REQUIRE(smt.satisfiable(question) == expected);
    REQUIRE((sat.solve(question) == Answer::satisfiable) == expected);
    if (expected) {
      ++satisfiable;
      CHECK(holds_on(question, [&](const Node& leaf) { return smt.value(leaf); }));
      CHECK(holds_on(question, [&](const Node& leaf) {
        return sat.value(leaf.symbol, leaf.offset, leaf.width);
      }));
    }
  }
  CHECK(satisfiable > 0);
  CHECK(satisfiable < questions);
}

TEST_CASE("solvers: an answer is kept for other solvers, unless the solver gave up") {
  Terms terms;
  const Deadline never;
  KnownAnswers known;
  const Term product = terms.multiply(terms.resize(input_bits(terms, 0, 6), 12),
                                      terms.resize(input_bits(terms, 6, 6), 12));
  const std::array composite = {terms.equal(product, terms.constant(12, 37 * 41))};
  const std::array prime = {terms.equal(product, terms.constant(12, 1511))};
  SatSolver first(terms, never, &known);
  CHECK(first.may_hold(prime, 0));
  CHECK_FALSE(first.may_hold(prime, 10000));
  CHECK(first.may_hold(composite, 10000));
  SatSolver second(terms, never, &known);
  CHECK_FALSE(second.may_hold(prime, 0));
  CHECK(second.may_hold(composite, 0));
  CHECK(second.calls() == 0);
}

TEST_CASE("solvers: CaDiCaL takes no step that a witness cannot") {
  const Deadline never;
  Cadical solver(never);
  for (const char* step : {"factor", "block", "cover", "condition"}) {
    CAPTURE(step);
    CHECK(solver->get(step) == 0);
  }
}

TEST_CASE("solvers: the environment does not reach CaDiCaL") {
  const ScratchDir scratch;
  const std::filesystem::path folder = project_dir() / "certs/rfc/ipv4";
  const auto certificate_under = [&](std::vector<std::string> command) {
    command.insert(command.end(), {"leapcert", "prove", folder / "reference.p4",
                                   folder / "hardware.p4", "-o", scratch.path("x.cert")});
    REQUIRE(run_program(command).code == 0);
    return read_file(scratch.path("x.cert"));
  };
  const bool is_same = certificate_under({"env"}) ==
                       certificate_under({"env", "CADICAL_REVERSE=1", "CADICAL_MINIMIZE=0",
                                          "CADICAL_API_TRACE=" + scratch.path("trace")});
  CHECK(is_same);
  CHECK_FALSE(std::filesystem::exists(scratch.path("trace")));
}

}  // namespace leapcert::testing
