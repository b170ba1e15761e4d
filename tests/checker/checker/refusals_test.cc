// One damaged certificate for each reason that the checker has to refuse.
#include <doctest/doctest.h>

#include "certchecker/limits.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using C = Certificate&;
using T = format::Term;
using certchecker::kMaxWidth;

struct Damage {
  const char* reason;
  std::function<void(C)> apply;
};

void check_refusals(const Certificate& valid, const std::vector<Damage>& damages) {
  REQUIRE(verdict_on(valid) == "valid");
  for (const Damage& damage : damages) {
    Certificate damaged = valid;
    damage.apply(damaged);
    const std::string verdict = verdict_on(damaged);
    CAPTURE(verdict);
    CAPTURE(std::string(damage.reason));
    CHECK(contains(verdict, damage.reason));
  }
}

// Entry 0 is the start. In entry 1 the left has a buffer of 2 bits, which equals the right's `a`.
Certificate proof() {
  Draft draft("bit<4> x; bit<1> s; q { extract(x); select(x) { 0110 => accept } }",
              "bit<2> a; bit<2> b; bit<1> s;"
              "q { extract(a); goto r } r { extract(b); select(b, a) { (10, 01) => accept } }");
  draft.problem.claim.shared = {{1, 2}};
  return draft.honest();
}

Certificate refutation() {
  Draft draft(
      "bit<1> t; bit<1> s;"
      "q { consume(2); noise(1); cases { $noise & s & $window[0] => accept } }",
      "bit<1> t; bit<1> s; q { consume(2); goto reject }");
  draft.problem.claim.shared = {{0, 0}, {1, 1}};
  draft.problem.claim.unit = 2;
  return draft.honest();
}

format::State& state(C c) { return *c.mutable_left()->mutable_states(0); }
format::Variable& variable(C c) { return *c.mutable_right()->mutable_variables(0); }
format::Claim& claim(C c) { return *c.mutable_claim(); }
format::Entry& entry(C c, int index = 1) { return *c.mutable_proof()->mutable_entries(index); }
format::Refutation& evidence(C c) { return *c.mutable_refutation(); }
T& term(C c, uint32_t index) { return *c.mutable_terms(static_cast<int>(index)); }
uint32_t zero(C c, uint32_t width) { return add_term(c, T::CONSTANT, width); }
uint32_t bit_of(C c, T::Operator op, uint32_t index) { return add_term(c, op, 1, {}, index); }
void guard(C c, uint32_t term) { state(c).mutable_cases(0)->set_guard(term); }
void define(C c, uint32_t target, uint32_t value) {
  entry(c).add_definitions(add_term(c, T::EQUAL, 1, {target, value}));
}

template <typename Message>
void add_unknown_field(Message* message) {
  message->mutable_unknown_fields()->append("\x78\x01");  // field 15, a number
}

}  // namespace

TEST_CASE("what is no certificate is refused") {
  const std::string bytes = proof().SerializeAsString();
  for (const std::string& other :
       {std::string(), std::string("parser P() {}"), bytes.substr(0, bytes.size() - 1)}) {
    CHECK(verdict_on_bytes(other) == "the file is not a certificate, or is cut short");
  }
  CHECK(verdict_on_bytes("\x08\x07" + bytes) == "the encoding is not canonical");
  check_refusals(proof(), {
                              {"format version 3 is not one", [](C c) { c.set_format_version(3); }},
                              {"format version 0 is not one", [](C c) { c.set_format_version(0); }},
                              {"neither a proof nor a refutation", [](C c) { c.clear_proof(); }},
                          });
}

