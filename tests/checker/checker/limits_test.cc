// The limits that keep a certificate from taking unbounded time or memory.
#include "certchecker/limits.h"

#include <doctest/doctest.h>

#include "certchecker/circuit.h"
#include "certchecker/core_text.h"
#include "tests/tools/support/certificates.h"

namespace leapcert::testing {
namespace {

Certificate small_proof() {
  return Draft("q { consume(1); goto q }", "q { consume(1); goto q }").honest();
}

}  // namespace

TEST_CASE("a file over the limit is refused before it is parsed") {
  std::string bytes(certchecker::kMaxFileBytes, '\0');
  CHECK(verdict_on_bytes(bytes) == "the file is not a certificate, or is cut short");
  bytes += '\0';
  CHECK(verdict_on_bytes(bytes) == "the file is over the limit of 67108864 bytes");
}

TEST_CASE("a term, a window and noise may be as wide as the limit") {
  Certificate certificate = small_proof();
  add_term(certificate, format::Term::CONSTANT, certchecker::kMaxWidth);
  format::State& unreached = *certificate.mutable_left()->add_states();
  unreached.set_name("wide");
  unreached.set_need(certchecker::kMaxWidth);
  unreached.set_noise(certchecker::kMaxWidth);
  CHECK(verdict_on(certificate) == "valid");
}

TEST_CASE("a few bytes cannot ask for a huge formula") {
  Certificate certificate = small_proof();
  REQUIRE(verdict_on(certificate) == "valid");
  const uint32_t wide = add_term(certificate, format::Term::CONSTANT, 1U << 13U);
  const uint32_t square = add_term(certificate, format::Term::MULTIPLY, 1U << 13U, {wide, wide});
  const uint32_t holds = add_term(certificate, format::Term::EQUAL, 1, {square, wide});
  certificate.mutable_proof()->mutable_entries(0)->add_conjuncts(holds);
  CHECK(verdict_on(certificate) == "obligation initial: over the limit on the size of one formula");
}

TEST_CASE("all formulas draw on one budget, which grows with the file") {
  certchecker::Budget budget(1);
  for (int formula = 0; formula < 2; ++formula) {
    CHECK_NOTHROW(certchecker::Circuit(budget).spend(certchecker::kMaxStepsPerFormula));
  }
  CHECK_NOTHROW(certchecker::Circuit(budget).spend(certchecker::kStepsPerFileByte));
  CHECK_THROWS_WITH_AS(certchecker::Circuit(budget).spend(1),
                       "over the limit on work for a certificate of this size",
                       certchecker::Rejected);
}

TEST_CASE("a long name that is used often cannot make core text grow without bound") {
  Certificate certificate = small_proof();
  format::State& state = *certificate.mutable_left()->mutable_states(0);
  state.set_name(std::string(certchecker::kMaxNameLength, 'q'));
  format::Variable& padding = *certificate.mutable_left()->add_variables();
  padding.set_name("x");
  padding.set_width(1);
  const auto text_size = [&] { return automaton_text(certificate, certchecker::kLeft).size(); };
  const size_t before = text_size();
  state.add_cases()->CopyFrom(state.cases(0));
  const size_t per_case = text_size() - before;
  const size_t room = certchecker::kMaxFileBytes - text_size();
  for (size_t added = 0; added < room / per_case; ++added) {
    state.add_cases()->CopyFrom(state.cases(0));
  }
  padding.mutable_name()->append(room % per_case, 'x');
  REQUIRE(verdict_on(certificate) == "valid");
  CHECK(text_size() == certchecker::kMaxFileBytes);
  padding.mutable_name()->push_back('x');
  CHECK_THROWS_WITH_AS(certchecker::automaton_text(certificate, certchecker::kLeft),
                       "core text is over the limit of 67108864 bytes", certchecker::Rejected);
}

}  // namespace leapcert::testing