TEST_CASE("an unknown field is refused wherever it stands") {
  check_refusals(
      proof(),
      {
          {"15, in leapcert.format.Certificate", [](C c) { add_unknown_field(&c); }},
          {"format.Term", [](C c) { add_unknown_field(c.mutable_terms(0)); }},
          {"format.Automaton", [](C c) { add_unknown_field(c.mutable_right()); }},
          {"format.Variable", [](C c) { add_unknown_field(&variable(c)); }},
          {"format.State", [](C c) { add_unknown_field(&state(c)); }},
          {"format.Assignment", [](C c) { add_unknown_field(state(c).mutable_assignments(0)); }},
          {"format.Case", [](C c) { add_unknown_field(state(c).mutable_cases(0)); }},
          {"format.Claim", [](C c) { add_unknown_field(&claim(c)); }},
          {"number 4, in leapcert.format.Claim",
           [](C c) { claim(c).mutable_unknown_fields()->append("\x20\x09"); }},
          {"format.SharedPair", [](C c) { add_unknown_field(claim(c).mutable_shared(0)); }},
          {"format.Provenance", [](C c) { add_unknown_field(c.mutable_provenance()); }},
          {"format.Source", [](C c) { add_unknown_field(c.mutable_provenance()->add_sources()); }},
          {"format.Proof", [](C c) { add_unknown_field(c.mutable_proof()); }},
          {"format.Entry", [](C c) { add_unknown_field(&entry(c)); }},
          {"format.Template", [](C c) { add_unknown_field(entry(c).mutable_right()); }},
          {"format.Witness", [](C c) { add_unknown_field(entry(c).mutable_claim_witness()); }},
          {"format.Lemma",
           [](C c) { add_unknown_field(entry(c).mutable_closure_witness()->mutable_lemmas(0)); }},
      });
  check_refusals(
      refutation(),
      {
          {"format.Refutation", [](C c) { add_unknown_field(&evidence(c)); }},
          {"format.Start", [](C c) { add_unknown_field(evidence(c).mutable_left()); }},
          {"format.BitString", [](C c) { add_unknown_field(evidence(c).mutable_packet()); }},
      });
}

TEST_CASE("an ill-formed term is refused") {
  check_refusals(
      proof(),
      {
          {"the operator is not set", [](C c) { c.mutable_terms(0)->clear_op(); }},
          {"the width is 0", [](C c) { zero(c, 0); }},
          {"the width is over the limit", [](C c) { zero(c, kMaxWidth + 1); }},
          {"an index is missing or out of place", [](C c) { add_term(c, T::WINDOW, 1); }},
          {"an index is missing or out of place", [](C c) { add_term(c, T::CONSTANT, 1, {}, 0); }},
          {"a value is missing or out of place", [](C c) { term(c, zero(c, 1)).clear_value(); }},
          {"a value is missing or out of place",
           [](C c) { term(c, bit_of(c, T::NOISE, 0)).set_value(""); }},
          {"the bytes do not hold 9 bits", [](C c) { term(c, zero(c, 8)).set_width(9); }},
          {"the bytes do not hold 8 bits", [](C c) { term(c, zero(c, 9)).set_width(8); }},
          {"the padding bits are not zero", [](C c) { term(c, zero(c, 7)).set_value("\x01"); }},
          {"the padding bits are not zero", [](C c) { term(c, zero(c, 1)).set_value("\x01"); }},
          {"its width is not that of the variable",
           [](C c) { add_term(c, T::RIGHT_VARIABLE, 3, {}, 0); }},
          {"there is no variable 2", [](C c) { bit_of(c, T::LEFT_VARIABLE, 2); }},
          {"its width is not that of the variable", [](C c) { bit_of(c, T::RIGHT_VARIABLE, 0); }},
          {"is not an earlier term",
           [](C c) { add_term(c, T::NOT, 1, {static_cast<uint32_t>(c.terms_size())}); }},
          {"its operands do not fit", [](C c) { add_term(c, T::SLICE, 2, {zero(c, 4)}, 3); }},
          {"its operands do not fit",
           [](C c) { add_term(c, T::SLICE, 2, {zero(c, 4)}, UINT32_MAX); }},
          {"its operands do not fit",
           [](C c) {
             add_term(c, T::SLICE, 2, {zero(c, 4), 0}, 0);
           }},
          {"its operands do not fit", [](C c) { term(c, zero(c, 1)).add_operands(0); }},
      });
}

TEST_CASE("operands of the wrong number or width are refused") {
  const struct {
    T::Operator op;
    uint32_t width;
    std::vector<uint32_t> operand_widths;
  } cases[] = {
      {T::CONCAT, 2, {2}},        {T::CONCAT, 4, {2, 1}},
      {T::NOT, 2, {1}},           {T::NOT, 1, {1, 1}},
      {T::AND, 2, {2, 1}},        {T::OR, 2, {1, 2}},
      {T::XOR, 2, {2}},           {T::ADD, 3, {2, 2}},
      {T::SUBTRACT, 1, {}},       {T::MULTIPLY, 2, {2, 2, 2}},
      {T::SHIFT_LEFT, 2, {3, 2}}, {T::SHIFT_RIGHT, 2, {2}},
      {T::EQUAL, 1, {2, 3}},      {T::EQUAL, 1, {2, 2, 2}},
      {T::LESS, 2, {2, 2}},       {T::IF, 2, {2, 2, 2}},
      {T::IF, 2, {1, 2, 3}},
  };
  for (const auto& bad : cases) {
    check_refusals(proof(), {{"its operands do not fit", [&](C c) {
                                std::vector<uint32_t> operands = bad.operand_widths;
                                for (uint32_t& operand : operands) {
                                  operand = zero(c, operand);
                                }
                                add_term(c, bad.op, bad.width, operands);
                              }}});
  }
}

TEST_CASE("an ill-formed automaton is refused") {
  check_refusals(
      proof(),
      {
          {"left automaton: it has no state", [](C c) { c.mutable_left()->clear_states(); }},
          {"variable 3: the width is 0",
           [](C c) { c.mutable_right()->add_variables()->set_name("z"); }},
          {"the name is no identifier", [](C c) { variable(c).set_name(""); }},
          {"the name is no identifier", [](C c) { variable(c).set_name("1a"); }},
          {"the name is no identifier", [](C c) { variable(c).set_name("$window"); }},
          {"the name is no identifier", [](C c) { state(c).set_name("q\nvalid proof"); }},
          {"the name is over the limit", [](C c) { variable(c).set_name(std::string(1025, 'a')); }},
          {"the name 'accept' is reserved", [](C c) { state(c).set_name("accept"); }},
          {"the name 'reject' is reserved", [](C c) { state(c).set_name("reject"); }},
          {"the name 'goto' is reserved", [](C c) { variable(c).set_name("goto"); }},
          {"the name '_' is reserved", [](C c) { variable(c).set_name("_"); }},
          {"the name 'b' is repeated", [](C c) { variable(c).set_name("b"); }},
          {"the name 'q' is repeated", [](C c) { c.mutable_left()->add_states()->set_name("q"); }},
          {"the window is over the limit", [](C c) { state(c).set_need(kMaxWidth + 1); }},
          {"the noise is over the limit", [](C c) { state(c).set_noise(kMaxWidth + 1); }},
          {"it consumes more than it needs", [](C c) { state(c).set_consume(5); }},
          {"there is no variable 2", [](C c) { state(c).mutable_assignments(0)->set_variable(2); }},
          {"it assigns a variable twice",
           [](C c) { state(c).add_assignments()->set_value(zero(c, 4)); }},
          {"is not of width 4",
           [](C c) { state(c).mutable_assignments(0)->set_value(zero(c, 3)); }},
          {"is not of width 1", [](C c) { guard(c, zero(c, 2)); }},
          {"there is no term 999", [](C c) { guard(c, 999); }},
          {"reads a right variable",
           [](C c) { guard(c, add_term(c, T::NOT, 1, {bit_of(c, T::RIGHT_VARIABLE, 2)})); }},
          {"reads past the window",
           [](C c) { guard(c, add_term(c, T::NOT, 1, {bit_of(c, T::WINDOW, 4)})); }},
          {"reads a right variable",
           [](C c) {
             guard(c, add_term(c, T::OR, 1, {bit_of(c, T::RIGHT_VARIABLE, 2), zero(c, 1)}));
           }},
          {"a place is not set", [](C c) { state(c).add_cases()->set_guard(zero(c, 1)); }},
          {"reads past the window", [](C c) { guard(c, bit_of(c, T::WINDOW, UINT32_MAX)); }},
          {"reads past the noise",
           [](C c) { guard(c, add_term(c, T::NOT, 1, {bit_of(c, T::NOISE, 0)})); }},
          {"reads past the left buffer",
           [](C c) { guard(c, add_term(c, T::NOT, 1, {bit_of(c, T::LEFT_BUFFER, 0)})); }},
          {"a place is not set", [](C c) { state(c).mutable_cases(0)->clear_target(); }},
          {"there is no place 1", [](C c) { state(c).mutable_cases(0)->set_target(1); }},
          {"there is no place -3", [](C c) { state(c).mutable_cases(0)->set_target(-3); }},
          {"its rank is not below its target's",
           [](C c) { state(c).set_consume(0), state(c).mutable_cases(0)->set_target(0); }},
      });
}

TEST_CASE("an ill-formed claim is refused") {
  check_refusals(
      proof(),
      {
          {"claim: unit: the width is 0", [](C c) { claim(c).set_unit(0); }},
          {"the relation is not set", [](C c) { claim(c).clear_relation(); }},
          {"on_accept is not set", [](C c) { claim(c).clear_on_accept(); }},
          {"is not of width 1", [](C c) { claim(c).set_on_accept(zero(c, 2)); }},
          {"reads past the window", [](C c) { claim(c).set_on_accept(bit_of(c, T::WINDOW, 0)); }},
          {"reads past the right buffer",
           [](C c) { claim(c).set_on_failure(bit_of(c, T::RIGHT_BUFFER, 0)); }},
          {"on_failure needs finite packets",
           [](C c) { claim(c).set_endless(true), claim(c).set_on_failure(zero(c, 1)); }},
          {"there is no variable 3", [](C c) { claim(c).mutable_shared(0)->set_right(3); }},
          {"a variable is shared twice", [](C c) { claim(c).add_shared()->set_right(2); }},
          {"shared variables differ in width", [](C c) { claim(c).add_shared(); }},
          {"shared variables differ in width",
           [](C c) { claim(c).mutable_shared(0)->set_right(0); }},
      });
}

TEST_CASE("an ill-formed relation is refused") {
  check_refusals(
      proof(),
      {
          {"there is no entry 9", [](C c) { c.mutable_proof()->add_initial_entries(9); }},
          {"entry 1: there is no entry 9", [](C c) { entry(c).add_successors(9); }},
          {"entry 1: a place is not set", [](C c) { entry(c).clear_right(); }},
          {"entry 1: there is no place 2", [](C c) { entry(c).mutable_right()->set_place(2); }},
          {"a side is not at rest", [](C c) { entry(c).mutable_left()->set_count(4); }},
          {"a finished side's count is not cut",
           [](C c) { entry(c, 2).mutable_left()->set_count(2); }},
          {"is not of width 1",
           [](C c) { entry(c).add_conjuncts(zero(c, 1)), entry(c).add_conjuncts(zero(c, 2)); }},
          {"reads past the left buffer",
           [](C c) { entry(c).add_conjuncts(bit_of(c, T::LEFT_BUFFER, 2)); }},
          {"reads past the noise", [](C c) { entry(c).add_conjuncts(bit_of(c, T::NOISE, 0)); }},
          {"entry 2: term",
           [](C c) {
             entry(c, 2).mutable_left()->set_count(1),
                 entry(c, 2).add_conjuncts(bit_of(c, T::LEFT_BUFFER, 0));
           }},
          {"reads past the window",
           [](C c) { define(c, bit_of(c, T::LEFT_VARIABLE, 1), bit_of(c, T::WINDOW, 0)); }},
          {"a definition is no equality", [](C c) { entry(c).add_definitions(zero(c, 1)); }},
          {"not of a variable or a whole buffer",
           [](C c) { entry(c).mutable_right()->set_count(1), define(c, zero(c, 1), zero(c, 1)); }},
          {"not of a variable or a whole buffer",
           [](C c) { define(c, bit_of(c, T::LEFT_BUFFER, 0), zero(c, 1)); }},
      });
}

TEST_CASE("a relation that does not prove the claim is refused") {
  // The entry is a copy that nothing leads to, so its own obligations are the first to fail.
  const auto unreached = [](C c) -> format::Entry& {
    return *c.mutable_proof()->add_entries() = entry(c);
  };
  const auto define_in = [](C c, format::Entry& target, uint32_t value) {
    target.add_definitions(add_term(c, T::EQUAL, 1, {bit_of(c, T::LEFT_VARIABLE, 1), value}));
  };
  check_refusals(
      proof(),
      {
          {"defined twice", [&](C c) { unreached(c).add_definitions(entry(c).definitions(0)); }},
          {"a definition reads what the entry defines",
           [&](C c) { define_in(c, unreached(c), bit_of(c, T::LEFT_VARIABLE, 1)); }},
          {"a definition reads what the entry defines",
           [&](C c) { define_in(c, unreached(c), bit_of(c, T::LEFT_BUFFER, 1)); }},
          {"obligation initial: it is false",
           [](C c) { c.mutable_proof()->set_initial_entries(0, 1); }},
          {"closure of entry 0: it is false", [](C c) { entry(c, 0).clear_successors(); }},
          {"closure of entry 1: ", [](C c) { entry(c).mutable_successors()->RemoveLast(); }},
          {"closure of entry 1: ", [](C c) { entry(c).clear_definitions(); }},
          {"closure of entry 1: the witness does not end",
           [](C c) { entry(c).clear_closure_witness(); }},
          {"claim of entry 2: it is false", [](C c) { claim(c).set_on_accept(zero(c, 1)); }},
          {"claim of entry 0: it is false", [](C c) { claim(c).set_on_failure(zero(c, 1)); }},
          {"claim of entry 1: it is false",
           [](C c) { claim(c).set_on_failure(claim(c).on_accept()); }},
          {"it folds to true, yet has a witness",
           [](C c) { entry(c).mutable_claim_witness()->add_lemmas(); }},
      });
}

TEST_CASE("a refutation that does not break the claim is refused") {
  const auto noise = [](C c) { return evidence(c).mutable_left()->mutable_noise(); };
  const std::string zero_byte(1, '\0');
  check_refusals(
      refutation(),
      {
          {"packet: the bytes do not hold 10 bits",
           [](C c) { evidence(c).mutable_packet()->set_width(10); }},
          {"left start: the padding bits are not zero", [&](C c) { noise(c)->set_bits("\xff"); }},
          {"right start: it has not one value per variable",
           [](C c) { evidence(c).mutable_right()->clear_store(); }},
          {"right start: it has not one value per variable",
           [&](C c) { evidence(c).mutable_right()->add_store(zero_byte); }},
          {"right start: the bytes do not hold 1 bits",
           [](C c) { evidence(c).mutable_right()->set_store(1, ""); }},
          {"not a whole number of units", [](C c) { evidence(c).mutable_packet()->set_width(3); }},
          {"shared variables start with different values",
           [&](C c) { evidence(c).mutable_right()->set_store(1, zero_byte); }},
          {"draws more noise than is given", [&](C c) { noise(c)->Clear(); }},
          {"draws less noise than is given", [&](C c) { noise(c)->set_width(2); }},
          {"the packet does not break the claim", [&](C c) { noise(c)->set_bits(zero_byte); }},
          {"the packet does not break the claim",
           [&](C c) { evidence(c).mutable_packet()->set_bits(zero_byte); }},
          {"the packet does not break the claim",
           [](C c) { claim(c).set_relation(format::Claim::UNCONSTRAINED); }},
      });
}

TEST_CASE("on endless input, a prefix on which a side may yet follow refutes nothing") {
  Draft draft("q { consume(2); goto accept }", "q { need(4); consume(2); goto accept }");
  const Counterexample short_packet{{2, 0}, {}, {}};
  CHECK(verdict_on(encode(draft.terms, draft.problem, short_packet)) == "valid");
  draft.problem.claim.endless = true;
  CHECK(verdict_on(encode(draft.terms, draft.problem, short_packet)) ==
        "refutation: the packet does not break the claim");
  CHECK(draft.honest().has_proof());
}

}  // namespace leapcert::testing
